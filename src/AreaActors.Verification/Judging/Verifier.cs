using System.Runtime.CompilerServices;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>
/// Judges a trace by the movement and service rules alone. It uses none of the planner's code, not even its kinematics,
/// so that one mistake cannot be made on both sides.
/// </summary>
internal static class Verifier
{
    /// <summary>Seconds by which a time may miss a rule, since traces are rounded to milliseconds.</summary>
    public const double Tolerance = 0.003;

    /// <summary>Checks a trace in any order against a workload in the order in which it takes effect.</summary>
    /// <param name="layout">The store.</param>
    /// <param name="workload">What was asked of it.</param>
    /// <param name="trace">What its shuttles did.</param>
    /// <param name="window">The day that <see cref="Figures.PaperStepsPerBag"/> measures. By default, all of the trace.</param>
    /// <param name="cutMs">Set if the store went on working after this time. Work that is left is then open, and no fault.</param>
    public static Verdict Check(
        Layout layout,
        IReadOnlyList<WorkloadRow> workload,
        IReadOnlyList<TraceRecord> trace,
        MeasuringWindow? window = null,
        long? cutMs = null
    )
    {
        var faults = new FaultLog();
        var replay = new TraceReplay(layout, workload, faults, trace);
        replay.Run(trace, OrderOf(trace));
        var brokenRules = faults.Count;
        if (cutMs is null)
        {
            replay.CheckNothingIsLeftUndone();
        }

        var lastRecordMs = trace.Count == 0 ? 0 : trace.Max(record => Math.Max(record.TimeMs, record.EndMs));
        lastRecordMs = Math.Max(lastRecordMs, cutMs ?? 0);
        var service = new ServiceLog(
            replay.Bags,
            replay.Debts,
            Seconds(Math.Max(lastRecordMs, workload.Count == 0 ? 0 : workload[^1].TimeMs))
        );
        var figures = FigureCounter.Count(layout, replay, service, window ?? MeasuringWindow.Everything);
        figures = figures with { IsCut = cutMs is not null };
        return new Verdict(faults.Earliest, faults.Count, figures) { BrokenRules = brokenRules, Service = service };
    }

    /// <summary>
    /// Checks a trace by the same rules, but gives the work that it leaves undone in place of a fault for that.
    /// </summary>
    public static UnfinishedWork Follow(Layout layout, IReadOnlyList<WorkloadRow> workload, IReadOnlyList<TraceRecord> trace)
    {
        var faults = new FaultLog();
        var replay = new TraceReplay(layout, workload, faults, trace);
        replay.Run(trace, OrderOf(trace));
        return new UnfinishedWork(faults.Earliest, replay.Bags.FindAll(bag => !bag.HasGone), replay.OpenDebts())
        {
            Cleared = replay.Cleared.StillCleared,
        };
    }

    /// <summary>What each request is owed, R1 first. The trace may lack its moves, since no rule is judged.</summary>
    public static IReadOnlyList<Debt> DebtsOf(
        Layout layout,
        IReadOnlyList<WorkloadRow> workload,
        IReadOnlyList<TraceRecord> trace
    )
    {
        var replay = new TraceReplay(layout, workload, new FaultLog(), trace);
        replay.Run(trace, OrderOf(trace));
        return replay.Debts;
    }

    public static double Seconds(long ms) => ms / 1000.0;

    // Sorts records by time. At one time, bags enter first, and the rest keep the trace's sequence.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] OrderOf(IReadOnlyList<TraceRecord> trace)
    {
        var (keys, byTime) = (new long[trace.Count], new int[trace.Count]);
        for (var i = 0; i < keys.Length; i++)
        {
            var record = trace[i];
            (keys[i], byTime[i]) = ((2 * record.TimeMs) + (record.Kind is TraceKind.Enter or TraceKind.Adopt ? 0 : 1), i);
        }

        StableSort.ByKey(keys, byTime);
        return byTime;
    }
}
