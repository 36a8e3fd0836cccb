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

        if (!report.IsFinal)
        {
            open[(area, report.Order)] = (known.Order, report);
            return null;
        }

        PassOnToThoseAhead(area, known.Order, report);
        return known.Order;
    }

    public bool HasAnyOf(int area) => open.Keys.Any(key => key.Area == area) || withdrawn.Keys.Any(key => key.Area == area);

    /// <summary>The moves that have left a cell, and were never reported over. Others may have been given the cells behind them.</summary>
    public List<TraceRecord> Assumed()
    {
        foreach (var ((area, _), (order, sign)) in open.Where(each => each.Value.Sign is { IsFinal: false }).ToList())
        {
            PassOnToThoseAhead(area, order, sign!);
        }

        return
        [
            .. open
                .Values.Concat(withdrawn.Values)
                .Where(known => known is { Order.Action: Order.Types.Kind.Move, Sign: not null })
                .Select(known => MoveOf(known.Order, known.Sign!, long.MaxValue)),
        ];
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

        return sign is null ? null : MoveOf(order, sign, lift.TimeMs);
    }

    /// <summary>Those ahead in a convoy have gone at least as far.</summary>
    private void PassOnToThoseAhead(int area, Order order, Report report)
    {
        for (var id = order.Convoy; id > 0 && id < order.Id && report.Cell != order.From; id++)
        {
            if (open.TryGetValue((area, id), out var ahead) && ahead.Sign is null)
            {
                var sign = report.Clone();
                (sign.X, sign.Y) = ahead.Order.From.Toward(ahead.Order.To, order.From.StepsTo(report.Cell));
                open[(area, id)] = (ahead.Order, sign);
            }
        }
    }

    /// <summary>A move that has passed a cell is taken to go on to its end at the same pace.</summary>
    private TraceRecord MoveOf(Order order, Report sign, long latestEndMs)
    {
        if (sign.IsFinal)
        {
            return TraceRecord.Move(sign.StartedMs, order.Bag, order.From, sign.Cell, sign.TimeMs);
        }

        var motion = new Kinematics(layout, order.From, order.To);
        var pace = (sign.TimeMs - sign.StartedMs) / motion.SecondsToCover(order.From.StepsTo(sign.Cell));
        var endMs = sign.StartedMs + (long)Math.Ceiling(motion.Seconds * Math.Max(1000, pace));
        return TraceRecord.Move(sign.StartedMs, order.Bag, order.From, order.To, Math.Min(endMs, latestEndMs));
    }
}
