using static AreaActors.Files.Tables.Moment;

namespace AreaActors.Files.Tables;

/// <summary>
/// Decides on which day each clock time falls. A step back in time may be midnight passing, or a row out of order.
/// </summary>
internal static class ClockDays
{
    // Rows this little out of order do not make a file unordered, and a pause this short over midnight is surely one.
    private const long SlipMs = HourMs;
    private const long LongestNightMs = 6 * HourMs;

    /// <summary>Gives each time of day, in file order, as a time from the first midnight.</summary>
    /// <param name="timesMs">Each is below 24 hours.</param>
    /// <param name="ambiguous">Makes the mistake for the row at which both readings are likely.</param>
    public static long[] Unwrap(long[] timesMs, Func<int, Exception> ambiguous)
    {
        var stepsBack = StepsBack(timesMs);
        long PauseMs(int i) => timesMs[i] + DayMs - timesMs[i - 1];
        if (stepsBack.Count == 0)
        {
            return timesMs.SequenceEqual(timesMs.Order()) ? timesMs : NightShift(timesMs) ?? timesMs;
        }

        var following = FollowOrder(timesMs);
        if (stepsBack.All(i => PauseMs(i) <= SlipMs))
        {
            return following;
        }

        var withinOneDay = following.Max() - following.Min() < DayMs;
        if (stepsBack.All(i => PauseMs(i) <= LongestNightMs))
        {
            // Several days in order look just like one day sorted by another column.
            return withinOneDay ? following : throw ambiguous(stepsBack[0]);
        }

        return stepsBack is [var only] && withinOneDay && PauseMs(only) < DayMs / 2
            ? throw ambiguous(only)
            : NightShift(timesMs) ?? timesMs;
    }

    /// <summary>The indexes of the times that are well before the one above them.</summary>
    public static List<int> StepsBack(IReadOnlyList<long> timesMs) =>
        [.. Enumerable.Range(1, Math.Max(timesMs.Count - 1, 0)).Where(i => timesMs[i - 1] - timesMs[i] > SlipMs)];

    /// <summary>
    /// Places a time of day on the day where it best fits a reference time: up to 12 hours before it, or 21 after.
    /// </summary>
    public static long Near(long timeOfDayMs, long referenceMs)
    {
        var sameDay = (referenceMs / DayMs * DayMs) + timeOfDayMs;
        return sameDay < referenceMs - (DayMs / 2) ? sameDay + DayMs
            : sameDay > referenceMs + (21 * HourMs) && sameDay >= DayMs ? sameDay - DayMs
            : sameDay;
    }

    private static long[] FollowOrder(long[] timesMs)
    {
        var result = new long[timesMs.Length];
        var day = 0;
        for (var i = 0; i < timesMs.Length; i++)
        {
            var step = i == 0 ? 0 : timesMs[i] - timesMs[i - 1];
            day +=
                step < -SlipMs ? 1
                : step > DayMs - SlipMs ? -1
                : 0;
            result[i] = timesMs[i] + (day * DayMs);
        }

        var firstMidnight = result.Min() < 0 ? (result.Min() - DayMs + 1) / DayMs * DayMs : 0;
        return Array.ConvertAll(result, time => time - firstMidnight);
    }

    // Times that gather around midnight and leave most of the day empty belong to one night, whatever their order.
    private static long[]? NightShift(long[] timesMs)
    {
        var morning = timesMs.Where(time => time < DayMs / 2).ToList();
        var evening = timesMs.Where(time => time >= DayMs / 2).ToList();
        return
            morning.Count > 0
            && evening.Count > 0
            && evening.Min() - morning.Max() > DayMs / 2
            && morning.Min() + DayMs - evening.Max() <= LongestNightMs
            ? Array.ConvertAll(timesMs, time => time < DayMs / 2 ? time + DayMs : time)
            : null;
    }
}
