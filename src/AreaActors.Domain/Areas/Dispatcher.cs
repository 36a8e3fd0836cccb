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
        for (var i = 0; i < actions.Due.Count; i++)
        {
            var action = actions.Due[i];
            var isUnload = actions.CellOf(action) == ActionGraph.Unload;
            if (!(isUnload || IsClear(action)) || state.BagOn(actions.ShuttleOf(action)) is not { IsAtRest: true } bag)
            {
                continue;
            }

            if (isUnload)
            {
                usedPort |= TryUnload(bag, action);
            }
            else if (bag.Stage == AreaBag.Types.Kind.Queued)
            {
                Load(bag, action);
                usedPort = true;
            }
            else
            {
                Drive(bag, action);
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

    /// <summary>
    /// Repeats the orders that have been open for a while, and has the plan go round those that the floor stays silent about.
    /// </summary>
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

        var taken = new FloorRelease(state.Shape.Id, release, state.SettledBelow);
        release = [];
        return taken;
    }

    private long SlowestEndMs(Order order)
    {
        var layout = state.Shape.Layout;
        var seconds =
            order.Action == Action.Move
                ? new Kinematics(layout, order.From, order.To).Seconds
                : Math.Max(layout.LoadSeconds, layout.UnloadSeconds);
        return order.ReleasedMs + (long)(seconds * 1000 * LargestSlowdown);
    }

    private bool IsClear(int action) => actions.HasTurn(action) && state.Claims[actions.CellOf(action)] == 0;

    private void Load(AreaBag bag, int action)
    {
        var input = grid.CellAt(actions.CellOf(action));
        actions.Release(action);
        Release(
            new Order
            {
                Action = Action.Load,
                Bag = bag.Id,
                Port = bag.Facts.Input,
            },
            input,
            input
        );
    }

    /// <summary>Sends a shuttle as far straight on as is clear.</summary>
    private void Drive(AreaBag bag, int action)
    {
        var direction = actions.CellOf(action) - bag.Cell;
        var (steps, next) = (1, actions.After(action));
        while (GoesStraightOn(bag, next, steps, direction) && IsClear(next))
        {
            (steps, next) = (steps + 1, actions.After(next));
        }

        var waitsForTheRest =
            steps < WorthwhileSteps
            && GoesStraightOn(bag, next, steps, direction)
            && actions.HasTurn(next)
            && IsBeingLeft(actions.CellOf(next))
            && !state.Shape.InputCells.Contains(bag.Cell);
        if (!waitsForTheRest)
        {
            ReleaseConvoy(bag, action, direction, steps);
        }
    }

    /// <summary>Each follower stands edge to edge with the shuttle ahead and goes no farther, so it can never catch up.</summary>
    private void ReleaseConvoy(AreaBag bag, int action, int direction, int steps)
    {
        var convoy = state.LastOrder + 1;
        while (true)
        {
            var vacated = bag.Cell;
            actions.Release(action, steps);
            Release(
                new Order
                {
                    Action = Action.Move,
                    Bag = bag.Id,
                    Convoy = convoy,
                },
                grid.CellAt(vacated),
                grid.CellAt(vacated + (steps * direction))
            );
            action = actions.NextInto(vacated);
            if (action == ActionGraph.None || state.Claims[vacated] != 1 || !actions.Due.Contains(action))
            {
                return;
            }

            bag = state.BagOn(actions.ShuttleOf(action));
            if (bag is not { IsAtRest: true, Stage: AreaBag.Types.Kind.Stored } || bag.Cell != vacated - direction)
            {
                return;
            }

            steps = StepsInTurn(bag, action, direction, most: steps);
        }
    }

    private int StepsInTurn(AreaBag bag, int action, int direction, int most)
    {
        var steps = 0;
        for (; steps < most && GoesStraightOn(bag, action, steps, direction) && actions.HasTurn(action); steps++)
        {
            action = actions.After(action);
        }

        return steps;
    }

    private bool GoesStraightOn(AreaBag bag, int action, int stepsBefore, int direction) =>
        action != ActionGraph.None && actions.CellOf(action) == bag.Cell + ((stepsBefore + 1) * direction);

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

    private bool TryUnload(AreaBag bag, int action)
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

        var share = state.Shares.Find(share =>
            bag.Facts.Fetched ? share.Bag == bag.Id : !share.IsFetch && share.Flight == bag.Facts.Flight
        ) ?? throw new InvalidOperationException($"Bag {bag.Id} is planned for unloading, but is not owed.");
        var output = Array.IndexOf(state.Shape.OutputCells, bag.Cell);
        var port = state.Shape.Outputs[output];
        actions.Release(action);
        area.Plan.Unloads[output]--;
        Release(
            new Order
            {
                Action = Action.Unload,
                Bag = bag.Id,
                Port = port.Id,
                Request = share.Request,
            },
            port.Cell,
            port.Cell
        );
        return true;
    }

    /// <summary>
    /// A cell promised to a neighbour is blocked on the floor only after that hand-over, whose crossing may be released.
    /// </summary>
    private void ReleaseBlocks()
    {
        foreach (var block in state.Blocks.Values)
        {
            var cell = new Cell(block.X, block.Y);
            if (
                block.Wanted != block.OnFloor
                && !state.HasBlockOrderOn(cell)
                && !state.Incoming.Exists(handOver => handOver.Room == cell)
            )
            {
                Release(new Order { Action = block.Wanted ? Action.Block : Action.Unblock }, cell, cell);
            }
        }
    }

    private void Release(Order order, Cell from, Cell to)
    {
        (order.Id, order.X, order.Y, order.ToX, order.ToY, order.ReleasedMs) = (
            state.LastOrder + 1,
            from.X,
            from.Y,
            to.X,
            to.Y,
            area.NowMs
        );
        area.Record(new Event { Released = order });
        release.Add(order.ToFloor());
        resendAtMs = Math.Min(resendAtMs, area.NextResendMs);
    }
}
