using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>The words for orders that the floor does not report.</summary>
internal static class OrderAlarms
{
    public static string Describe(string area, Order order) =>
        $"Order {order.Id} of area {area}, "
        + order.Action switch
        {
            Action.Load => $"to load bag {order.Bag} at {order.Port}",
            Action.Unload => $"to unload bag {order.Bag} at {order.Port} for R{order.Request}",
            Action.Move => $"to move bag {order.Bag} from {order.From} to {order.To}",
            _ => $"to {(order.Action == Action.Block ? "block" : "unblock")} {order.From}",
        };

    public static Alarm Overdue(string area, Order order)
    {
        var remedy = order.Action switch
        {
            Action.Load => "If the bag never came, remove it. Otherwise have the controller report the order.",
            Action.Unload => "If the bag has left, have the controller report that. Otherwise relocate or remove it.",
            Action.Move => "Find the shuttle. Have the controller report the order, or relocate or remove the bag.",
            _ => "Have the controller report it.",
        };
        var alarm = About(order, Alarm.Types.Kind.Overdue, $"{Describe(area, order)}, is overdue. {remedy}");
        alarm.Order = order.Id;
        return alarm;
    }

    public static Alarm Silent(string area, Order oldest) =>
        About(
            oldest,
            Alarm.Types.Kind.SilentController,
            $"The floor's controller has gone silent. {Describe(area, oldest)}, is the oldest that waits. "
                + "Check that the controller runs and can reach the store."
        );

    private static Alarm About(Order order, Alarm.Types.Kind cause, string text) =>
        new()
        {
            Cause = cause,
            Bag = order.Bag,
            X = order.X,
            Y = order.Y,
            Text = text,
        };
}
