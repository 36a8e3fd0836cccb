using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;
using Stage = AreaActors.Domain.Protocol.AreaBag.Types.Kind;

namespace AreaActors.Domain.Areas;

/// <summary>
/// Keeps the unreleased plan a little ahead of the floor. Every task follows from the durable state, so dropping the plan and
/// planning again is the one answer to a block, a cancellation, a stalled shuttle and a crash.
/// </summary>
internal sealed class AreaPlanner
{
    private const int BackOffMs = 1000;

    private readonly Area area;
    private readonly AreaState state;
    private readonly AreaPlan plan;
    private readonly Strategy strategy;
    private readonly Rooms rooms;
    private readonly Crossings crossings;
    private readonly Intake intake;
    private readonly Deliveries deliveries;
    private readonly Rescues rescues;
    private bool isDropped = true;
    private bool isStale = true;
    private long pausedUntilMs;

    public AreaPlanner(Area area, Strategy strategy)
    {
        (this.area, state, plan, this.strategy) = (area, area.State, area.Plan, strategy);
        var retrieval = new Retrieval(plan, strategy);
        crossings = new Crossings(area, this, strategy);
        rooms = new Rooms(area, strategy, crossings);
        intake = new Intake(area, this, strategy, crossings);
        deliveries = new Deliveries(area, strategy, retrieval);
        rescues = new Rescues(area, this, deliveries, crossings, retrieval);
    }

    public long WakeAtMs { get; private set; } = Machine.Never;

    public void WakeBy(long timeMs) => WakeAtMs = Math.Min(WakeAtMs, timeMs);

    /// <summary>Something has changed that may allow or call for a new task.</summary>
    public void Reconsider() => isStale = true;

    /// <summary>
    /// Forgets all that is not released. With a back-off, so that an order which the floor refuses is not repeated at once.
    /// </summary>
    public void DropPlan(bool backOff = false)
    {
        plan.Actions.Clear();
        (isDropped, isStale) = (true, true);
        pausedUntilMs = backOff ? area.NowMs + BackOffMs : pausedUntilMs;
    }

