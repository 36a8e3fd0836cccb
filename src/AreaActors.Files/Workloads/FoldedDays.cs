using AreaActors.Files.Tables;
using AreaActors.Planning.Text;

namespace AreaActors.Files.Workloads;

/// <summary>
/// Unordered clock times are read as one day, which would fold a longer workload onto itself. The times cannot show that,
/// but the rows often do, and then the file is refused.
/// </summary>
internal static class FoldedDays
{
    /// <summary>Also appended to every other error about the sequence of such a file's rows.</summary>
    public const string Remedy =
        "Clock times that are out of order are read as one day. If the file spans more, add dates, or count the hours on past 24:00.";

    private const int LeastRowsOfADay = 8;
    private const long ShortestDayMs = 6 * Moment.HourMs;

    /// <summary>Refuses a file that is made of stretches that are each in order, and each like a whole day.</summary>
    public static void RefuseDaysInARow(List<WorkloadRow> inFileOrder, string sourceName)
    {
        int[] bounds = [0, .. ClockDays.StepsBack(inFileOrder.ConvertAll(row => row.TimeMs)), inFileOrder.Count];
        var stretches = bounds.Zip(bounds.Skip(1), (from, to) => inFileOrder[from..to]).ToList();
        if (stretches is [var first, var second, ..] && stretches.TrueForAll(IsLikeADay) && second[^1].TimeMs > first[0].TimeMs)
        {
            throw Wording.Mistake(sourceName, second[0].Line, $"the time is ambiguous: a new day seems to begin here. {Remedy}");
        }
    }

    /// <summary>
    /// Refuses bags that come more than half a day after they were asked for: that is nearer to the evening before.
    /// </summary>
    public static void RefuseBagsOfTheDayBefore(List<WorkloadRow> inTimeOrder, string sourceName)
    {
        var (latestOfFlight, firstOfBag) = (new Dictionary<string, WorkloadRow>(), new Dictionary<string, WorkloadRow>());
        foreach (var row in inTimeOrder)
        {
            if (row.Kind == RowKind.Arrive)
            {
                RefuseLongAfter(latestOfFlight.GetValueOrDefault(row.Flight), row, sourceName);
                RefuseLongAfter(firstOfBag.GetValueOrDefault(row.Bag), row, sourceName);
            }

            if (row.Kind is RowKind.Arrive or RowKind.Request)
            {
                latestOfFlight[row.Flight] = row;
            }

            firstOfBag.TryAdd(row.Bag, row);
        }
    }

    private static bool IsLikeADay(List<WorkloadRow> rows) =>
        rows.Count >= LeastRowsOfADay
        && rows[^1].TimeMs - rows[0].TimeMs >= ShortestDayMs
        && rows.Exists(row => row.Kind == RowKind.Arrive)
        && rows.Exists(row => row.Kind == RowKind.Request);

    private static void RefuseLongAfter(WorkloadRow? earlier, WorkloadRow arrival, string sourceName)
    {
        if (earlier is { Kind: not RowKind.Arrive } && arrival.TimeMs - earlier.TimeMs > Moment.DayMs / 2)
        {
            throw Wording.Mistake(
                sourceName,
                arrival.Line,
                $"the time is ambiguous: bag {Wording.Quote(arrival.Bag)} may come the day before the {WorkloadReader.WordFor(earlier.Kind)} on line {earlier.Line}, "
                    + $"or more than 12 hours after it. {Remedy}"
            );
        }
    }
}
