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
internal sealed class Outbox(Machine area, Draft draft, StandingAlarms alarms)
{
    /// <summary>An order that has taken this many times as long as it should counts as late, and not just slow.</summary>
    private const int LargestSlowdown = 3;

    private readonly AreaState state = draft.State;
    private List<FloorOrder> release = [];
    private (long LastOrder, long TimeMs) takenOver;
    private int resendsInSilence;

    public long ResendAtMs { get; private set; } = Machine.Never;

    public bool HasRelease => release.Count > 0;

    /// <summary>After a restart, sends every open order again, so that the floor repeats its reports.</summary>
    public void TakeOver()
    {
        takenOver = (state.LastOrder, area.NowMs);
        state.Alarms.FindAll(alarm => alarm.Cause == Alarm.Types.Kind.Overdue).ForEach(alarm => draft.Overdue.Add(alarm.Order));
        SendAgain(state.Orders);
    }

    /// <summary>Whether a person's word may end the order: it is contradicted or overdue, or would be but for a pause.</summary>
    public bool IsLost(OpenOrder open) => open.Contradicted || draft.Overdue.Contains(open) || (state.IsPaused && IsLate(open));

    /// <summary>Restarts the count toward overdue for every open order. It runs when a pause ends.</summary>
    public void CountAfresh()
    {
        draft.Overdue.CountAfresh();
        resendsInSilence = 0;
    }

    public void HeardFromTheFloor()
    {
        resendsInSilence = 0;
        if (alarms.Has(Alarm.Types.Kind.SilentController))
        {
            alarms.CallOff(static alarm => alarm.Cause == Alarm.Types.Kind.SilentController);
        }
    }

    /// <returns>Whether the order was overdue.</returns>
    public bool Ended(Order order)
    {
        var wasOverdue = draft.Overdue.Remove(order.Id);
        if (state.Alarms.Count > 0)
        {
            CallOffAlarmsOf(order.Id);
        }

        return wasOverdue;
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
        unreported.ForEach(open => draft.Overdue.CountResend(open.Order.Id));
        if (state.IsPaused)
        {
            return;
        }

        resendsInSilence += unreported.Count > 0 ? 1 : 0;
        if (
            resendsInSilence >= area.Settings.ResendsUntilSilent
            && !alarms.Has(Alarm.Types.Kind.SilentController)
            && unreported.Find(open => area.NowMs >= SlowestEndMs(open.Order)) is { } oldest
        )
        {
            alarms.Raise(OrderAlarms.Silent(state.Shape.Id, oldest.Order));
        }

        foreach (var open in unreported.Where(open => !draft.Overdue.Contains(open) && IsLate(open)))
        {
            draft.Overdue.Add(open.Order.Id);
            alarms.Raise(OrderAlarms.Overdue(state.Shape.Id, open.Order));
            draft.Drop();
        }
    }

    private void CallOffAlarmsOf(long order) =>
        alarms.CallOff(alarm =>
            alarm.Cause == Alarm.Types.Kind.Overdue
                ? alarm.Order == order
                : alarm.Cause == Alarm.Types.Kind.SilentController && state.Orders.Count == 0
        );

    private bool IsLate(OpenOrder open) =>
        draft.Overdue.ResendsOf(open.Order.Id) >= area.Settings.ResendsUntilOverdue && area.NowMs >= SlowestEndMs(open.Order);

    /// <summary>Sends orders again. The floor answers each order with its latest report.</summary>
    private void SendAgain(List<OpenOrder> orders)
    {
        var unsent = release.Count > 0 ? release[0].Id : long.MaxValue;
        release.InsertRange(0, orders.Where(open => open.Order.Id < unsent).Select(open => open.Order.ToFloor()));
        ResendAtMs = state.Orders.Count > 0 ? area.NextResendMs : Machine.Never;
    }

    public FloorRelease? TakeRelease()
    {
        if (state.Halt != Halt.NotHalted)
        {
            release.Clear();
        }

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

    /// <summary>
    /// When an order was released, but no later than the restart, since the clock before that may have been ahead.
    /// </summary>
    private long ReleasedMs(Order order) =>
        order.Id <= takenOver.LastOrder ? Math.Min(order.ReleasedMs, takenOver.TimeMs) : order.ReleasedMs;

    private long SlowestEndMs(Order order)
    {
        var layout = state.Shape.Layout;
        var seconds =
            order.Action == Action.Move
                ? new Kinematics(layout, order.From, order.To).Seconds
                : Math.Max(layout.LoadSeconds, layout.UnloadSeconds);
        return ReleasedMs(order) + (long)(seconds * 1000 * LargestSlowdown) + (2 * layout.LatencyMs);
    }
}
