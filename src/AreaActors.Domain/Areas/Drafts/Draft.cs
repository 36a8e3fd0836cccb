using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;
using Stage = AreaActors.Domain.Protocol.AreaBag.Types.Kind;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>What the unreleased plan does with a bag.</summary>
internal enum BagTask : byte
{
    Stay,
    Unload,

    /// <summary>It drives up to a border, and waits there for a room.</summary>
    QueueAtBorder,
    Cross,
}

/// <summary>What the planner has decided about one bag and not released.</summary>
internal record struct BagPlan
{
    public BagTask Task { get; set; }

    /// <summary>The share for which the bag is on its way out.</summary>
    public Share? Share { get; set; }

    public bool IsLoadPlanned { get; set; }

    /// <summary>Whether the strategy has been asked which area should store the bag.</summary>
    public bool IsSideChosen { get; set; }
}

/// <summary>
/// What an area means to do and has not journalled. All of it follows from the <see cref="AreaState"/>, so dropping it and
/// planning again is the one answer to a block, a cancellation, a stalled shuttle and a crash.
/// </summary>
internal sealed class Draft
{
    private const int BackOffMs = 1000;

    private readonly Machine machine;
    private BagPlan[] byShuttle = new BagPlan[64];
    private long pausedUntilMs;

    public Draft(Machine machine, AreaState state)
    {
        (this.machine, State) = (machine, state);
        Waits = new Waits(state.Shape.Layout, machine.Settings);
        Plan = new AreaPlan(state.Shape);
        Cleared = new ClearedLanes(this);
        Strategy = machine.Settings.Strategy.CreateFor(Plan);
        Retrieval = new Retrieval(Plan, Strategy);
    }

    public AreaState State { get; }

    public AreaPlan Plan { get; }

    public Strategy Strategy { get; }

    public Retrieval Retrieval { get; }

    public OverdueOrders Overdue { get; } = new();

    public ClearedLanes Cleared { get; }

    public Rooms Rooms { get; } = new();

    public Waits Waits { get; }

    /// <summary>
    /// The wanted bags that have just come over a border or stood in line at one. The next round sends them on first.
    /// </summary>
    public List<AreaBag> OnTheMove { get; } = [];

    /// <summary>Flights that have been locked for so long that the plan leaves them out.</summary>
    public HashSet<string> SetAsideFlights { get; } = [];

    public MachineSettings Settings => machine.Settings;

    /// <summary>How often the plan has been dropped.</summary>
    public int Drops { get; private set; }

    public long NowMs => machine.NowMs;

    public long WakeAtMs { get; private set; } = Machine.Never;

    /// <summary>Whether the board is out of date, and must be laid out again before anything is planned.</summary>
    public bool IsDropped { get; private set; } = true;

    public bool IsStale { get; private set; } = true;

    public bool MustDrop { get; private set; }

    public ref BagPlan Of(AreaBag bag)
    {
        if (bag.Shuttle >= byShuttle.Length)
        {
            Array.Resize(ref byShuttle, bag.Shuttle * 2);
        }

        return ref byShuttle[bag.Shuttle];
    }

    /// <summary>The cell on which the plan leaves a bag, or -1.</summary>
    public int CellOf(AreaBag bag) => Plan.Board.CellOf(bag.Shuttle);

    /// <summary>Journals a note for the coordinator. Unlike the rest of the draft, that is final.</summary>
    public void Tell(Note note) => machine.Tell(State.Shape.Index, note);

    public void WakeBy(long timeMs) => WakeAtMs = Math.Min(WakeAtMs, timeMs);

    /// <summary>Something has changed that may allow or call for a new task.</summary>
    public void Reconsider() => IsStale = true;

    /// <param name="backOff">Whether to wait a moment, so that an order which the floor refuses is not repeated at once.</param>
    public void Drop(bool backOff = false)
    {
        Plan.Actions.Clear();
        (IsDropped, IsStale, MustDrop, Drops) = (true, true, false, Drops + 1);
        pausedUntilMs = backOff ? NowMs + BackOffMs : pausedUntilMs;
    }

    /// <summary>
    /// Drops the plan when this round ends. A task cannot drop it at once, since the round's later tasks still use it.
    /// </summary>
    public void DropAfterThisRound() => MustDrop = IsStale = true;

