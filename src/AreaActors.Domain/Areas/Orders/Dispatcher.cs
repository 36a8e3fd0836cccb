using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>
/// Releases planned actions as orders. A cell is given to a shuttle only when it has the right of way and the floor's own reports
/// show the cell wholly left, or its last shuttle sets off in the same convoy.
/// </summary>
internal sealed class Dispatcher(Machine area, Draft draft, Outbox outbox)
{
    /// <summary>A shorter part of a straight run is not worth a stop if the rest is about to clear.</summary>
    private const int WorthwhileSteps = 3;

    /// <summary>Keeps an unload from beginning at the same instant as a call, so that a trace shows which came first.</summary>
    private const int UnloadPauseMs = 10;

    private readonly AreaState state = draft.State;
    private readonly Grid grid = draft.State.Shape.Grid;
    private readonly ActionGraph actions = draft.Plan.Actions;
    private long unloadsFromMs;

    public long WakeAtMs { get; private set; } = Machine.Never;

    public void PauseUnloading() => unloadsFromMs = area.NowMs + UnloadPauseMs;

    /// <returns>Whether the planner may now have more to plan.</returns>
    public bool ReleaseWhatIsReady()
    {
        if (state.Blocks.Count > 0)
        {
            ReleaseBlocks();
        }

        WakeAtMs = Machine.Never;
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
            draft.Reconsider();
        }

        return usedPort;
    }

    private bool IsClear(int action) => actions.HasRightOfWay(action) && state.Claims[actions.CellOf(action)] == 0;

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
            && actions.HasRightOfWay(next)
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
            if (
                !state.Shape.Layout.Convoys
                || action == ActionGraph.None
                || state.Claims[vacated] != 1
                || !actions.Due.Contains(action)
            )
            {
                return;
            }

            bag = state.BagOn(actions.ShuttleOf(action));
            if (bag is not { IsAtRest: true, Stage: AreaBag.Types.Kind.Stored } || bag.Cell != vacated - direction)
            {
                return;
            }

            steps = StepsWithRightOfWay(bag, action, direction, most: steps);
        }
    }

    private int StepsWithRightOfWay(AreaBag bag, int action, int direction, int most)
    {
        var steps = 0;
        for (; steps < most && GoesStraightOn(bag, action, steps, direction) && actions.HasRightOfWay(action); steps++)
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
            WakeAtMs = unloadsFromMs;
            return false;
        }

        if (state.IsLocked(bag.Facts.Flight))
        {
            return false;
        }

        var planned = draft.Of(bag).Share!;
        var share = state.Shares.Find(share => !share.Cancelled && share.IsLike(planned) && share.Accepts(bag))
            ?? throw new InvalidOperationException($"Bag {bag.Id} is planned for unloading, but is not owed.");
        if (share.After != 0)
        {
            return false;
        }

        var output = Array.IndexOf(state.Shape.OutputCells, bag.Cell);
        var port = state.Shape.Outputs[output];
        actions.Release(action);
        draft.Plan.Unloads[output]--;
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
    /// Releases the block and unblock orders. The order for a cell that is lent as a room waits until the hand-over has ended,
    /// since the neighbour may have released its crossing.
    /// </summary>
    private void ReleaseBlocks()
    {
        foreach (var block in state.Blocks.Values)
        {
            var cell = new Cell(block.X, block.Y);
            if (
                block.Wanted != block.OnFloor
                && !state.HasBlockOrderOn(cell)
                && !state.HandOvers.Incoming.Exists(handOver => handOver.Room == cell)
            )
            {
                Release(new Order { Action = block.Wanted ? Action.Block : Action.Unblock }, cell, cell);
            }
        }
    }

    private void Release(Order order, Cell from, Cell to)
    {
        (order.Id, order.ReleasedMs) = (state.LastOrder + 1, area.NowMs);
        (order.X, order.Y, order.ToX, order.ToY) = (from.X, from.Y, to.X, to.Y);
        area.Record(new Event { Released = order });
        outbox.Send(order);
    }
}
