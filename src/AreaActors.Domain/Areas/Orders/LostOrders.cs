using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>
/// Halts an area whose journal has lost entries. The loss shows when the floor knows an order that the journal lacks.
/// </summary>
internal sealed class LostOrders(Machine area, AreaState state)
{
    /// <summary>No store gives an id above this, so such a report is garbled, and shows no loss.</summary>
    public const long HighestId = 1L << 52;

    /// <summary>Far more orders than an area releases in a burst.</summary>
    private const long Margin = 1_000_000;

    /// <summary>Halts unless the area has released an order with this id.</summary>
    public void CheckReported(long order)
    {
        if (order > state.LastOrder && order <= HighestId)
        {
            Halt($"The floor knows order {order} of area {state.Shape.Id}, whose last order is {state.LastOrder}.", order);
        }
    }

    /// <summary>After a restore, the area may already have given the id of the controller's newest order to another.</summary>
    public void CheckSeen(Order seen)
    {
        CheckReported(seen.Id);
        if (seen.Id > state.OrdersSkippedTo && state.FindOrder(seen.Id) is { } open && open.Order.ReleasedMs != seen.ReleasedMs)
        {
            Halt($"The floor knows another order {seen.Id} of area {state.Shape.Id} than the journal has.");
        }
    }

    public void Halt(string evidence, long highestKnown = 0)
    {
        var wasHalted = state.Halt != Protocol.Halt.NotHalted;
        if (!wasHalted || highestKnown > state.LastOrder)
        {
            SkipIds(highestKnown);
        }

        if (!wasHalted)
        {
            var alarm = new Alarm { Cause = Alarm.Types.Kind.JournalWentBack, Text = evidence };
            area.Tell(state.Shape.Index, new Note { Alarm = alarm });
        }
    }

    /// <summary>
    /// A floor never carries out an id twice, so the ids of lost orders must not be used again. An area releases far less than
    /// one order a millisecond, so the floor's time is above every id that it can have given, even after an earlier skip.
    /// </summary>
    public void SkipIds(long highestKnown = 0) =>
        area.Record(new Event { OrdersSkippedTo = Math.Max(Math.Max(state.LastOrder, highestKnown), area.NowMs) + Margin });
}
