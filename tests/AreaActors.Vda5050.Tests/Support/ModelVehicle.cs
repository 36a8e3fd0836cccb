using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Tests;

/// <summary>
/// A vehicle written from the standard, with its <see cref="Habits"/>. Like some real ones, it also drives an old order again,
/// drives on after a fatal error, and at first repeats the last node of the order before.
/// </summary>
internal sealed partial class ModelVehicle(Site site, string name, Position start, Random random, double metresAStep)
{
    private const int StateEveryMs = 30_000;

    private bool hasNews = true;
    private long toldAtMs;
    private long headerId;

    public string Name => name;

    public Habits Habits { get; set; } = new() { MostNodes = 100 };

    /// <summary>Without its header, its position and its load, which it adds when it sends one.</summary>
    public VehicleState State { get; private set; } = new();

    /// <summary>The bag that it really carries.</summary>
    public string? Bag { get; private set; }

    /// <summary>Where it really is. Null once it is lifted out.</summary>
    public Position? Place { get; private set; } = start;

    public bool IsOnline
    {
        get => field && Place is not null;
        set;
    } = true;

    /// <summary>The reason for which it rejects every order.</summary>
    public string? Rejects { get; set; }

    public bool TakesStaysAnyway { get; set; }

    public bool MissesOrders { get; set; }

    public bool IsObstructed { get; set; }

    public bool FailsToHandle { get; set; }

    /// <summary>The reason for which it cannot start to charge.</summary>
    public string? FailsToCharge { get; set; }

    public bool IsLost
    {
        get;
        set => (field, hasNews) = (value, true);
    }

    /// <summary>The instant actions in its state: all since its last order.</summary>
    public int KeptActions { get; private set; }

    public bool OwesFactsheet { get; set; } = true;

    public bool IsBetweenNodes => site.Covered(Place, 0.05).Length > 1;

    public void Change(Func<VehicleState, VehicleState> change) => (State, hasNews) = (change(State), true);

    public void Hear(Outgoing message)
    {
        if (message is OrderMessage sent && !MissesOrders)
        {
            unread.Enqueue(sent);
        }
        else if (message is ActionMessage { Action: var action })
        {
            KeptActions++;
            Obey(action);
        }
    }

    public void Step(long nowMs)
    {
        if (State.IsCharging)
        {
            Change(state => state with { Charge = Math.Min(100, state.Charge + (10 * metresAStep)) });
        }

        CarryOut(nowMs);
        ReadOrders(nowMs);
    }

    /// <summary>The state that it sends now, if any.</summary>
    public VehicleState? Tell(long nowMs)
    {
        if (!IsOnline || (!hasNews && nowMs - toldAtMs < StateEveryMs))
        {
            return null;
        }

        (hasNews, toldAtMs) = (false, nowMs);
        return State with
        {
            HeaderId = ++headerId,
            Timestamp = DateTimeOffset.UnixEpoch.AddMilliseconds(nowMs),
            IsLoaded = Habits.CannotTellLoad ? null : Bag is not null,
            Position = IsLost ? null : Place! with { X = Place.X + Habits.OffsetMetres, Y = Place.Y + Habits.OffsetMetres },
        };
    }

    public void SetManual(bool isManual)
    {
        DropAllOrders();
        Change(state => state with { IsManual = isManual, OrderId = Habits.ForgetsInManual ? "" : state.OrderId });
    }

    /// <summary>While it is driving, that is no event, and so it sends no state.</summary>
    public void PutOn(Spot spot, double theta = 0)
    {
        driven.Clear();
        (Place, hasNews) = (site.PositionOf(spot) with { Theta = theta }, hasNews || !State.IsDriving);
    }

    public void Nudge(double alongY) => (Place, hasNews) = (Place! with { Y = Place.Y + alongY }, true);

    /// <summary>A person puts a bag on it, or with null takes its bag off.</summary>
    public void SetBag(string? bag)
    {
        driven.Clear();
        (Bag, hasNews) = (bag, hasNews || !Habits.CannotTellLoad);
    }

    public void LiftOut()
    {
        DropAllOrders();
        (Place, Bag) = (null, null);
    }

    /// <summary>It forgets its orders. Its switches, its load and its place stay as they are.</summary>
    public void Restart()
    {
        DropAllOrders();
        (headerId, KeptActions) = (0, 0);
        State = State with { OrderId = "", LastNodeId = "", Handling = Handling.None, Warnings = [], IsCharging = false };
    }

    private void Obey(InstantAction action)
    {
        switch (action)
        {
            case InstantAction.StateRequest:
                hasNews |= !Habits.IgnoresRequests;
                break;
            case InstantAction.FactsheetRequest:
                OwesFactsheet = true;
                break;
            case InstantAction.CancelOrder when !State.IsManual:
                Cancel();
                break;
            case InstantAction.StartCharging when FailsToCharge is { } reason:
                Warn(new Warning("chargingError", reason));
                break;
            case InstantAction.StartCharging or InstantAction.StopCharging when order is null:
                Change(state => state with { IsCharging = action == InstantAction.StartCharging });
                break;
        }
    }

    private void Warn(Warning warning) =>
        Change(state => state with { Warnings = Habits.KeepsOneWarning ? [warning] : [.. state.Warnings, warning] });
}
