using System.Text.RegularExpressions;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;
using AreaActors.Verification.Progress;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// Judges a run with lasting faults: all that the oracle finds possible is done, the shuttles have stopped, and the store says
/// why each queue and each request that is left waits.
/// </summary>
internal sealed class ProgressCheck(World world, IEngine engine, Audit audit, LastingFaults lasting, long notBeforeMs)
{
    private long checkAtMs = notBeforeMs;
    private int recordsAtLastCheck = -1;

    /// <summary>How long the floor must be still before the run may end.</summary>
    public long IntervalMs { get; init; } = 45_000;

    public IReadOnlyCollection<Undecided> Corners { get; private set; } = [];

    /// <summary>Whether the run may end here. It looks only now and then, and only once the floor has gone quiet.</summary>
    public bool IsMet()
    {
        if (world.NowMs < checkAtMs)
        {
            return false;
        }

        var isQuiet = world.Trace.Count == recordsAtLastCheck;
        (checkAtMs, recordsAtLastCheck) = (world.NowMs + IntervalMs, world.Trace.Count);
        return isQuiet && Problems().Count == 0;
    }

    public List<string> Problems()
    {
        var work = Verifier.Follow(world.Layout, audit.History.Workload, world.Trace);
        if (work.Faults.Count > 0)
        {
            throw new BrokenPromiseException($"The trace is faulty {work.Faults[0]}");
        }

        var damage = Damage(work);
        var oracle = new ProgressOracle(world.Layout, work, damage);
        Corners = oracle.Corners;
        var waiting = Waiting();
        List<string> problems = [.. oracle.Neglected, .. Unexplained(work, waiting), .. Unalarmed()];
        problems.AddRange(Uncleared(work, damage, waiting));
        return problems.Count > 0 ? [.. problems, .. waiting.SelectMany(page => page)] : [];
    }

    private IEnumerable<string> Unexplained(UnfinishedWork work, List<IList<string>> waiting)
    {
        var sentences = string.Join('\n', waiting.SelectMany(page => page));
        var isCutShort = waiting.Exists(page => page.Count >= MachineSettings.PageSize);
        return work
            .Debts.Where(debt => debt.Opens <= Verifier.Seconds(world.NowMs))
            .Select(debt => $"R{debt.Request}")
            .Concat(work.Queued.Select(bag => bag.Input!.Id).Distinct())
            .Where(name => !isCutShort && !Regex.IsMatch(sentences, $@"\b{Regex.Escape(name)}\b"))
            .Select(name => $"{name} waits, and the store does not say why.");
    }

    /// <summary>The store cannot know of a bag on a cell that is in doubt. It names the order or the room instead.</summary>
    private IEnumerable<string> Uncleared(UnfinishedWork work, LastingDamage damage, List<IList<string>> waiting) =>
        from area in work
            .OnClearedCells.Where(bag => !damage.InDoubt.Any(cells => cells.Contains(bag.Cell)))
            .Select(bag => world.Layout.AreaAt(bag.Cell.X))
            .Except(lasting.AwayAreas)
        let id = world.Layout.Areas[area].Id
        where !waiting.Exists(page => page.Any(text => text.Contains($"cleared cells of area {id} ", StringComparison.Ordinal)))
        select $"A bag stays on a cleared cell of area {id}, and the store does not say why.";

    private IEnumerable<string> Unalarmed() =>
        from silent in lasting.Unreported
        let area = world.Layout.AreaAt(silent.Order.From.X)
        where !lasting.AwayAreas.Contains(area) && !audit.Owners.Paused.Contains(area)
        where
            !audit.Notices.Alarms.Values.Any(alarm => alarm.Order == silent.Order.Id && alarm.Area == world.Layout.Areas[area].Id)
        select $"Order {silent.Order.Id} for bag {silent.Order.Bag} is never reported, and no alarm says so.";

    private List<IList<string>> Waiting() =>
        [
            engine.Ask(IEngine.Coordinator, new Query { Topic = Query.Types.Kind.Waits }).Status.Waiting,
            .. Enumerable
                .Range(0, world.Layout.Areas.Count)
                .Except(lasting.AwayAreas)
                .Select(area => engine.Ask(area, new Query { Topic = Query.Types.Kind.Area }).Area.Waiting),
        ];

    private LastingDamage Damage(UnfinishedWork work)
    {
        var dead = work.Bags.Where(bag => bag.HasEntered && lasting.DeadShuttles.Contains(bag.Id)).Select(bag => bag.Cell);
        static IReadOnlyList<Cell> WayOf(FloorOrder order) =>
            [.. Enumerable.Range(0, order.From.StepsTo(order.To) + 1).Select(step => order.From.Toward(order.To, step))];
        return new LastingDamage
        {
            Blocked = world.Floor.Blocked.Concat(dead).ToHashSet(),
            InDoubt =
            [
                .. lasting.Unreported.Select(silent => WayOf(silent.Order)),
                .. audit.Owners.CellsLentTo(lasting.AwayAreas).Select(cell => new[] { cell }),
            ],
            AwayAreas = lasting.AwayAreas.Union(audit.Owners.Paused).ToHashSet(),
            Time = Verifier.Seconds(world.NowMs),
            Pinned = Pinned(),
            SequencesInDoubt = SequencesInDoubt(),
        };
    }

    private HashSet<string> SequencesInDoubt()
    {
        var requests = audit.History.Workload.Where(row => row.Kind is RowKind.Request or RowKind.Fetch).ToList();
        var withAwayAreas = audit.Shares.Asked.Where(share => share.Value > 0 && lasting.AwayAreas.Contains(share.Key.Area));
        return
        [
            .. withAwayAreas
                .Select(share => share.Key.Request)
                .Concat(lasting.Unreported.Select(silent => silent.Order.Request).Where(request => request > 0))
                .Select(request => requests[(int)request - 1].Sequence),
        ];
    }

    private Dictionary<long, int> Pinned()
    {
        var areaOf = world.Layout.Outputs.ToDictionary(output => output.Id, output => world.Layout.AreaAt(output.Cell.X));
        var withAwayAreas =
            from share in audit.Shares.Asked
            where lasting.AwayAreas.Contains(share.Key.Area)
            let delivered = world.Trace.Count(record =>
                record.Kind == TraceKind.Leave && record.Request == share.Key.Request && areaOf[record.Port] == share.Key.Area
            )
            select (share.Key.Request, Count: share.Value - delivered);
        var onSilentOutputs =
            from silent in lasting.Unreported
            where
                silent is { Order.Action: FloorAction.Unload, IsCarriedOut: false }
                && !lasting.AwayAreas.Contains(areaOf[silent.Order.Port])
            select (silent.Order.Request, Count: 1);
        return withAwayAreas
            .Concat(onSilentOutputs)
            .AggregateBy(pinned => pinned.Request, 0, (sum, pinned) => sum + pinned.Count)
            .ToDictionary();
    }
}
