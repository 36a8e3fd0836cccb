using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Tests;

// How it takes and carries out orders.
internal sealed partial class ModelVehicle
{
    private const int HandlingMs = 1000;

    private readonly Queue<OrderMessage> unread = [];

    /// <summary>The orders that have had an effect, and where each began. A person can undo that, and a new run may then send it anew.</summary>
    private readonly HashSet<(string Id, Position From)> driven = [];
    private readonly HashSet<VehicleOrder> everDriven = new(ReferenceEqualityComparer.Instance);
    private (string Id, Position From) current;
    private VehicleOrder? order;
    private int next;
    private long handledAtMs;
    private long? readsAtMs;

    /// <summary>Every order that it has begun, but for stays.</summary>
    public List<VehicleOrder> Begun { get; } = [];

    /// <summary>The bags that it has dropped.</summary>
    public List<string> Dropped { get; } = [];

    /// <summary>The spots that it may drive onto without a further message.</summary>
    public IEnumerable<Spot> Ahead => unread.SelectMany(message => message.Order.Way).Concat(order?.Way.Skip(next - 1) ?? []);

    private void ReadOrders(long nowMs)
    {
        while (unread.Count > 0 && !(Habits.PutsOrdersOff && (State.IsHalted || IsLost)))
        {
            readsAtMs ??= nowMs + (random.Next(3) == 0 ? random.Next(Habits.AcceptMs) : 0);
            if (nowMs < readsAtMs)
            {
                return;
            }

            readsAtMs = null;
            Consider(unread.Dequeue(), nowMs);
        }
    }

    private void Consider(OrderMessage message, long nowMs)
    {
        var (sent, from) = (message.Order, message.From);
        if (sent.Id == State.OrderId)
        {
            return;
        }

        var isStay = sent is { Way.Length: 1, Handling: null };
        var reason =
            Rejects is { } given && !(isStay && TakesStaysAnyway) ? given
            : State is { IsBusy: true } or { IsManual: true } or { IsCharging: true } or { IsHalted: true } ? "not now"
            : IsLost || double.Hypot(from.X - Place!.X, from.Y - Place.Y) > 0.1 ? "too far"
            : sent.Way.Length > Habits.MostNodes ? "too long"
            : null;
        if (reason is not null)
        {
            var (id, topic) = (Habits.Reference == "orderId" ? sent.Id : null, Habits.Reference == "topic" ? "order" : null);
            Warn(new Warning("orderError", reason, id, topic));
            return;
        }

        Assert.False(Place!.Theta != 0 && sent.Way.Length > 1, $"{name} turns on the spot for {sent.Id}.");
        Assert.False(driven.Contains((sent.Id, Place)) || everDriven.Contains(sent), $"{name} carries out {sent.Id} twice.");
        Begun.AddRange(isStay ? [] : [sent]);
        (order, current, next, handledAtMs, KeptActions) = (isStay ? null : sent, (sent.Id, Place), 1, nowMs + HandlingMs, 0);
        Change(state =>
            state with
            {
                OrderId = sent.Id,
                Warnings = [],
                NodesLeft = [.. sent.Way.Skip(1).Select(site.NodeId)],
                Handling = sent.Handling is null ? Handling.None : Handling.UnderWay,
                IsDriving = sent.Way.Length > 1,
            }
        );
    }

    private void CarryOut(long nowMs)
    {
        if (order is null || State.IsHalted || IsObstructed)
        {
            return;
        }

        if (next < order.Way.Length)
        {
            NoteEffect();
            Drive(order.Way[next]);
        }
        else if (order.Handling is var (type, bag) && nowMs >= handledAtMs)
        {
            Handle(bag, isPick: type == "pick");
        }
        else if (State.IsDriving)
        {
            Change(state => state with { IsDriving = false });
        }

        order = State.IsBusy || State.IsDriving ? order : null;
    }

    private void Handle(string bag, bool isPick)
    {
        var isDone = !FailsToHandle && (Bag is null) == isPick;
        if (isDone)
        {
            Assert.True(isPick || Bag == bag, $"{name} drops {Bag} as {bag}.");
            NoteEffect();
            Dropped.AddRange(isPick ? [] : [bag]);
            Bag = isPick ? bag : null;
        }

        Change(state => state with { Handling = isDone ? Handling.Finished : Handling.Failed });
    }

    private void NoteEffect()
    {
        driven.Add(current);
        everDriven.Add(order!);
    }

    private void Drive(Spot to)
    {
        double Toward(double from, double goal) => Math.Round(from + Math.Clamp(goal - from, -metresAStep, metresAStep), 6);

        var goal = site.PositionOf(to);
        Place = Place! with { X = Toward(Place.X, goal.X), Y = Toward(Place.Y, goal.Y) };
        if (Place == goal)
        {
            Change(state =>
                state with
                {
                    LastNodeId = site.NodeId(to),
                    LastNodeSequenceId = 2 * next++,
                    NodesLeft = [.. state.NodesLeft.Skip(1)],
                    IsDriving = state.NodesLeft.Count > 1 || Habits.BrakesLate,
                }
            );
        }
    }

    private void Cancel()
    {
        if (Habits.StopsOnlyOnNodes && order is not null && next < order.Way.Length)
        {
            order = order with { Way = order.Way[..(next + 1)] };
            Change(state => state with { NodesLeft = [state.NodesLeft[0]] });
        }
        else
        {
            DropOrder();
        }
    }

    private void DropOrder()
    {
        order = null;
        Change(state =>
            state with
            {
                NodesLeft = [],
                IsDriving = false,
                Handling = state.Handling == Handling.UnderWay ? Handling.Failed : state.Handling,
            }
        );
    }

    private void DropAllOrders()
    {
        unread.Clear();
        readsAtMs = null;
        DropOrder();
    }
}
