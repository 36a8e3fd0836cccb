using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;

namespace AreaActors.Studies.Reports;

/// <summary>
/// How a run went over time, in a fixed number of slots. A slot holds its highest value, so no peak is smoothed away.
/// </summary>
internal sealed class RunTimeline
{
    private const int Slots = 480;

    public RunTimeline(IReadOnlyList<WorkloadRow> workload, IReadOnlyList<TraceRecord> trace)
    {
        var enters = trace.Where(record => record.Kind == TraceKind.Enter).Select(record => record.TimeMs).ToArray();
        long[] askedMs = [.. workload.Where(row => row.Kind is RowKind.Request or RowKind.Fetch).Select(row => row.TimeMs)];
        var leaves = trace.Where(record => record.Kind == TraceKind.Leave).ToArray();
        var served = leaves.Where(leave => leave.Request >= 1 && leave.Request <= askedMs.Length).ToArray();
        var times = workload
            .Select(row => row.TimeMs)
            .Concat(enters)
            .Concat(leaves.Select(leave => leave.TimeMs))
            .DefaultIfEmpty();
        FromMs = times.Min();
        ToMs = Math.Max(times.Max(), FromMs + 1000);

        IEnumerable<long> TimesOf(TraceKind kind) => trace.Where(record => record.Kind == kind).Select(record => record.TimeMs);
        Stored = Levels(enters.Concat(TimesOf(TraceKind.Adopt)), TimesOf(TraceKind.Leave).Concat(TimesOf(TraceKind.Remove)));
        var entering = trace
            .Where(record => record.Kind is TraceKind.Enter or TraceKind.Adopt)
            .Select(record => record.Bag)
            .ToHashSet();
        var outOfQueues = workload
            .Where(row => row.Kind == RowKind.Remove && !entering.Contains(row.Bag))
            .Select(row => row.TimeMs);
        Queued = Levels(workload.Where(row => row.Kind == RowKind.Arrive).Select(row => row.TimeMs), enters.Concat(outOfQueues));
        Owed = Levels(served.Select(leave => askedMs[leave.Request - 1]), served.Select(leave => leave.TimeMs));
        Requests =
        [
            .. served
                .GroupBy(leave => leave.Request, leave => (leave.TimeMs - askedMs[leave.Request - 1]) / 1000.0)
                .Select(seconds => (Math.Max(0, seconds.Min()), Math.Max(0, seconds.Max()))),
        ];
    }

    public long FromMs { get; }

    public long ToMs { get; }

    public double[] Stored { get; }

    /// <summary>Bags in all input queues together.</summary>
    public double[] Queued { get; }

    /// <summary>Bags that have been asked for and have yet to leave.</summary>
    public double[] Owed { get; }

    /// <summary>For each request that got a bag, the time to its first and to its last.</summary>
    public IReadOnlyList<(double FirstSeconds, double LastSeconds)> Requests { get; }

    private double[] Levels(IEnumerable<long> risesMs, IEnumerable<long> fallsMs)
    {
        // The last bit marks a rise, so at one time falls come first and a bag that enters at once is never queued.
        long[] changes = [.. risesMs.Select(ms => ((ms - FromMs) * 2) + 1), .. fallsMs.Select(ms => (ms - FromMs) * 2)];
        Array.Sort(changes);
        var highest = new double[Slots];
        var (level, next) = (0, 0);
        for (var slot = 0; slot < Slots; slot++)
        {
            var endMs = (ToMs - FromMs) * (slot + 1.0) / Slots;
            highest[slot] = Math.Max(0, level);
            for (; next < changes.Length && changes[next] / 2 <= endMs; next++)
            {
                level += changes[next] % 2 == 1 ? 1 : -1;
                highest[slot] = Math.Max(highest[slot], level);
            }
        }

        return highest;
    }
}
