using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;

namespace AreaActors.Domain;

/// <summary>
/// Turns planned actions into orders. A cell is given to a shuttle only when it is that shuttle's turn and the floor's own
/// reports show the cell wholly left, or its last shuttle sets off in the same convoy.
/// </summary>
internal sealed class Dispatcher(Area area, AreaPlanner planner)
{
    /// <summary>A shorter part of a straight run is not worth a stop if the rest is about to clear.</summary>
    private const int WorthwhileSteps = 3;

    /// <summary>Keeps an unload from beginning at the same instant as a call, so that a trace shows which came first.</summary>
    private const int UnloadPauseMs = 10;

    /// <summary>An order that has taken this many times as long as it should is no longer just slow.</summary>
    private const int LargestSlowdown = 3;

    private readonly AreaState state = area.State;
    private readonly Grid grid = area.State.Shape.Grid;
    private readonly ActionGraph actions = area.Plan.Actions;
    private List<FloorOrder> release = [];
    private long unloadsFromMs;
    private long unloadWakeAtMs = Machine.Never;
    private long resendAtMs = Machine.Never;

    public long WakeAtMs => Math.Min(unloadWakeAtMs, resendAtMs);

    public bool HasRelease => release.Count > 0;

    public void PauseUnloading() => unloadsFromMs = area.NowMs + UnloadPauseMs;

    /// <returns>Whether the planner may now have more to plan.</returns>
    public bool ReleaseWhatIsReady()
    {
        if (state.Blocks.Count > 0)
        {
            ReleaseBlocks();
        }

        unloadWakeAtMs = Machine.Never;
        var (before, usedPort) = (state.LastOrder, false);
        foreach (var itinerary in actions.Active)
        {
            if (itinerary.Count == 0 || state.BagOn(itinerary.Shuttle) is not { Order: null } bag)
            {
                continue;
            }

            if (itinerary[0] == Itinerary.Unload)
            {
                usedPort |= TryUnload(bag, itinerary);
            }
            else if (IsClearFor(itinerary, itinerary[0]))
            {
                usedPort |= bag.Stage == AreaBag.Types.Kind.Queued;
                Start(bag, itinerary);
            }
        }

        if (state.LastOrder != before)
        {
            actions.DropFinished();
        }

        if (usedPort)
        {
            planner.Reconsider();
        }

        return usedPort;
    }

    /// <summary>Repeats the orders that have been open for a while, and has the plan go round those that the floor stays silent about.</summary>
    public void ChaseUnreported()
    {
        if (area.NowMs < resendAtMs)
        {
            return;
        }

        var unreported = state.Orders.FindAll(open => open.Order.ReleasedMs + area.Settings.ResendMs <= area.NowMs);
        SendAgain(unreported);
        foreach (var open in unreported)
        {
            if (!open.IsOverdue && ++open.Resends >= area.Settings.ResendsUntilOverdue && area.NowMs >= SlowestEndMs(open.Order))
            {
                open.IsOverdue = true;
                planner.DropPlan();
            }
        }
    }

    /// <summary>The floor answers each with its latest report.</summary>
    public void SendAgain(List<OpenOrder> orders)
    {
        var unsent = release.Count > 0 ? release[0].Id : long.MaxValue;
        release.InsertRange(0, orders.Where(open => open.Order.Id < unsent).Select(open => open.Order.ToFloor()));
        resendAtMs = state.Orders.Count > 0 ? area.NextResendMs : Machine.Never;
    }

    public FloorRelease? TakeRelease()
    {
        if (release.Count == 0)
        {
            return null;
        }

        var taken = new FloorRelease(state.Shape.Id, release, state.Orders.Count > 0 ? state.Orders[0].Order.Id : state.LastOrder + 1);
        release = [];
        return taken;
    }

    private long SlowestEndMs(Order order)
    {
        var layout = state.Shape.Layout;
        var seconds = order.Action == Action.Move
            ? new Kinematics(layout, order.From, order.To).Seconds
            : Math.Max(layout.LoadSeconds, layout.UnloadSeconds);
        return order.ReleasedMs + (long)(seconds * 1000 * LargestSlowdown);
    }

    private bool IsClearFor(Itinerary itinerary, int cell) => state.Claims[cell] == 0 && actions.NextInto(cell) == itinerary.Shuttle;

