using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Days;

namespace AreaActors.Cli.Demo;

/// <summary>A generated day with its quiet spells cut out, so that there is always something to watch.</summary>
internal sealed class DemoDay
{
    private const int Seed = 1;

    /// <summary>The most places for which a demo is sized, so that one on a huge grid still starts at once.</summary>
    private const int MostPlaces = 40_000;

    /// <summary>The longest gap between two rows, in a store with one input.</summary>
    private const long LongestGapMs = 30_000;

    /// <summary>
    /// At first bags come three times as often, to fill the empty store. Its outputs could not keep that up all day.
    /// </summary>
    private const long WarmUpMs = 1_800_000;

    /// <summary>Lets the last flights leave before their bags' ids come round again.</summary>
    private const long RestMs = 300_000;

    public DemoDay(Layout layout)
    {
        var rows = Generate(layout);
        long[] realMs = [.. rows.Select(row => row.TimeMs)];
        var shownMs = new long[rows.Count];
        for (var i = 1; i < rows.Count; i++)
        {
            var gapMs = LongestGapMs / layout.Inputs.Count / (shownMs[i - 1] < WarmUpMs ? 3 : 1);
            shownMs[i] = shownMs[i - 1] + Math.Min(realMs[i] - realMs[i - 1], gapMs);
        }

        long Shown(long timeMs)
        {
            var found = Array.BinarySearch(realMs, timeMs);
            return shownMs[Math.Min(rows.Count - 1, found >= 0 ? found : ~found)];
        }

        Rows =
        [
            .. rows.Select((row, i) => row with { TimeMs = shownMs[i], DueMs = row.DueMs is { } dueMs ? Shown(dueMs) : null }),
        ];
        LengthMs = shownMs[^1] + RestMs;
    }

    public IReadOnlyList<WorkloadRow> Rows { get; }

    public long LengthMs { get; }

    /// <summary>The flights that the day does not expect in the store at a time: gone already, or not yet begun.</summary>
    public HashSet<string> FlightsAbsentAt(long timeMs) =>
        [
            .. Rows.GroupBy(row => row.Flight)
                .Where(flight => flight.Last().TimeMs < timeMs || flight.First().TimeMs > timeMs)
                .Select(flight => flight.Key),
        ];

    private static IReadOnlyList<WorkloadRow> Generate(Layout layout)
    {
        var options = DayOptions.Peak.ScaledTo(Math.Min(layout.Capacity * 3 / 4, MostPlaces));
        try
        {
            return DayGenerator.Generate(layout, options, Seed);
        }
        catch (BadInputException)
        {
            // A day of a handful of bags may not reach a given peak, and a demo does not need it to.
            return DayGenerator.Generate(layout, options with { PeakStored = null }, Seed);
        }
    }
}
