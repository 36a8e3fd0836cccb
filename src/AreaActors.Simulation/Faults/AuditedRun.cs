using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;
using AreaActors.Verification.Progress;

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
)
{
    /// <summary>Whether some fault never healed.</summary>
    public bool HadLastingFaults { get; init; }

    /// <summary>Whether the oracle has judged what is left: after lasting faults, or people who put bags where they are stuck.
    /// The trace is then verified already, as far as it goes.</summary>
    public bool LeavesWorkUndone { get; init; }

    /// <summary>With lasting faults: the kinds of waiting work that the oracle could not judge.</summary>
    public IReadOnlyCollection<Undecided> Corners { get; init; } = [];
}

/// <summary>
/// Plays a workload under faults with every check on. If the faults heal, all work must finish. If some last, all work must
/// finish that still can. With no faults, the direct engine runs it.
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

    /// <summary>Whether the caller sends each call once more, long after its answer, and changes whole sequences.</summary>
    public bool RepeatsKeys { get; init; }

    /// <summary>A run with lasting faults does not wait for the requests that open from this time on. They must hold nothing up.</summary>
    public long EndsBeforeMs { get; init; } = Machine.Never;

    /// <summary>
    /// Whether work may be left undone that corrections, blocks, holds, outputs or sequences have made impossible.
    /// </summary>
    public bool MayLeaveBagsStuck { get; init; }

    /// <summary>Whether <see cref="WasteCheck"/> judges the run too.</summary>
    public bool ChecksWaste { get; init; }

    /// <summary>The rows from this time on meet no new fault.</summary>
    public long CalmFromMs { get; init; } = long.MaxValue;

    /// <summary>Called with the number of rows done, after each.</summary>
    public Action<int>? Progress { get; init; }

    /// <summary>
    /// If set, is given every entry that a journal stores, with its area's index or <see cref="IEngine.Coordinator"/>.
    /// </summary>
    public Action<int, JournalEntry>? Journal { get; init; }

    public bool HasCorrections => Workload.Any(row => row.Kind is RowKind.Remove or RowKind.Relocate or RowKind.Adopt);

    private Patience Patience => new(Layout);

    public RunResult Run(CancellationToken cancellation = default)
    {
        var world = new World(Layout);
        var audit = new Audit(world) { Journal = Journal };
        var dice = new FaultDice(world, Faults, Seed, [.. Workload.TakeWhile(row => row.TimeMs < CalmFromMs)]);
        var lasting = new LastingFaults(world, dice, Faults);
        var (problems, corners) = (new List<string>(), new List<Undecided>());
        var isJudgedByOracle = lasting.Drawn.Count > 0;
        try
        {
            if (lasting.Drawn.Count > 0)
            {
                problems.AddRange(PlayDamaged(world, audit, dice, lasting, corners, cancellation));
            }
            else
            {
                problems.AddRange(PlayToTheEnd(world, audit, dice, lasting, out isJudgedByOracle, cancellation));
            }

            if (ChecksWaste)
            {
                var healedMs = Faults.Count == 0 ? 0 : dice.HealAtMs + FaultyEngine.LongestRepairMs;
                problems.AddRange(new WasteCheck(Layout, audit.History.Workload, world.Trace, healedMs).Problems());
            }
        }
        catch (Exception problem) when (problem is not (OperationCanceledException or BadInputException))
        {
            problems.Add(
                $"At {Verifier.Seconds(world.NowMs):F3}: {(problem is BrokenPromiseException ? problem.Message : $"a machine broke down. {problem}")}"
            );
        }

        return new RunResult(audit.History.Workload, world.Trace, problems, dice.Fired)
        {
            HadLastingFaults = lasting.Drawn.Count > 0,
            LeavesWorkUndone = isJudgedByOracle,
            Corners = corners,
        };
    }

    private static bool EndsWithABlock(IReadOnlyList<WorkloadRow> workload) =>
        workload
            .Where(row => row.Kind is RowKind.Block or RowKind.Unblock)
            .GroupBy(row => row.Cell)
            .Any(rows => rows.Last().Kind == RowKind.Block);

    private FaultyEngine NewFaultyEngine(World world, Audit audit, FaultDice dice, LastingFaults lasting) =>
        new(world, Settings, dice, lasting, audit, OverlapsCalls, HasCorrections)
        {
            LateRepeats = RepeatsKeys ? new SeededRandom(Seed ^ (1L << 52)) : null,
        };

    private IEnumerable<string> PlayToTheEnd(
        World world,
        Audit audit,
        FaultDice dice,
        LastingFaults lasting,
        out bool isJudgedByOracle,
        CancellationToken cancellation
    )
    {
        Simulator simulator;
        isJudgedByOracle = false;
        using (
            IEngine engine =
                Faults.Count == 0
                    ? new DirectEngine(world, Settings) { Journal = audit.Stored }
                    : NewFaultyEngine(world, audit, dice, lasting)
        )
        {
            simulator = new Simulator(world, engine, Workload) { Progress = Progress, StuckAfterMs = 4 * Patience.StuckAfterMs };
            if (simulator.Run(cancellation) is { Count: > 0 } stuck)
            {
                // A person can fill an area's reserve, or put a bag behind obstacles. Those can also part a bag from its output.
                var isDamaged = HasCorrections || EndsWithABlock(Workload) || audit.Owners.Paused.Count > 0;
                isDamaged |= Workload.Any(row => row.Kind == RowKind.Hold);
                var hasTerms = Workload.Any(row => (row.Output + row.Sequence).Length > 0);
                isJudgedByOracle = MayLeaveBagsStuck && (isDamaged || hasTerms);
                return isJudgedByOracle ? new ProgressCheck(world, engine, audit, lasting, notBeforeMs: 0).Problems() : stuck;
            }
        }

        // While a cell is blocked, an area may rightly keep asking its neighbours for a room.
        return simulator.CameToRest || EndsWithABlock(audit.History.Workload)
            ? audit.Unsettled()
            : ["All the work is done, but the store never comes to rest."];
    }

    private List<string> PlayDamaged(
        World world,
        Audit audit,
        FaultDice dice,
        LastingFaults lasting,
        List<Undecided> corners,
        CancellationToken cancellation
    )
    {
        using var engine = NewFaultyEngine(world, audit, dice, lasting);
        lasting.Schedule(engine);
        var lastOpeningMs = Workload.Max(row => row.NotBeforeMs < EndsBeforeMs ? row.NotBeforeMs : null) ?? long.MinValue;
        var judgedFromMs = Math.Max(lastOpeningMs, dice.HealAtMs + FaultyEngine.LongestRepairMs);
        var check = new ProgressCheck(world, engine, audit, lasting, judgedFromMs)
        {
            IntervalMs = Patience.Minutes(ChecksWaste ? 2.5 : 0.75),
        };
        var simulator = new Simulator(world, engine, Workload)
        {
            Progress = Progress,
            StuckAfterMs = Patience.StuckAfterMs,
            LastOpeningMs = lastOpeningMs,
        };
        List<string> problems = simulator.Play(until: check.IsMet, cancellation)
            ? []
            : [.. simulator.UnansweredRow(), .. check.Problems()];
        if (
            world.Trace is [.., var last]
            && last.TimeMs > world.Floor.LastPortUseMs + (Patience.StuckAfterMs * 0.9)
            && last.TimeMs > dice.HealAtMs + Patience.StuckAfterMs / 2
        )
        {
            problems.Insert(0, "Nothing more is stored or delivered, but the shuttles never stop.");
        }

        corners.AddRange(check.Corners);
        return problems;
    }
}
