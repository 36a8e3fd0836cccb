using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>Everything that is sent to vehicles. Any of it may be lost, so each is repeated until a state shows its effect.</summary>
internal sealed class Trips(Clock clock, Claims claims, Tracking tracking, string runId)
{
    /// <summary>Marks the orders that the store knows nothing of.</summary>
    private const string OwnPrefix = "own.";

    private const int RepeatMs = 1000;
    private const int FactsheetRequests = 3;

    /// <summary>A vehicle at rest that may hold this many instant actions in its state gets a stay, which clears them.</summary>
    private const int MostActionsKept = 100;

    private long lastOwnOrder;

    /// <summary>For the host to send, and to clear.</summary>
    public List<Outgoing> Outbox { get; } = [];

    public string NextOwnId() => $"{OwnPrefix}{runId}.{++lastOwnOrder}";

    public bool IsReady(Vehicle vehicle) => vehicle.IsAtRest && vehicle.IsSound && clock.NowMs >= vehicle.RetryAtMs;

    /// <summary>Sends the order, or as many of its nodes as the vehicle takes, if that is ready and no other claims any of them.</summary>
    public bool TrySend(Vehicle vehicle, VehicleOrder order)
    {
        var mostNodes = vehicle.Dialect.MostNodes;
        order = order.Way.Length > mostNodes ? order with { Way = order.Way[..mostNodes] } : order;
        if (!IsReady(vehicle) || !MayDrive(vehicle, order))
        {
            return false;
        }

        vehicle.Trip = new Trip(order, vehicle);
        if (vehicle.Trip.LeavesNoSign && vehicle.State.LastAcceptedId.Length == 0)
        {
            // It gets a stay first. Only by forgetting that can it show that it has restarted.
            vehicle.Trip = new Trip(null, vehicle);
            return false;
        }

        vehicle.Told.Remove(InstantAction.StateRequest);
        tracking.Claim(vehicle);
        Send(vehicle, vehicle.Trip, order);
        return true;
    }

    /// <summary>Has a vehicle that stands between nodes drive onto one that it partly covers.</summary>
    public void StepOnto(Vehicle vehicle, Spot spot)
    {
        if (vehicle.Covers.Length > 1 && vehicle.Covers.Contains(spot) && IsReady(vehicle))
        {
            TrySend(vehicle, new VehicleOrder(NextOwnId(), [vehicle.Covers.First(other => other != spot), spot]));
        }
    }

    /// <summary>Sends an instant action, if its time has come and the vehicle takes it. It counts as a try either way.</summary>
    public void Tell(Vehicle vehicle, InstantAction action, int firstGapMs = RepeatMs)
    {
        var told = vehicle.Told.GetValueOrDefault(action);
        if (told.IsDue(clock.NowMs, firstGapMs))
        {
            vehicle.Told[action] = told.After(clock.NowMs);
            if (vehicle.Dialect.Takes(action))
            {
                vehicle.ActionsSinceOrder++;
                Outbox.Add(new ActionMessage(vehicle.Identity, vehicle.Dialect, action));
            }
        }
    }

    /// <summary>Asks a vehicle that has been quiet for longer than it should, and one that has sent no factsheet.</summary>
    public void AskIfQuiet(Vehicle vehicle)
    {
        var mayBeQuietMs = vehicle switch
        {
            { IsInTouch: false } => 0,
            { State.IsManual: true } => Tracking.LongestQuietMs,
            { Trip: { IsEchoed: false, Copies.Count: > 0 } } => RepeatMs,
            { Trip: not null } or { State.IsBusy: true } or { State.IsDriving: true } => 2 * RepeatMs,
            _ => Tracking.LongestQuietMs,
        };
        if (clock.NowMs - Math.Max(vehicle.HeardAtMs, vehicle.Trip?.Copies.LastAtMs ?? 0) >= mayBeQuietMs)
        {
            vehicle.UnansweredSinceMs ??= clock.NowMs;
            Tell(vehicle, InstantAction.StateRequest);
        }

        vehicle.IsInTouch &= clock.NowMs < vehicle.OfflineAtMs;
        if (
            vehicle is { IsInTouch: true, HasFactsheet: false, State.IsManual: false }
            && vehicle.Told.GetValueOrDefault(InstantAction.FactsheetRequest).Count < FactsheetRequests + vehicle.Failures
        )
        {
            Tell(vehicle, InstantAction.FactsheetRequest);
        }
    }

