using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Studies.Days;

/// <summary>
/// Models bags for a real flight list. Bags come by the schedule, and are asked for when the flight really opens.
/// </summary>
internal static class TimetableDays
{
    private const double OpensBeforeSeconds = 2 * 3600;
    private const double ClosesBeforeSeconds = 20 * 60;
    private const double LeastLeadSeconds = 30 * 60;
    private const double NightEndsSeconds = 5 * 3600;
    private const int UsualSeats = 150;
    private const int MostReplacements = 3;

    /// <summary>
    /// The options' bags are the mean for each day that has flights, and their peak is that of the whole list.
    /// Their days, delays and overnight share play no part: the list decides.
    /// </summary>
    public static IReadOnlyList<WorkloadRow> Generate(
        Layout layout,
        IReadOnlyList<TimetableFlight> timetable,
        DayOptions options,
        int seed,
        CancellationToken cancellation = default
    )
    {
        // A fixed order, so that the order of the file's rows does not matter.
        TimetableFlight[] flights =
        [
            .. timetable.OrderBy(flight => flight.ScheduledSeconds).ThenBy(flight => flight.Name, StringComparer.Ordinal),
        ];
        var days = DaysOf(flights);
        options = options with { Days = days, PortsNeeded = null };
        options.Check();

        var random = new SeededRandom(seed);
        var rows = new DraftRows(layout, random);
        var (draft, stretch) = DayGenerator.Fit(
            () => new DayDraft(Draw(flights, options.Bags * days, random), 0, options, random),
            options,
            cancellation
        );
        rows.Add(draft, stretch);
        return rows.InOrder();
    }

    /// <summary>A date that has only flights in the small hours is the end of the day before, and no day of its own.</summary>
    private static int DaysOf(TimetableFlight[] flights)
    {
        var hasDaytimeFlight = flights
            .GroupBy(flight => (int)(flight.ScheduledSeconds / DayDraft.DaySeconds))
            .ToDictionary(
                date => date.Key,
                date => date.Any(flight => flight.ScheduledSeconds % DayDraft.DaySeconds >= NightEndsSeconds)
            );
        return hasDaytimeFlight.Count(date => date.Value || !hasDaytimeFlight.GetValueOrDefault(date.Key - 1));
    }

    private static DraftFlight[] Draw(TimetableFlight[] flights, int bags, SeededRandom random)
    {
        // The bags of a flight just after the first midnight come the day before, so then that day is the workload's first.
        var shiftSeconds = flights[0].ScheduledSeconds < OpensBeforeSeconds + LeastLeadSeconds ? DayDraft.DaySeconds : 0;
        long WeightOf(TimetableFlight flight)
        {
            var size = FlightModel.DrawSize(DraftFlight.LargestSize, flight.ScheduledSeconds % DayDraft.DaySeconds, random);
            return (long)Math.Max(1, size) * (flight.Seats ?? UsualSeats);
        }

        var weights = Array.ConvertAll(flights, WeightOf);
        var (allWeight, weightSoFar, bagsSoFar) = (weights.Sum(), 0L, 0);
        var names = UniqueNames(flights);
        var drafts = new DraftFlight[flights.Length];
        for (var i = 0; i < flights.Length; i++)
        {
            weightSoFar += weights[i];
            var size = (int)((Int128)bags * weightSoFar / allWeight) - bagsSoFar;
            bagsSoFar += size;

            // A flight that leaves early has opened on time.
            var dueSeconds = shiftSeconds + flights[i].ScheduledSeconds - OpensBeforeSeconds;
            var delaySeconds = flights[i].Cancelled ? 0 : Math.Max(0, flights[i].DelaySeconds);
            drafts[i] = new DraftFlight(names[i], dueSeconds, dueSeconds + delaySeconds, size)
            {
                LongestWindowSeconds = OpensBeforeSeconds - ClosesBeforeSeconds,
            };
        }

        FindReplacements(flights, drafts);
        return drafts;
    }

    /// <summary>
    /// A cancelled flight's bags go on the next flights to its destination. With none in a day, they are handed back.
    /// </summary>
    private static void FindReplacements(TimetableFlight[] flights, DraftFlight[] drafts)
    {
        var nextTo = new Dictionary<string, DraftFlight[]>(StringComparer.OrdinalIgnoreCase);
        for (var i = flights.Length - 1; i >= 0; i--)
        {
            var (draft, next) = (drafts[i], nextTo.GetValueOrDefault(flights[i].Destination, []));
            if (flights[i].Cancelled)
            {
                draft.Replacements = [.. next.Where(later => later.DueSeconds <= draft.DueSeconds + DayDraft.DaySeconds)];
            }
            else
            {
                nextTo[flights[i].Destination] = [draft, .. next.Take(MostReplacements - 1)];
            }
        }
    }

    /// <summary>A name that comes again gets a number, or one day's request would take the next day's bags.</summary>
    private static string[] UniqueNames(TimetableFlight[] flights)
    {
        var taken = flights.Select(flight => flight.Name).ToHashSet();
        var uses = new Dictionary<string, int>();
        string NameOf(TimetableFlight flight)
        {
            if (uses.TryAdd(flight.Name, 1))
            {
                return flight.Name;
            }

            string name;
            do
            {
                name = $"{flight.Name}-{++uses[flight.Name]}";
            } while (!taken.Add(name));
            return name;
        }

        return [.. flights.Select(NameOf)];
    }
}
