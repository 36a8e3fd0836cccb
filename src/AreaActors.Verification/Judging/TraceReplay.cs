using System.Runtime.CompilerServices;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using static AreaActors.Verification.Judging.Verifier;

namespace AreaActors.Verification.Judging;

/// <summary>Follows each bag through a trace in order of time, and notes every rule that it breaks.</summary>
internal sealed partial class TraceReplay
{
    private readonly Layout layout;
    private readonly FaultLog faults;
    private readonly CellUses cells;
    private readonly BlockedSpells blocks;
    private readonly ServiceBook book;
    private readonly Dictionary<string, Port> outputs;

    private readonly PausedSpells pauses;
    private readonly Arrivals arrivals;
    private readonly Dictionary<string, BagVisit> onGrid = [];

    public TraceReplay(Layout layout, IReadOnlyList<WorkloadRow> workload, FaultLog faults, IReadOnlyList<TraceRecord> trace)
    {
        (this.layout, this.faults) = (layout, faults);
        Plan = new FloorPlan(layout);
        Moves = new List<CountedMove>(trace.Count);
        Cleared = new ClearedSpells(layout, Plan, workload);
        cells = new CellUses(Plan, faults, Cleared.IsEmpty ? null : Cleared);
        blocks = new BlockedSpells(workload);
        pauses = new PausedSpells(layout, workload);
        arrivals = new Arrivals(layout, workload, trace);
        book = new ServiceBook(layout, Plan, workload, arrivals.BagOfRow);
        outputs = layout.Outputs.ToDictionary(port => port.Id);
    }

    public FloorPlan Plan { get; }

    public ClearedSpells Cleared { get; }

    public List<ClearingOutcome> Clearings { get; } = [];

    public List<BagVisit> Bags => arrivals.Bags;

    public List<CountedMove> Moves { get; }

    public IReadOnlyList<Debt> Debts => book.Debts;

    public IEnumerable<List<Debt>> Sequences => book.Sequences;

    public double Metres { get; private set; }

    public double Joules { get; private set; }

