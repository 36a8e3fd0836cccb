using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.Tasks;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>
/// Says what has gone wrong on the floor and what to do about it. An alarm blocks the cell that it names and the whole way of the
/// order that it names: here at once, and in other areas through the coordinator.
/// </summary>
internal sealed class Alarms(Draft draft, AreaPlanner planner, Switches switches)
{
    private string AreaId => draft.State.Shape.Id;

    public void Stalled(Order order, Report report) =>
        Raise(
            Alarm.Types.Kind.Stall,
            report.Cell,
            order,
            order.Action switch
            {
                Order.Types.Kind.Load =>
                    $"Loading bag {order.Bag} stalled at {order.Port}. Its cell {report.Cell} is blocked: "
                        + "unblock it once the bag is at the head of the queue, or after removing a bag that never came.",
                Order.Types.Kind.Unload =>
                    $"Unloading bag {order.Bag} stalled at {order.Port}. Its cell {report.Cell} is blocked: "
                        + "unblock it once the bag is on its shuttle there, or after removing a bag that has gone.",
                _ =>
                    $"The shuttle of bag {order.Bag} stalled on {report.Cell}. That cell is blocked: "
                        + "unblock it once the shuttle can move, or after removing or relocating the bag.",
            }
        );

    /// <param name="report">What the floor said.</param>
    /// <param name="order">Its order, if that is still open.</param>
    /// <param name="reason">Why the report cannot be true.</param>
    public void Contradicted(Report report, Order? order, string reason)
    {
        var remedy = order is null
            ? "That cell is blocked: check it, and unblock it."
            : $"That cell and those from {order.From} to {order.To} are blocked: "
                + "check them, relocate the bag or report how the order really ended, and unblock them.";
        var text =
            $"The floor reported order {report.Order} of area {AreaId} as {report.Outcome} on {report.Cell}, "
            + $"but {reason}. {remedy}";
        Raise(
            Alarm.Types.Kind.Contradiction,
            report.Cell,
            order,
            text,
            endedOrder: order is null ? Math.Max(0, report.Order) : 0
        );
    }

    /// <summary>Unblocking the cells sends the floor an order for each, which ends a block that only the floor knew of.</summary>
    public void KeepsRefusing(Order order) =>
        Raise(
            Alarm.Types.Kind.Contradiction,
            order.From,
            order,
            $"The floor keeps refusing the orders for bag {order.Bag}, though area {AreaId} knows of no block on their way. "
                + $"The cells from {order.From} to {order.To} are blocked: check them, and unblock them."
        );

    private void Raise(Alarm.Types.Kind cause, Cell cell, Order? order, string text, long endedOrder = 0)
    {
        var alarm = new Alarm
        {
            Cause = cause,
            X = cell.X,
            Y = cell.Y,
            Bag = order?.Bag ?? "",
            Text = text,
            EndedOrder = endedOrder,
        };
        if (cause == Alarm.Types.Kind.Contradiction && order is not null)
        {
            (alarm.Order, alarm.ToX, alarm.ToY) = (order.Id, order.ToX, order.ToY);
        }

        draft.Tell(new Note { Alarm = alarm });
        switches.ListBlocks(cause == Alarm.Types.Kind.Stall ? "A shuttle stalled." : "The floor contradicted the plan.");
        planner.BlocksChanged();
    }
}
