using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Planning;
using AreaActors.Planning.Moves;

namespace AreaActors.Histories;

/// <summary>The orders that a journal has released and not ended, with what is known of those that a person's word ends.</summary>
internal sealed class OpenOrders(Layout layout)
{
    private readonly Dictionary<(int Area, long Id), (Order Order, Report? Sign)> open = [];
    private readonly Dictionary<(int Area, string Bag), (Order Order, Report? Sign)> withdrawn = [];

    public void Released(int area, Order order) => open[(area, order.Id)] = (order, null);

    /// <returns>The order, if the report ends it.</returns>
    public Order? Reported(int area, Report report)
    {
        if (!open.Remove((area, report.Order), out var known))
        {
            return null;
        }

        var order = known.Order;
        if (!report.IsFinal)
        {
            open[(area, report.Order)] = (order, report);
            return null;
        }

        // Those ahead in a convoy have gone at least as far.
        for (var id = order.Convoy; id > 0 && id < order.Id && report.Cell != order.From; id++)
        {
            if (open.TryGetValue((area, id), out var ahead) && ahead.Sign is null)
            {
                var sign = report.Clone();
                (sign.X, sign.Y) = ahead.Order.From.Toward(ahead.Order.To, order.From.StepsTo(report.Cell));
                open[(area, id)] = (ahead.Order, sign);
            }
        }

        return order;
    }

    public void Withdrawn(int area, long id)
    {
        if (open.Remove((area, id), out var known) && known.Order.Action != Order.Types.Kind.Unload)
        {
            withdrawn[(area, known.Order.Bag)] = known;
        }
    }

    /// <summary>
    /// What the lifted bag must have done under an order that was never reported over: entered, if it was found on the grid, or
    /// driven, if others were given the cells behind it.
    /// </summary>
    public TraceRecord? Lifted(int area, Lift lift)
    {
        if (!withdrawn.Remove((area, lift.Id), out var known))
        {
            return null;
        }

        var (order, sign) = known;
        if (order.Action == Order.Types.Kind.Load)
        {
            return lift.ForGood ? null : TraceRecord.Enter(order.ReleasedMs, order.Bag, order.Port);
        }

        if (sign is null or { IsFinal: true })
        {
            return sign is null ? null : TraceRecord.Move(sign.StartedMs, order.Bag, order.From, sign.Cell, sign.TimeMs);
        }

        var motion = new Kinematics(layout, order.From, order.To);
        var pace = (sign.TimeMs - sign.StartedMs) / motion.SecondsToCover(order.From.StepsTo(sign.Cell));
        var endMs = sign.StartedMs + (long)Math.Ceiling(motion.Seconds * Math.Max(1000, pace));
        return TraceRecord.Move(sign.StartedMs, order.Bag, order.From, order.To, Math.Min(endMs, lift.TimeMs));
    }
}
