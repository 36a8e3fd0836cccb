using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>Everything that is sent to vehicles. Any of it may be lost, so each is repeated until a state shows its effect.</summary>
internal sealed class Trips(Clock clock, Claims claims, Tracking tracking, string runId)
{
    /// <summary>A vehicle that is asked for its state for this long, and gives none, is offline.</summary>
    public const int OfflineAfterMs = 10_000;

    /// <summary>Marks the orders that the store knows nothing of.</summary>
    private const string OwnPrefix = "own.";

    private const int RepeatMs = 1000;

    /// <summary>The standard has a vehicle send its state every 30 s at least.</summary>
    private const int LongestQuietMs = 35_000;

    private long lastOwnOrder;

    /// <summary>For the host to send, and to clear.</summary>
    public List<Outgoing> Outbox { get; } = [];

    public static string? RejectionOf(Vehicle vehicle, Trip trip) =>
        vehicle.State.OrderErrors.Where(error => error.OrderId == trip.Order.Id).Select(error => error.Text).LastOrDefault();

    /// <summary>Some vehicles drive an old order again, so one is repeated only to a vehicle that shows no sign of it.</summary>
    public static bool MayRepeat(Vehicle vehicle, Trip trip) =>
        !trip.IsEchoed && vehicle.IsSound && trip.IsUntouchedBy(vehicle) && RejectionOf(vehicle, trip) is null;

    public string NextOwnId() => $"{OwnPrefix}{runId}.{++lastOwnOrder}";

    public bool IsReady(Vehicle vehicle) => vehicle.IsAtRest && vehicle.IsSound && clock.NowMs >= vehicle.RetryAtMs;

    public bool IsOffline(Vehicle vehicle) => clock.NowMs - vehicle.UnansweredSinceMs >= OfflineAfterMs;

    /// <summary>Sends the order, if the vehicle is ready and no other claims any spot of it. Every order passes here.</summary>
    public bool TrySend(Vehicle vehicle, VehicleOrder order)
    {
        if (
            !clock.HasLease
            || !IsReady(vehicle)
            || !order.Way.Concat(vehicle.Covers).All(spot => claims.IsFreeFor(vehicle, spot))
        )
        {
            return false;
        }

        order = vehicle.StandsOn is null ? order with { From = vehicle.State.Position } : order;
        vehicle.Trip = new Trip(order, vehicle.Covers, vehicle.State.IsLoaded) { FirstSentAtMs = clock.NowMs };
        tracking.Claim(vehicle);
        Send(vehicle, vehicle.Trip);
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

    /// <summary>Sends an instant action, unless it has just been sent.</summary>
    public void Tell(Vehicle vehicle, InstantAction action, int everyMs = RepeatMs)
    {
        if (!vehicle.ToldAtMs.TryGetValue(action, out var toldAtMs) || clock.NowMs - toldAtMs >= everyMs)
        {
            vehicle.ToldAtMs[action] = clock.NowMs;
            Outbox.Add(new ActionMessage(vehicle.Identity, vehicle.Version, action));
        }
    }

    /// <summary>Asks a vehicle that has been quiet for longer than it should.</summary>
    public void AskIfQuiet(Vehicle vehicle)
    {
        var mayBeQuietMs = vehicle switch
        {
            { IsInTouch: false } => 0,
            { Trip.IsEchoed: false } => RepeatMs,
            { Trip: not null } or { State.IsBusy: true } => 2 * RepeatMs,
            _ => LongestQuietMs,
        };
        if (clock.NowMs - Math.Max(vehicle.HeardAtMs, vehicle.Trip?.SentAtMs ?? 0) >= mayBeQuietMs)
        {
            vehicle.UnansweredSinceMs ??= clock.NowMs;
            vehicle.IsInTouch &= !IsOffline(vehicle);
            Tell(vehicle, InstantAction.StateRequest, IsOffline(vehicle) ? OfflineAfterMs : RepeatMs);
        }
    }

    /// <summary>Repeats an order that a later state does not name, and cancels one that must not go on.</summary>
    public void Chase(Vehicle vehicle)
    {
        if (vehicle is { IsInTouch: true, State: { IsBusy: true, IsCancelling: false } } && MustStop(vehicle))
        {
            Tell(vehicle, InstantAction.CancelOrder);
        }
        else if (
            clock.HasLease
            && vehicle.Trip is { } trip
            && vehicle.HeardAtMs - trip.SentAtMs >= RepeatMs
            && MayRepeat(vehicle, trip)
        )
        {
            Send(vehicle, trip);
        }
    }

    /// <summary>An empty vehicle's order from an earlier run may finish, since its state shows what it claims.</summary>
    private static bool MustStop(Vehicle vehicle) =>
        vehicle.State.FatalError is not null
        || (
            vehicle.Trip is { IsEchoed: true, Order: var order }
                ? order.From is null && !vehicle.Covers.All(order.Way.Contains)
                : !vehicle.State.OrderId.StartsWith(OwnPrefix, StringComparison.Ordinal)
        );

    private void Send(Vehicle vehicle, Trip trip)
    {
        trip.SentAtMs = clock.NowMs;
        Outbox.Add(new OrderMessage(vehicle.Identity, vehicle.Version, trip.Order));
    }
}
