using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Moves;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>
/// Gathers the orders that go to the floor with the next commit, and sends each again until it is reported over.
/// </summary>
internal sealed class Outbox(Machine area, Draft draft)
{
    /// <summary>An order that has taken this many times as long as it should is no longer just slow.</summary>
    private const int LargestSlowdown = 3;

    private readonly AreaState state = draft.State;
    private List<FloorOrder> release = [];
    private (long LastOrder, long TimeMs) takenOver;

    public long ResendAtMs { get; private set; } = Machine.Never;

    public bool HasRelease => release.Count > 0;

    /// <summary>A new owner asks after every open order.</summary>
    public void TakeOver()
    {
        takenOver = (state.LastOrder, area.NowMs);
        SendAgain(state.Orders);
    }

    public void Send(Order order)
    {
        release.Add(order.ToFloor());
        ResendAtMs = Math.Min(ResendAtMs, area.NextResendMs);
    }

    /// <summary>
    /// Repeats the orders that have been open for a while, and has the plan go round those that the floor stays silent about.
    /// </summary>
    public void ChaseUnreported()
    {
        if (area.NowMs < ResendAtMs)
        {
            return;
        }

        var unreported = state.Orders.FindAll(open => ReleasedMs(open.Order) + area.Settings.ResendMs <= area.NowMs);
        SendAgain(unreported);
        foreach (var open in unreported)
        {
            if (
                !draft.Overdue.Contains(open)
                && draft.Overdue.CountResend(open.Order.Id) >= area.Settings.ResendsUntilOverdue
                && area.NowMs >= SlowestEndMs(open.Order)
            )
            {
                draft.Overdue.Add(open.Order.Id);
                draft.Drop();
            }
        }
    }

    /// <summary>The floor answers each with its latest report.</summary>
    private void SendAgain(List<OpenOrder> orders)
    {
        var unsent = release.Count > 0 ? release[0].Id : long.MaxValue;
        release.InsertRange(0, orders.Where(open => open.Order.Id < unsent).Select(open => open.Order.ToFloor()));
        ResendAtMs = state.Orders.Count > 0 ? area.NextResendMs : Machine.Never;
    }

    public FloorRelease? TakeRelease()
    {
        if (release.Count == 0)
        {
            return null;
        }

        var taken = new FloorRelease(state.Shape.Id, release, state.SettledBelow)
        {
            Open = draft.Overdue.Count > 0 ? state.Orders.ConvertAll(open => open.Order.Id) : null,
        };
        release = [];
        return taken;
    }

    /// <summary>An earlier owner's clock may have been ahead.</summary>
    private long ReleasedMs(Order order) =>
        order.Id <= takenOver.LastOrder ? Math.Min(order.ReleasedMs, takenOver.TimeMs) : order.ReleasedMs;

    private long SlowestEndMs(Order order)
    {
        var layout = state.Shape.Layout;
        var seconds =
            order.Action == Action.Move
                ? new Kinematics(layout, order.From, order.To).Seconds
                : Math.Max(layout.LoadSeconds, layout.UnloadSeconds);
        return ReleasedMs(order) + (long)(seconds * 1000 * LargestSlowdown);
    }
}
