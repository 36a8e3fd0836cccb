using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;
using AreaActors.Verification.Traces;
using AreaActors.Verification.Workloads;

namespace AreaActors.Simulation.Faults;

/// <summary>How a run went.</summary>
/// <param name="Accepted">The workload as it took effect, with the cells of stalled shuttles among its blocks.</param>
/// <param name="Trace">What the floor did.</param>
/// <param name="Problems">Failed checks and stuck work, one sentence each. The trace is yet to be verified.</param>
/// <param name="Fired">How often each kind of fault fired, by its number.</param>
internal sealed record RunResult(
    IReadOnlyList<WorkloadRow> Accepted,
    IReadOnlyList<TraceRecord> Trace,
    IReadOnlyList<string> Problems,
    long[] Fired
);

/// <summary>
/// Plays a workload under faults with every check on, lets the faults heal, and checks that all work finishes.
/// With no faults, the direct engine runs it.
/// </summary>
internal sealed record AuditedRun(
    Layout Layout,
    IReadOnlyList<WorkloadRow> Workload,
    MachineSettings Settings,
    IReadOnlyList<FaultKind> Faults,
    long Seed
)
{
    /// <inheritdoc cref="FaultyCaller.Overlaps"/>
    public bool OverlapsCalls { get; init; }

    /// <summary>Called with the number of rows done, after each.</summary>
    public Action<int>? Progress { get; init; }

    /// <summary>
    /// If set, is given every entry that a journal stores, with its area's index or <see cref="IEngine.Coordinator"/>.
    /// </summary>
    public Action<int, JournalEntry>? Journal { get; init; }

    public RunResult Run(CancellationToken cancellation = default)
    {
        var world = new World(Layout);
        var (audit, dice) = (new Audit(world) { Journal = Journal }, new FaultDice(world, Faults, Seed, Workload));
        var problems = new List<string>();
        try
        {
            var simulator = Play(world, audit, dice, problems, cancellation);
            if (problems.Count == 0)
            {
                // While a cell is blocked, an area may rightly keep asking its neighbours for room.
                var isBlocked = audit.History.Workload.GroupBy(row => row.Cell).Any(rows => rows.Last().Kind == RowKind.Block);
                problems.AddRange(
                    simulator.CameToRest || isBlocked
                        ? audit.Unsettled()
                        : ["All the work is done, but the store never comes to rest."]
                );
            }
        }
        catch (Exception problem) when (problem is not (OperationCanceledException or BadInputException))
        {
            problems.Add(
                $"At {Verifier.Seconds(world.NowMs):F3}: {(problem is BrokenPromiseException ? problem.Message : $"a machine broke down. {problem}")}"
            );
        }

        return new RunResult(audit.History.Workload, world.Trace, problems, dice.Fired);
    }

    private Simulator Play(World world, Audit audit, FaultDice dice, List<string> problems, CancellationToken cancellation)
    {
        using IEngine engine =
            Faults.Count == 0
                ? new DirectEngine(world, Settings) { Journal = audit.Stored }
                : new FaultyEngine(world, Settings, dice, audit, OverlapsCalls);
        var simulator = new Simulator(world, engine, Workload) { Progress = Progress };
        problems.AddRange(simulator.Run(cancellation));
        return simulator;
    }
}
