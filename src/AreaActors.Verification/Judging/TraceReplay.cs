using System.Runtime.CompilerServices;
using AreaActors.Planning;
using AreaActors.Verification.Traces;
using AreaActors.Verification.Workloads;
using static AreaActors.Verification.Judging.Verifier;

namespace AreaActors.Verification.Judging;

/// <summary>Follows each bag through a trace in order of time, and notes every rule that it breaks.</summary>
internal sealed class TraceReplay
{
    private readonly Layout layout;
    private readonly FaultLog faults;
    private readonly CellUses cells;
    private readonly BlockedSpells blocks;
    private readonly ServiceBook book;
    private readonly Dictionary<string, Port> outputs;

    // For each bag id, the arrival that its next enter belongs to, and the one that is on the grid.
    private readonly Dictionary<string, BagVisit?> awaited = [];
    private readonly Dictionary<string, BagVisit> onGrid = [];

    public TraceReplay(Layout layout, IReadOnlyList<WorkloadRow> workload, FaultLog faults, int mostMoves)
    {
        (this.layout, this.faults) = (layout, faults);
        Plan = new FloorPlan(layout);
        Moves = new List<CountedMove>(mostMoves);
        cells = new CellUses(Plan, faults);
        blocks = new BlockedSpells(workload);
        book = new ServiceBook(workload, ListArrivals(workload));
        outputs = layout.Outputs.ToDictionary(port => port.Id);
    }

    public FloorPlan Plan { get; }

    public List<BagVisit> Bags { get; } = [];

    public List<CountedMove> Moves { get; }

    public IReadOnlyList<Debt> Debts => book.Debts;

    public double LongestLaneStand { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(IReadOnlyList<TraceRecord> trace, int[] byTime)
    {
        foreach (var index in byTime)
        {
            var record = trace[index];
            var time = Seconds(record.TimeMs);
            if (record.Kind == TraceKind.Enter)
            {
                Enter(record, time);
            }
            else if (!onGrid.TryGetValue(record.Bag, out var bag))
            {
                faults.Add(
                    time,
                    $"bag {record.Bag} {(record.Kind == TraceKind.Move ? "moves" : "leaves")} while it is not in the store"
                );
            }
            else if (record.Kind == TraceKind.Move)
            {
                Move(record, bag, time);
            }
            else
            {
                Leave(record, bag, time);
            }
        }

        cells.CheckRest();
        book.ApplyUpTo(double.PositiveInfinity);
    }

    public List<OpenDebt> OpenDebts() => book.Open();

    private BagVisit?[] ListArrivals(IReadOnlyList<WorkloadRow> workload)
    {
        var inputs = layout.Inputs.ToDictionary(port => port.Id);
        var (latest, lastInQueue) = (new Dictionary<string, BagVisit>(), new Dictionary<string, BagVisit>());
        var bagOfRow = new BagVisit?[workload.Count];
        for (var i = 0; i < bagOfRow.Length; i++)
        {
            var row = workload[i];
            var bag = latest.GetValueOrDefault(row.Bag);
            if (row.Kind == RowKind.Arrive)
            {
                var visit = new BagVisit(row.Bag, Seconds(row.TimeMs), inputs[row.Input])
                {
                    Ahead = lastInQueue.GetValueOrDefault(row.Input),
                };
                bag?.Next = visit;
                awaited.TryAdd(row.Bag, visit);
                Bags.Add(visit);
                bag = latest[row.Bag] = lastInQueue[row.Input] = visit;
            }

            bagOfRow[i] = bag;
        }

        return bagOfRow;
    }

    private void Enter(in TraceRecord record, double time)
    {
        if (awaited.GetValueOrDefault(record.Bag) is not { } bag)
        {
            faults.Add(
                time,
                $"bag {record.Bag} enters {(awaited.ContainsKey(record.Bag) ? "more often than it arrives" : "but is not in the workload")}"
            );
            return;
        }

        if (record.Port != bag.Input.Id || time < bag.Arrived - Tolerance)
        {
            faults.Add(time, $"{bag} enters by {record.Port}, but it arrives at {bag.Input.Id} at {bag.Arrived:F3}");
        }

        if (onGrid.TryGetValue(record.Bag, out var twin))
        {
            faults.Add(time, $"{bag} enters while it is still in the store, on {twin.Cell}");
        }

        if (bag.Ahead is { HasEntered: false } ahead)
        {
            faults.Add(time, $"{bag} passes {ahead} in the queue of {bag.Input.Id}");
        }

        (awaited[record.Bag], onGrid[record.Bag]) = (bag.Next, bag);
        (bag.Entered, bag.Cell, bag.AtRestSince) = (time, bag.Input.Cell, time + layout.LoadSeconds);
        CheckNotBlocked(bag, bag.Cell, time);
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
            bag.Requested = debt.Made;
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

    public void CheckNothingIsLeftUndone()
    {
        foreach (var bag in Bags.Where(bag => !bag.HasEntered))
        {
            faults.Add(double.PositiveInfinity, $"{bag} arrived at {bag.Input.Id} at {bag.Arrived:F3} and never entered");
        }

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