    public double LongestLaneStand { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(IReadOnlyList<TraceRecord> trace, int[] byTime)
    {
        foreach (var index in byTime)
        {
            var record = trace[index];
            var time = Seconds(record.TimeMs);
            if (record.Kind is TraceKind.Enter or TraceKind.Adopt)
            {
                Come(record, time);
            }
            else if (!onGrid.TryGetValue(record.Bag, out var bag))
            {
                faults.Add(
                    time,
                    $"bag {record.Bag} {record.Kind switch { TraceKind.Move => "moves", TraceKind.Leave => "leaves", _ => "is lifted" }} while it is not in the store"
                );
            }
            else if (record.Kind == TraceKind.Move)
            {
                Move(record, bag, time);
            }
            else if (record.Kind == TraceKind.Leave)
            {
                Leave(record, bag, time);
            }
            else
            {
                Lift(record, bag, time);
            }
        }

        cells.CheckRest();
        Clearings.AddRange(Cleared.Outcomes());
        LongestLaneStand = Clearings.Select(clearing => clearing.LongestStand).Append(LongestLaneStand).Max();
        book.ApplyUpTo(double.PositiveInfinity);
        foreach (var (before, after) in Sequences.SelectMany(requests => requests.Zip(requests.Skip(1))))
        {
            if (after.Served[0] < before.Served[^1] - Tolerance)
            {
                faults.Add(
                    after.Served[0],
                    $"sequence {after.Sequence} leaves out of order: an earlier request gets a bag at {before.Served[^1]:F3}"
                );
            }
        }
    }

    public List<OpenDebt> OpenDebts() => book.Open();

    private void Come(in TraceRecord record, double time)
    {
        var verb = record.Kind == TraceKind.Enter ? "enters" : "is adopted";
        if (arrivals.TakeNext(record.Bag) is not { } bag)
        {
            faults.Add(
                time,
                $"bag {record.Bag} {verb} {(arrivals.Knows(record.Bag) ? "more often than it arrives" : "but is not in the workload")}"
            );
            return;
        }

        if (onGrid.TryGetValue(record.Bag, out var twin))
        {
            faults.Add(time, $"{bag} {verb} while it is still in the store, on {twin.Cell}");
        }

        if (record.Kind == TraceKind.Enter && bag.Input is { } input)
        {
            Enter(record, bag, input, time);
        }
        else if (TakeRow(bag, record, time) is not null)
        {
            (onGrid[record.Bag], bag.Entered) = (bag, time);
            PutDown(bag, record.To, time);
        }
    }

    private void Enter(in TraceRecord record, BagVisit bag, Port input, double time)
    {
        if (record.Port != input.Id || time < bag.Arrived - Tolerance)
        {
            faults.Add(time, $"{bag} enters by {record.Port}, but it arrives at {input.Id} at {bag.Arrived:F3}");
        }

        var ahead = bag.Ahead;
        while (ahead is { NeverEnters: true } && ahead.RemovedFrom <= time + Tolerance)
        {
            ahead = ahead.Ahead;
        }

        if (ahead is { HasEntered: false })
        {
            faults.Add(time, $"{bag} passes {ahead} in the queue of {input.Id}");
        }

        (onGrid[record.Bag], bag.Entered, bag.Cell, bag.AtRestSince) = (bag, time, input.Cell, bag.Arrived);
        CheckNotBlocked(bag, bag.Cell, time);
        CheckNotPaused(bag, time);
        bag.AtRestSince = time + layout.LoadSeconds;
        bag.CellUse = cells.Begin(bag.Cell, time, bag, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(in TraceRecord record, BagVisit bag, double time)
    {
        var (from, to) = (record.From, record.To);
        var impossible =
            from.X != bag.Cell.X || from.Y != bag.Cell.Y ? $"it stands on {bag.Cell}"
            : (from.X == to.X) == (from.Y == to.Y) ? "that is no straight run of steps"
            : !layout.Contains(to) ? "that is off the grid"
            : Plan.DeckOf(from) != Plan.DeckOf(to) ? "that is on another deck"
            : null;
        if (impossible is not null)
        {
            faults.Add(time, $"{bag} moves from {from} to {to}, but {impossible}");
            return;
        }

        var move = new DrivenMove(layout, record);
        if (move.End - time < move.LeastSeconds - Tolerance)
        {
            faults.Add(
                time,
                $"{bag} is too fast: {from} to {to} takes at least {move.LeastSeconds:F3} s, not {move.End - time:F3} s"
            );
        }

        if (time < bag.AtRestSince - Tolerance)
        {
            faults.Add(time, $"{bag} starts before its loading or its last move ends at {bag.AtRestSince:F3}");
        }

        LongestLaneStand = Plan.IsLane(from) ? Math.Max(LongestLaneStand, time - bag.AtRestSince) : LongestLaneStand;
        CheckNotBlocked(bag, from, time);
        CheckNotPaused(bag, time);
        var touched = time;
        for (var step = 1; step <= move.Steps; step++)
        {
            var (cell, reached) = (move.CellAfter(step), move.TimeAfter(step));
            if (Plan.IsObstacle(cell))
            {
                faults.Add(time, $"{bag} drives onto the obstacle at {cell}");
            }

            CheckNotBlocked(bag, cell, time);
            cells.End(bag.CellUse, reached, move);
            bag.CellUse = cells.Begin(cell, touched, bag, move);
            touched = reached;
        }

        Moves.Add(new CountedMove(bag, time, move.Steps, from.X, to.X, !bag.HasBeenStored));
        bag.Steps += move.Steps;
        (Metres, Joules) = (Metres + move.Metres, Joules + move.Joules(layout));
        (bag.Cell, bag.AtRestSince, bag.HasBeenStored) = (to, move.End, bag.HasBeenStored || Plan.IsStorage(to));
    }

    private void Leave(in TraceRecord record, BagVisit bag, double time)
    {
        onGrid.Remove(record.Bag);
        cells.End(bag.CellUse, time, null);
        (bag.Left, bag.Output) = (time, outputs.GetValueOrDefault(record.Port));
        var unloadingFrom = time - layout.UnloadSeconds + Tolerance;
        if (bag.Output?.Cell != bag.Cell)
        {
            faults.Add(time, $"{bag} leaves by {record.Port}, which is not the output at {bag.Cell} where it stands");
        }
        else if (unloadingFrom < bag.AtRestSince)
        {
            faults.Add(time, $"{bag} leaves before it has stood on {record.Port} for {layout.UnloadSeconds} s");
        }

        CheckNotBlocked(bag, bag.Cell, unloadingFrom);
        CheckNotPaused(bag, unloadingFrom);
        LongestLaneStand = Math.Max(LongestLaneStand, unloadingFrom - bag.AtRestSince);
        book.ApplyUpTo(unloadingFrom);
        if (book.Find(record.Request) is not { } debt)
        {
            faults.Add(
                time,
                $"{bag} starts unloading for {(record.Request > 0 ? $"R{record.Request}" : "a request")}, which has not been made"
            );
        }
        else if (book.TryServe(debt, bag, time))
        {
            (bag.Requested, bag.Request) = (debt.Made, record.Request);
            if (unloadingFrom < debt.Opens)
            {
                faults.Add(time, $"{bag} starts unloading before R{record.Request} opens at {debt.Opens:F3}");
            }

            if (book.IsHeldFrom(debt, bag))
            {
                faults.Add(time, $"{bag} is unloaded for R{record.Request} while it is held");
            }

            if (debt.Output.Length > 0 && debt.Output != record.Port)
            {
                faults.Add(time, $"{bag} leaves by {record.Port}, but R{record.Request} names {debt.Output}");
            }
        }
        else
        {
            faults.Add(time, $"{bag} leaves for R{record.Request}, which is not owed it");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckNotBlocked(BagVisit bag, Cell cell, double time)
    {
        if (!blocks.IsEmpty && blocks.BlockedSince(cell, time) is { } since)
        {
            faults.Add(time, $"{bag} uses {cell}, which was blocked at {since:F3}");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckNotPaused(BagVisit bag, double time)
    {
        if (!pauses.IsEmpty && pauses.Broken(bag.Cell, bag.AtRestSince, time) is { } since)
        {
            faults.Add(time, $"{bag} gets a new order on {bag.Cell}, whose area was paused at {since:F3}");
        }
    }

    public void CheckNothingIsLeftUndone()
    {
        foreach (var bag in Bags.Where(bag => bag is { HasEntered: false, NeverEnters: false, Input: not null }))
        {
            faults.Add(double.PositiveInfinity, $"{bag} arrived at {bag.Input!.Id} at {bag.Arrived:F3} and never entered");
        }

        foreach (var fault in Clearings.Select(clearing => clearing.Fault).OfType<string>())
        {
            faults.Add(double.PositiveInfinity, $"{fault}");
        }

        CheckEveryCorrectionIsMade();
        for (var i = 0; i < Debts.Count; i++)
        {
            if (Debts[i].Owed > 0)
            {
                faults.Add(double.PositiveInfinity, $"R{i + 1} of {Debts[i].Made:F3} is still owed {Debts[i].Owed}");
            }
        }
    }
}

/// <summary>
/// What the figures need of a move. <c>IsBeforeStorage</c> says that the bag had yet to rest on a storage cell.
/// </summary>
internal readonly record struct CountedMove(BagVisit Bag, double Start, int Steps, int FromX, int ToX, bool IsBeforeStorage);