    private void Start(AreaBag bag, Itinerary itinerary)
    {
        if (bag.Stage == AreaBag.Types.Kind.Queued)
        {
            var input = grid.CellAt(itinerary[0]);
            actions.Release(itinerary);
            Release(new Order { Action = Action.Load, Bag = bag.Id, Port = bag.Facts.Input }, input, input);
            return;
        }

        var direction = itinerary[0] - bag.Cell;
        var straight = StraightSteps(bag, itinerary, direction);
        var clear = 1;
        while (clear < straight && IsClearFor(itinerary, itinerary[clear]))
        {
            clear++;
        }

        var waitsForTheRest = clear < straight && clear < WorthwhileSteps
            && actions.NextInto(itinerary[clear]) == bag.Shuttle && IsBeingLeft(itinerary[clear])
            && !state.Shape.InputCells.Contains(bag.Cell);
        if (!waitsForTheRest)
        {
            ReleaseConvoy(bag, itinerary, direction, clear);
        }
    }

    /// <summary>Each follower stands edge to edge with the shuttle ahead and goes no farther, so it can never catch up.</summary>
    private void ReleaseConvoy(AreaBag bag, Itinerary itinerary, int direction, int steps)
    {
        var convoy = state.LastOrder + 1;
        while (true)
        {
            for (var step = 0; step < steps; step++)
            {
                actions.Release(itinerary);
            }

            var vacated = bag.Cell;
            Release(new Order { Action = Action.Move, Bag = bag.Id, Convoy = convoy }, grid.CellAt(vacated), grid.CellAt(vacated + (steps * direction)));
            var next = actions.NextInto(vacated);
            if (next == Board.NoShuttle || state.Claims[vacated] != 1)
            {
                return;
            }

            (bag, itinerary) = (state.BagOn(next), actions.Of(next));
            if (bag is not { Order: null, Stage: AreaBag.Types.Kind.Stored } || bag.Cell != vacated - direction || itinerary[0] != vacated)
            {
                return;
            }

            var most = Math.Min(steps, StraightSteps(bag, itinerary, direction));
            steps = 1;
            while (steps < most && actions.NextInto(itinerary[steps]) == next)
            {
                steps++;
            }
        }
    }

    private static int StraightSteps(AreaBag bag, Itinerary itinerary, int direction)
    {
        var steps = 0;
        while (steps < itinerary.Count && itinerary[steps] == bag.Cell + ((steps + 1) * direction))
        {
            steps++;
        }

        return steps;
    }

    /// <summary>Whether the cell is claimed only by moves under way that end elsewhere.</summary>
    private bool IsBeingLeft(int cell)
    {
        var place = grid.CellAt(cell);
        var passing = 0;
        foreach (var open in state.Orders)
        {
            var order = open.Order;
            var at = order.From.StepsTo(place);
            passing += at >= open.Passed && at < order.Steps && at + place.StepsTo(order.To) == order.Steps ? 1 : 0;
        }

        return passing == state.Claims[cell];
    }

    private bool TryUnload(AreaBag bag, Itinerary itinerary)
    {
        if (area.NowMs < unloadsFromMs)
        {
            unloadWakeAtMs = unloadsFromMs;
            return false;
        }

        if (state.IsHeld(bag.Facts.Flight))
        {
            return false;
        }

        var share = state.Shares.Find(share => bag.Facts.Fetched ? share.Bag == bag.Id : !share.IsFetch && share.Flight == bag.Facts.Flight)
            ?? throw new InvalidOperationException($"Bag {bag.Id} is planned for unloading, but is not owed.");
        var output = Array.IndexOf(state.Shape.OutputCells, bag.Cell);
        var port = state.Shape.Outputs[output];
        actions.Release(itinerary);
        area.Plan.Unloads[output]--;
        Release(new Order { Action = Action.Unload, Bag = bag.Id, Port = port.Id, Request = share.Request }, port.Cell, port.Cell);
        return true;
    }

    /// <summary>A cell promised to a neighbour is blocked on the floor only after that hand-over, whose crossing may be released.</summary>
    private void ReleaseBlocks()
    {
        foreach (var block in state.Blocks.Values)
        {
            var cell = new Cell(block.X, block.Y);
            if (block.Wanted != block.OnFloor && !state.HasBlockOrderOn(cell) && !state.Incoming.Exists(handOver => handOver.Room == cell))
            {
                Release(new Order { Action = block.Wanted ? Action.Block : Action.Unblock }, cell, cell);
            }
        }
    }

    private void Release(Order order, Cell from, Cell to)
    {
        (order.Id, order.X, order.Y, order.ToX, order.ToY, order.ReleasedMs) = (state.LastOrder + 1, from.X, from.Y, to.X, to.Y, area.NowMs);
        area.Record(new Event { Released = order });
        release.Add(order.ToFloor());
        resendAtMs = Math.Min(resendAtMs, area.NextResendMs);
    }
}