    /// <summary>Repeats an order that a later state does not name, and ends one that must not go on. The vehicle is in touch.</summary>
    public void Chase(Vehicle vehicle)
    {
        if (vehicle.ActionsSinceOrder >= MostActionsKept && IsReady(vehicle))
        {
            vehicle.Trip = new Trip(null, vehicle);
        }

        if (vehicle.Trip is { IsWithdrawn: false } going && MustEnd(vehicle, going))
        {
            going.Withdraw();
        }

        if (vehicle is { Trip: { Rejection: not null } or { IsEchoed: false, Copies.Count: > 1 }, State.IsCharging: true })
        {
            // It may reject every order while it charges, even in a way that does not show, and so could never answer a stay.
            Tell(vehicle, InstantAction.StopCharging);
        }

        if (vehicle.State.IsBusy && MustCancel(vehicle))
        {
            Tell(vehicle, InstantAction.CancelOrder);
        }
        else if (vehicle.Trip is { IsEchoed: false } trip && trip.Copies.IsDue(clock.NowMs, RepeatMs, Repeats.DoublingsOfAnOrder))
        {
            Repeat(vehicle, trip);
        }
    }

    /// <summary>An empty vehicle's order from an earlier run may finish, since its state shows what it claims.</summary>
    private static bool MustCancel(Vehicle vehicle) =>
        vehicle.State is { IsCancelling: false, IsManual: false, StayId: null }
        && (
            vehicle.Trip is { IsEchoed: true } trip
                ? trip.IsWithdrawn
                : vehicle.State.FatalError is not null || !vehicle.State.OrderId.StartsWith(OwnPrefix, StringComparison.Ordinal)
        );

    /// <summary>The vehicle is broken, has left its way, or another has turned up on the nodes that it has yet to reach.</summary>
    private bool MustEnd(Vehicle vehicle, Trip trip)
    {
        var way = trip.Order!.Way;
        foreach (var spot in way.AsSpan(trip.IsEchoed ? Math.Max(0, way.Length - vehicle.State.NodesLeft.Count) : 0))
        {
            if (claims.IsCoveredByAnother(vehicle, spot))
            {
                return true;
            }
        }

        return vehicle.State.FatalError is not null
            || vehicle.IsTurned
            || (trip.BeginsOnANode && vehicle.Covers.AsSpan().ContainsAnyExcept(way));
    }

    private void Repeat(Vehicle vehicle, Trip trip)
    {
        if (!trip.IsWithdrawn)
        {
            // Some vehicles drive an old order again, so one is repeated only after a state that shows no sign of it.
            if (vehicle.HeardAtMs - trip.Copies.LastAtMs >= RepeatMs && vehicle.IsSound && MayDrive(vehicle, trip.Order!))
            {
                Send(vehicle, trip, trip.Order!);
            }
        }
        else if (MayGetAnOrder(vehicle) && vehicle is { Covers.Length: > 0, Dialect.Unfit: null, State.IsManual: false })
        {
            trip.StayId ??= Stay.NextId(vehicle, runId);
            Send(vehicle, trip, new VehicleOrder(trip.StayId, vehicle.Covers[..1]));
        }
    }

    private bool MayGetAnOrder(Vehicle vehicle) => clock.HasLease && clock.NowMs >= vehicle.NextOrderAtMs;

    private bool MayDrive(Vehicle vehicle, VehicleOrder order) =>
        MayGetAnOrder(vehicle)
        && !claims.IsRoamed(order.Way[0].Deck)
        && order.Way.Concat(vehicle.Covers).All(spot => claims.IsFreeFor(vehicle, spot));

    private void Send(Vehicle vehicle, Trip trip, VehicleOrder order)
    {
        (trip.Copies, trip.FirstSentAtMs) = (trip.Copies.After(clock.NowMs), trip.FirstSentAtMs ?? clock.NowMs);

        // The gap is a tenth longer than the vehicle asks, since one order may take longer to arrive than the next.
        (vehicle.NextOrderAtMs, vehicle.ActionsSinceOrder) = (clock.NowMs + (vehicle.Dialect.OrderIntervalMs * 11 / 10), 0);
        Outbox.Add(new OrderMessage(vehicle.Identity, vehicle.Dialect, order, vehicle.State.Position!));
    }
}
