using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Areas.Tasks;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>
/// An area's part in a correction: it stops the bag, and keeps the cell. The coordinator's entry is then the instant at which the
/// bag is lifted and put down, so it is never on two cells, nor two bags on one.
/// </summary>
internal sealed class ByHand(Machine area, Draft draft, AreaPlanner planner, Outbox outbox)
{
    private readonly AreaState state = draft.State;

    /// <summary>
    /// Withdraws the unreported order of a bag that the note lifts or removes. It runs before the note is recorded.
    /// </summary>
    public void Prepare(Note note)
    {
        if (note.Lift is { } lift && OrderOf(lift.Id) is { } unreported)
        {
            Withdraw(unreported.Order);
        }
        else if (note.Lock is { Removing.Length: > 0 } flightLock)
        {
            WithdrawLostUnload(OrderOf(flightLock.Removing));
        }
    }

    /// <summary>Tells the coordinator of each bag that has now stopped for a correction.</summary>
    public void ConfirmStops()
    {
        for (var i = 0; i < state.Stopping.Count; i++)
        {
            var bag = state.Stopping[i];
            if (bag.IsStopped)
            {
                continue;
            }

            WithdrawLostUnload(state.FindOrder(bag.OrderId));
            if (state.FindOrder(bag.OrderId) is var open && (open is null || outbox.IsLost(open)))
            {
                draft.Tell(new Note { Stopped = Describe(bag, open?.Order) });
            }
        }
    }

    public void KeepCell(KeepCell kept)
    {
        var conflict = WhoIsInTheWay(kept);
        if (conflict is null)
        {
            draft.Drop();
        }

        var confirmed = new Confirmed
        {
            Ticket = kept.Ticket,
            LastUnloadStartedMs = long.MinValue,
            Conflict = conflict ?? "",
        };
        draft.Tell(new Note { Confirmed = confirmed });
    }

    private Stopped Describe(AreaBag bag, Order? unreported) =>
        new()
        {
            Bag = bag.Id,
            Stop = bag.Facts.Stop,
            IsQueued = bag.Stage == AreaBag.Types.Kind.Queued,
            LostLoad = unreported?.Action == Action.Load ? unreported : null,
            HandOver =
                unreported is null || state.Shape.Grid.Contains(unreported.To) ? 0 : state.HandOvers.Into(unreported.To).Id,
        };

    private string? WhoIsInTheWay(KeepCell kept)
    {
        var (cell, index) = (kept.Cell, state.Shape.Grid.IndexOf(kept.Cell));
        if (state.Orders.Find(open => open.Bag is { } bag && bag.Id != kept.Bag && open.CellsAhead.Contains(cell)) is { } passing)
        {
            return $"Cell {cell} is on the way of bag {passing.Order.Bag}, whose order {passing.Order.Id} is not reported over. "
                + "Pause the area, and try again once it is at rest.";
        }

        var standing = state.KeptCells.Find(other => other.Cell == cell && other.Bag != kept.Bag)?.Bag
            ?? state
                .Bags.Values.TakeWhile(_ => state.Claims[index] > 0)
                .FirstOrDefault(bag => bag.IsAtRest && bag.X == cell.X && bag.Y == cell.Y && bag.Id != kept.Bag)
                ?.Id;
        return standing is not null ? $"Bag {standing} stands on {cell}. If it is not there, relocate or remove it first."
            : state.HandOvers.Incoming.Exists(handOver =>
                handOver.HasLentRoom && handOver.Room == cell && handOver.Id != kept.HandOver
            )
                ? $"Cell {cell} is on the way of a bag from the next area. Pause this area, and try again once it is at rest."
            : null;
    }

    private OpenOrder? OrderOf(string bag) => state.Bags.TryGetValue(bag, out var found) ? state.FindOrder(found.OrderId) : null;

    /// <summary>
    /// Ends a lost unload, since a person who has the bag knows that it did not leave. The coordinator must hear of the failed
    /// unload before it decides on the correction. If it refuses the correction, the bag counts as still on its output.
    /// </summary>
    private void WithdrawLostUnload(OpenOrder? open)
    {
        if (open is { Order.Action: Action.Unload } && outbox.IsLost(open))
        {
            Withdraw(open.Order);
        }
    }

    private void Withdraw(Order order)
    {
        area.Record(new Event { Withdrawn = order.Id });
        outbox.Ended(order);
        if (order.Action == Action.Unload)
        {
            draft.Tell(
                new Note
                {
                    UnloadFailed = new Unloading { Bag = order.Bag, Request = order.Request },
                }
            );
        }
        else if (!state.Shape.Grid.Contains(order.To))
        {
            planner.Sender.CrossingEnded(order, hasCrossed: false);
        }

        draft.Drop();
    }
}
