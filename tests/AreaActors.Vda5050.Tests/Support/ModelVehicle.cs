using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Tests;

/// <summary>
/// A vehicle with the worst habits of real ones: it drives an old order again, drives on after a fatal error, stops between
/// nodes when cancelled, and at first repeats the last node of the order before.
/// </summary>
internal sealed class ModelVehicle(Site site, string name, Position start)
{
    private const double MetresAStep = 0.2;
    private const int StepsOfHandling = 10;

    /// <summary>The orders that have had an effect.</summary>
    private readonly HashSet<string> driven = [];
    private VehicleOrder? order;
    private int next;
    private int handled;

    public string Name => name;

    public VehicleState State { get; set; } = new() { Position = start, IsLoaded = false };

    /// <summary>Where it really is. Null once it is lifted out.</summary>
    public Position? Place { get; private set; } = start;

    public bool IsOnline { get; set; } = true;

    public bool RejectsOrders { get; set; }

    public bool FailsToHandle { get; set; }

    public bool HasNews { get; set; } = true;

    /// <summary>Every order that it has begun.</summary>
    public List<VehicleOrder> Begun { get; } = [];

    public bool IsBetweenNodes => site.Covered(Place, 0.05).Length > 1;

    public void Change(Func<VehicleState, VehicleState> change) => (State, HasNews) = (change(State), true);

    public void Hear(Outgoing message)
    {
        HasNews = true;
        switch (message)
        {
            case ActionMessage { Action: InstantAction.CancelOrder }:
                DropOrder();
                break;
            case ActionMessage { Action: InstantAction.StartCharging or InstantAction.StopCharging } told:
                State = State with { IsCharging = told.Action == InstantAction.StartCharging };
                break;
            case OrderMessage { Order: var sent } when sent.Id != State.OrderId:
                Consider(sent);
                break;
        }
    }

    public void Step()
    {
        if (State.IsCharging)
        {
            Change(state => state with { Charge = Math.Min(100, state.Charge + 1) });
        }

        if (order is null || State.IsHalted)
        {
            return;
        }

        if (next < order.Way.Length)
        {
            driven.Add(order.Id);
            Drive(order.Way[next]);
        }
        else if (order.Handling is var (type, _) && ++handled == StepsOfHandling)
        {
            var isDone = !FailsToHandle && State.IsLoaded == (type == "drop");
            driven.UnionWith(isDone ? [order.Id] : []);
            Change(state =>
                state with
                {
                    Handling = isDone ? Handling.Finished : Handling.Failed,
                    IsLoaded = isDone ? type == "pick" : state.IsLoaded,
                }
            );
        }

        order = State.IsBusy ? order : null;
    }

    public void SetManual(bool isManual)
    {
        DropOrder();
        Change(state => state with { IsManual = isManual });
    }

    public void PutOn(Spot spot)
    {
        Place = site.PositionOf(spot);
        Change(state => state with { Position = Place });
    }

    /// <summary>That undoes its last pick.</summary>
    public void TakeLoadOff()
    {
        driven.Remove(Begun.FindLast(each => each.Handling?.Type == "pick")?.Id ?? "");
        Change(state => state with { IsLoaded = false });
    }

    public void LiftOut()
    {
        DropOrder();
        (Place, IsOnline) = (null, false);
    }

    /// <summary>It still knows where it is, and what it carries.</summary>
    public void Restart() =>
        (order, State, HasNews) = (
            null,
            new VehicleState
            {
                Position = Place,
                IsLoaded = State.IsLoaded,
                Charge = State.Charge,
            },
            true
        );

    private void DropOrder() =>
        (order, State) = (
            null,
            State with
            {
                NodesLeft = [],
                Handling = State.Handling == Handling.UnderWay ? Handling.Failed : State.Handling,
            }
        );

    private void Consider(VehicleOrder sent)
    {
        if (
            RejectsOrders
            || State.IsBusy
            || State.IsManual
            || State.IsCharging
            || (sent.From ?? site.PositionOf(sent.Way[0])) != Place
        )
        {
            State = State with { OrderErrors = [(sent.Id, "no route")] };
            return;
        }

        Assert.DoesNotContain(sent.Id, driven);
        Begun.Add(sent);
        (order, next, handled) = (sent, 1, 0);
        State = State with
        {
            OrderId = sent.Id,
            OrderErrors = [],
            NodesLeft = [.. sent.Way.Skip(1).Select(site.NodeId)],
            Handling = sent.Handling is null ? Handling.None : Handling.UnderWay,
        };
    }

    private void Drive(Spot to)
    {
        static double Toward(double from, double goal) =>
            Math.Round(from + Math.Clamp(goal - from, -MetresAStep, MetresAStep), 6);

        var goal = site.PositionOf(to);
        Place = Place! with { X = Toward(Place.X, goal.X), Y = Toward(Place.Y, goal.Y) };
        State = State with { Position = Place };
        if (Place == goal)
        {
            Change(state =>
                state with
                {
                    LastNodeId = site.NodeId(to),
                    LastNodeSequenceId = 2 * next++,
                    NodesLeft = [.. state.NodesLeft.Skip(1)],
                }
            );
        }
    }
}