    /// <summary>
    /// Begins a round of planning, unless it must wait: for a back-off, or for the rest of a convoy that stopped short, since
    /// it is not yet known where those shuttles stand.
    /// </summary>
    public bool TryBeginRound()
    {
        WakeAtMs = NowMs < pausedUntilMs ? pausedUntilMs : Machine.Never;
        IsStale = NowMs < pausedUntilMs || (IsDropped && State.Orders.Exists(open => open.Disturbed && !Overdue.Contains(open)));
        return !IsStale;
    }

    /// <summary>Lays out the board as the floor will be once the released orders are over.</summary>
    public void StartAfresh()
    {
        IsDropped = false;
        var overdue = State.Orders.FindAll(open => Overdue.Contains(open) && open.Bag is not null);
        var overdueRooms = State.HandOvers.Incoming.Where(handOver => Rooms.IsOverdue(handOver.Id));
        Plan.Reset([
            .. State
                .Blocks.Keys.Union(overdue.SelectMany(OwnCellsAhead))
                .Union(overdueRooms.Select(handOver => State.Shape.Grid.IndexOf(handOver.Room)))
                .Union(CellsInPeoplesHands().Where(State.Shape.Grid.Contains).Select(State.Shape.Grid.IndexOf)),
        ]);
        foreach (var bag in State.Bags.Values)
        {
            if (Of(bag).Task == BagTask.QueueAtBorder)
            {
                OnTheMove.Add(bag);
            }

            Of(bag) = new BagPlan { IsSideChosen = Of(bag).IsSideChosen };
            if (bag.Stage is Stage.Loading or Stage.Stored && !overdue.Exists(open => open.Order.Bag == bag.Id))
            {
                PutOnBoard(bag);
            }
        }

        overdue.ForEach(PutOnClosedCell);
    }

    public void CountSpaceAndQueues()
    {
        Cleared.Reckon();
        (Plan.Space, Plan.Queued) = (State.Shape.Capacity - State.OnGrid - Rooms.Count, 0);
        Plan.RoomsAsked = State.HandOvers.Incoming.Count;
        foreach (var queue in State.Queues)
        {
            for (var place = 0; place < queue.Count && Of(queue[place]).IsLoadPlanned; place++)
            {
                Plan.Space--;
            }

            Plan.Queued = Math.Max(Plan.Queued, queue.Count);
        }

        foreach (var cell in Plan.OutOfUse)
        {
            Plan.Space -= State.Shape.Grid.IsStorage(cell) && Plan.Board.IsFree(cell) && !Rooms.Covers(cell) ? 1 : 0;
        }
    }

    /// <summary>Puts a bag where it will stand once its released order is over.</summary>
    public void PutOnBoard(AreaBag bag)
    {
        var grid = State.Shape.Grid;
        Plan.SetDue(bag.Shuttle, bag.DueMs);
        var order = State.FindOrder(bag.OrderId)?.Order;
        if (order is not null && !grid.Contains(order.To))
        {
            Of(bag).Task = BagTask.Cross;
            return;
        }

        var cell = order is null ? bag.Cell : grid.IndexOf(order.To);
        Plan.Board[cell] = Plan.Board.IsFree(cell)
            ? bag.Shuttle
            : throw new InvalidOperationException($"Two bags are bound for {grid.CellAt(cell)}.");
    }

    /// <summary>Where each bag that is being corrected comes to rest, and where it has been put.</summary>
    private IEnumerable<Cell> CellsInPeoplesHands() =>
        State
            .Stopping.Where(bag => bag.Stage is Stage.Loading or Stage.Stored)
            .Select(bag => State.FindOrder(bag.OrderId)?.Order.To ?? new Cell(bag.X, bag.Y))
            .Concat(State.KeptCells.Select(kept => kept.Cell));

    private IEnumerable<int> OwnCellsAhead(OpenOrder open) =>
        open.CellsAhead.Where(State.Shape.Grid.Contains).Select(State.Shape.Grid.IndexOf);

    /// <summary>
    /// It is not known where the bag of an overdue order is. The plan puts the bag on a closed cell of the order's way, so that
    /// other bags stand in for it.
    /// </summary>
    private void PutOnClosedCell(OpenOrder overdue)
    {
        var bag = overdue.Bag!;
        if (bag.Stage != Stage.Unloading && OwnCellsAhead(overdue).FirstOrDefault(Plan.Board.IsFree) is > 0 and var cell)
        {
            Plan.SetDue(bag.Shuttle, bag.DueMs);
            Plan.Board[cell] = bag.Shuttle;
        }
    }
}