    public void Hear(Note note)
    {
        Reconsider();
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.SetBlock:
                rooms.RefuseBlocked();
                DropPlan();
                break;
            case Note.BodyOneofCase.Withdraw:
                DropPlan();
                break;
            case Note.BodyOneofCase.ChangeBag when state.Bags.TryGetValue(note.ChangeBag.Id, out var bag):
                plan.SetDue(bag.Shuttle, bag.DueMs);
                if (bag.Fate == Fate.Unload)
                {
                    DropPlan();
                }

                break;
            case Note.BodyOneofCase.Admit when !isDropped:
                rooms.Close(note.Admit.Id);
                PutOnBoard(state.Bags[note.Admit.Bag.Id]);
                break;
            case Note.BodyOneofCase.DropRoom when !isDropped:
                rooms.Close(note.DropRoom.Id);
                break;
            case Note.BodyOneofCase.RoomRefused
                when state.Outgoing.Find(handOver => handOver.Id == note.RoomRefused.Id) is { } refused:
                Refused(refused);
                break;
        }
    }

    /// <summary>Plans whatever the state now calls for.</summary>
    public void Extend()
    {
        plan.NowMs = area.NowMs;
        if (isStale || area.NowMs >= WakeAtMs)
        {
            WakeAtMs = Machine.Never;
            rooms.RefuseBlocked();
            if (!CanPlan())
            {
                return;
            }

            isStale = false;
            if (isDropped)
            {
                StartAfresh();
            }

            intake.CountQueues();
            deliveries.TakeStock();
            rooms.MakeRooms();
            crossings.UseReadyRooms();
            rescues.UseReadyRooms();
            deliveries.ServeFromLanes();
            intake.ClearLanes();
            intake.LoadQueues();
            deliveries.ServeOutputs();
            intake.ClearLanes();
            rescues.SeeToCutOffBags();
            intake.SendOffWhatHasNoPlace();
            crossings.GiveUpIdleRooms();
            intake.WakeForFreedInputs();
        }

        rooms.AnnounceReady();
    }

    /// <summary>
    /// Ends a hand-over that the neighbour refused, or whose room cannot be reached, unless its crossing is released.
    /// </summary>
    public void Refused(AreaHandOver handOver)
    {
        if (crossings.IsReleased(handOver))
        {
            return;
        }

        if (handOver.IsUsed)
        {
            DropPlan();
        }

        crossings.GiveUp(handOver);
        rooms.OnwardRefused(handOver.Terms);
        intake.Refused(handOver.Terms);
        rescues.Refused(handOver.Terms);
    }

    public void ReadQuotes(Packet packet) => intake.ReadQuotes(packet);

    public Quote Quote()
    {
        var quote = new Quote();
        strategy.Quote(Side.Left, quote.FromLeft);
        strategy.Quote(Side.Right, quote.FromRight);
        return quote;
    }

    /// <summary>What cannot go on, and why.</summary>
    public IEnumerable<string> Waiting() => intake.Waiting().Concat(isDropped ? [] : rescues.Waiting());

    /// <summary>
    /// Until every move of a convoy that stopped short has been reported, it is not known where its shuttles stand. That is worth
    /// a wait.
    /// </summary>
    private bool CanPlan()
    {
        if (area.NowMs < pausedUntilMs)
        {
            WakeBy(pausedUntilMs);
            return false;
        }

        return !isDropped || !state.Orders.Exists(open => open is { Disturbed: true, IsOverdue: false });
    }

    private void StartAfresh()
    {
        isDropped = false;
        var overdue = state.Orders.FindAll(open => open.IsOverdue && open.Bag is not null);
        plan.Reset([.. state.Blocks.Keys.Union(overdue.SelectMany(OwnCellsAhead))]);
        foreach (var bag in state.Bags.Values)
        {
            (bag.Fate, bag.IsLoadPlanned) = (Fate.Stay, false);
            if (bag.Stage is Stage.Loading or Stage.Stored && !overdue.Exists(open => open.Order.Bag == bag.Id))
            {
                PutOnBoard(bag);
            }
        }

        overdue.ForEach(PutOnClosedCell);

        deliveries.Reset();
        rescues.Reset();
        intake.Reset();
        rooms.Reset();
        crossings.Reset();
    }

    private IEnumerable<int> OwnCellsAhead(OpenOrder open) =>
        open.CellsAhead.Where(state.Shape.Grid.Contains).Select(state.Shape.Grid.IndexOf);

    /// <summary>
    /// It is not known where the bag of an overdue order is. On any cell of its way it counts as cut off, so others stand in.
    /// </summary>
    private void PutOnClosedCell(OpenOrder overdue)
    {
        var bag = overdue.Bag!;
        if (bag.Stage != Stage.Unloading && OwnCellsAhead(overdue).FirstOrDefault(plan.Board.IsFree) is > 0 and var cell)
        {
            plan.SetDue(bag.Shuttle, bag.DueMs);
            plan.Board[cell] = bag.Shuttle;
        }
    }

    /// <summary>Puts a bag where it will stand once its released order is over.</summary>
    private void PutOnBoard(AreaBag bag)
    {
        var grid = state.Shape.Grid;
        plan.SetDue(bag.Shuttle, bag.DueMs);
        var order = state.FindOrder(bag.OrderId)?.Order;
        if (order is not null && !grid.Contains(order.To))
        {
            bag.Fate = Fate.Cross;
            return;
        }

        var cell = order is null ? bag.Cell : grid.IndexOf(order.To);
        plan.Board[cell] = plan.Board.IsFree(cell)
            ? bag.Shuttle
            : throw new InvalidOperationException($"Two bags are bound for {grid.CellAt(cell)}.");
    }
}
