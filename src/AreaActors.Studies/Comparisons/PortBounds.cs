using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Comparisons;

/// <summary>What no planner can beat with a layout's ports, however well it moves the bags between them.</summary>
internal static class PortBounds
{
    /// <summary>The longest queue if each bag left its input at full acceleration the moment it was loaded.</summary>
    public static int LeastQueue(Layout layout, IReadOnlyList<WorkloadRow> rows)
    {
        var cycleMs = (long)(1000 * (layout.LoadSeconds + OneCellSeconds(layout)));
        var freeAtMs = new Dictionary<string, long>();
        var waiting = new PriorityQueue<long, long>();
        var most = 0;
        foreach (var row in rows.Where(row => row.Kind == RowKind.Arrive))
        {
            var entersMs = Math.Max(row.TimeMs, freeAtMs.GetValueOrDefault(row.Input, long.MinValue));
            freeAtMs[row.Input] = entersMs + cycleMs;
            waiting.Enqueue(entersMs, entersMs);
            while (waiting.TryPeek(out var firstMs, out _) && firstMs <= row.TimeMs)
            {
                waiting.Dequeue();
            }

            most = Math.Max(most, waiting.Count);
        }

        return most;
    }

    /// <summary>
    /// The longest request time if all outputs shared the owed bags evenly and never stood idle.
    /// Zero for a day on which debts can change, since only a run tells what is then owed.
    /// </summary>
    public static double LeastRequestSeconds(Layout layout, IReadOnlyList<WorkloadRow> rows)
    {
        if (rows.Any(row => row.Kind is not (RowKind.Arrive or RowKind.Request)))
        {
            return 0;
        }

        var approachSeconds = OneCellSeconds(layout);
        var unowed = new Dictionary<string, int>();
        var (doneAtSeconds, longest) = (double.MinValue, 0.0);
        foreach (var row in rows)
        {
            var present = unowed.GetValueOrDefault(row.Flight);
            var owed = row.Kind == RowKind.Request ? Math.Min(present, row.Count ?? present) : 0;
            unowed[row.Flight] = row.Kind == RowKind.Arrive ? present + 1 : present - owed;
            if (owed > 0)
            {
                var seconds = Verifier.Seconds(row.TimeMs);
                doneAtSeconds =
                    Math.Max(doneAtSeconds, seconds) + (owed * (layout.UnloadSeconds + approachSeconds) / layout.Outputs.Count);

                // An output's first bag may already stand on it.
                longest = Math.Max(longest, doneAtSeconds - approachSeconds - seconds);
            }
        }

        return longest;
    }

    private static double OneCellSeconds(Layout layout) =>
        Math.Sqrt(2 * Math.Min(layout.CellWidthMetres, layout.CellDepthMetres) / layout.Acceleration);
}
