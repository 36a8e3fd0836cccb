using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>Takes in what vehicles say: where each is, how far its trip has got, and so which spots it claims.</summary>
internal sealed class Tracking(Site site, Fleet fleet, Clock clock, Claims claims)
{
    /// <summary>The longest that a message is expected to take through the broker.</summary>
    public const int InFlightMs = 1000;

    /// <summary>The standard has a vehicle send its state every 30 s at least.</summary>
    public const int LongestQuietMs = 35_000;

    /// <summary>A trouble that may pass by itself becomes an alarm after this long.</summary>
    public const int GraceMs = 10_000;

    private const int FactsheetWaitMs = 3000;

    /// <returns>False for a state that is late or repeated, which changes nothing.</returns>
    public bool Hear(Vehicle vehicle, VehicleState state)
    {
        // A vehicle that restarts counts from 0 again, and a clock may be set back, so only both together show an old state.
        // Even that counts once the vehicle has long been asked, and has had nothing newer to give.
        var (last, wasSound) = (vehicle.State, vehicle.IsSound);
        var looksOld = state.HeaderId <= last.HeaderId && state.Timestamp <= last.Timestamp;
        if (looksOld && !(clock.NowMs - vehicle.UnansweredSinceMs >= 2 * InFlightMs))
        {
            return false;
        }

        (vehicle.State, vehicle.IsInTouch, vehicle.Unreadable) = (Stay.LookBehind(state, last), true, null);
        Locate(vehicle);
        LearnDialect(vehicle, last);
        NoteProgress(vehicle, last, wasSound);
        (vehicle.HeardAtMs, vehicle.UnansweredSinceMs) = (clock.NowMs, null);
        vehicle.OfflineAtMs = clock.NowMs + LongestQuietMs + GraceMs;
        if (vehicle.Trip is { } trip)
        {
            Follow(vehicle, trip, last);
        }

        Claim(vehicle);
        return true;
    }

    public void Hear(Vehicle vehicle, Connection connection)
    {
        var offlineAtMs = vehicle.OfflineAtMs;
        LoseTouch(vehicle);
        vehicle.Dialect = vehicle.Dialect with { Version = connection.Version };
        vehicle.OfflineAtMs = connection.IsOnline ? vehicle.OfflineAtMs : Math.Min(offlineAtMs, clock.NowMs + GraceMs);
    }

    /// <summary>Takes in a factsheet.</summary>
    public static void Hear(Vehicle vehicle, Dialect dialect)
    {
        vehicle.Dialect = dialect with { InstantActionsKey = vehicle.Dialect.InstantActionsKey };
        (vehicle.NextOrderAtMs, vehicle.HasFactsheet) = (vehicle.HasFactsheet ? vehicle.NextOrderAtMs : 0, true);
        if (dialect.Unfit is not null && vehicle.Trip is { IsInherited: true })
        {
            // An earlier run sent it nothing either.
            vehicle.Trip = null;
        }
    }

    /// <summary>States may have been missed, so only a fresh one says where the vehicle is. It keeps its claims until then.</summary>
    public void LoseTouch(Vehicle vehicle)
    {
        (vehicle.IsInTouch, vehicle.UnansweredSinceMs) = (false, null);
        vehicle.OfflineAtMs = clock.NowMs + LongestQuietMs + GraceMs;
        vehicle.Told.Remove(InstantAction.StateRequest);
    }

    /// <summary>Takes a person's word for where a vehicle is that cannot say so itself: on this spot, or off the floor.</summary>
    public void TakeWord(Vehicle vehicle, Spot? spot)
    {
        if (vehicle.IsInTouch && vehicle.Covers.Length > 0)
        {
            return;
        }

        // On the way of its order, the vehicle may still drive the rest. Anywhere else it cannot.
        if (vehicle.Trip is { Order: not null } trip && !(spot is { } known && trip.WayLeft.Contains(known)))
        {
            vehicle.Trip = new Trip(null, vehicle);
        }

        (vehicle.Covers, vehicle.IsWrittenOff) = ([], spot is null);
        claims.Set(vehicle, spot is { } only ? [only, .. vehicle.Trip?.WayLeft ?? []] : []);
        claims.Roaming.Remove(vehicle);
    }

    /// <summary>A vehicle that does not know where it is gives up no claim.</summary>
    public void Claim(Vehicle vehicle) =>
        claims.Set(
            vehicle,
            [
                .. vehicle.Covers.Length > 0 ? vehicle.Covers : vehicle.Claims,
                .. vehicle.Trip?.WayLeft ?? [],
                .. vehicle.Trip is { IsEchoed: true } || vehicle.IsWrittenOff
                    ? []
                    : vehicle.State.NodesLeft.Select(site.FindNode).OfType<Spot>(),
            ]
        );

    /// <summary>The warning that the last state did not have. Older ones stand until an order is accepted.</summary>
    private static Warning? NewWarning(VehicleState state, VehicleState last, Func<Warning, bool> isWanted) =>
        state.Warnings.LastOrDefault(warning =>
            isWanted(warning) && state.Warnings.Count(warning.Equals) > last.Warnings.Count(warning.Equals)
        );

    private void Locate(Vehicle vehicle)
    {
        var state = vehicle.State;
        vehicle.Covers = site.Covered(state.Position, fleet.AllowedDeviation);
        vehicle.IsTurned = vehicle.Covers.Length > 0 && Math.Abs(state.Position!.Turn) > site.MostTurn(fleet.AllowedDeviation);
        vehicle.IsWrittenOff &= vehicle.Covers.Length == 0;
        if (vehicle.Covers.Length > 0 && !state.IsDriving)
        {
            claims.Roaming.Remove(vehicle);
        }
        else if (state.IsManual && !vehicle.IsWrittenOff)
        {
            claims.Roaming.Add(vehicle);
        }
    }

    private void LearnDialect(Vehicle vehicle, VehicleState last)
    {
        var state = vehicle.State;
        if (state.Version != vehicle.Dialect.Version)
        {
            vehicle.Dialect = vehicle.Dialect with { Version = state.Version };
        }

        if (last.Timestamp == default && !vehicle.HasFactsheet)
        {
            vehicle.NextOrderAtMs = clock.NowMs + FactsheetWaitMs;
        }

        // Some vehicles of 2.0 know the list of instant actions only by its name in version 1.
        if (
            state.Warnings.Any(warning => warning is { Type: "validationError", Topic: "instantActions" })
            && state.Version.StartsWith("2.0", StringComparison.Ordinal)
            && vehicle.Dialect.InstantActionsKey != Fleet.OlderActionsKey
        )
        {
            vehicle.Dialect = vehicle.Dialect with { InstantActionsKey = Fleet.OlderActionsKey };
            vehicle.Told.Clear();
        }
    }

    /// <summary>Messages are repeated ever more rarely while nothing changes. A change starts that afresh.</summary>
    private void NoteProgress(Vehicle vehicle, VehicleState last, bool wasSound)
    {
        var state = vehicle.State;
        var hasProgressed =
            (state.OrderId, state.StayId, state.NodesLeft.Count, state.Handling, vehicle.IsSound)
            != (last.OrderId, last.StayId, last.NodesLeft.Count, last.Handling, wasSound);
        if (hasProgressed || clock.NowMs - vehicle.HeardAtMs >= LongestQuietMs)
        {
            vehicle.Told.Remove(InstantAction.StateRequest);
        }

        if (vehicle.IsSound && !wasSound && vehicle.Trip is { Copies.Count: > 1 } trip)
        {
            trip.Copies = trip.Copies with { Count = 1 };
        }

        if (state.IsManual || state.HeaderId < last.HeaderId)
        {
            // A person may have mended it.
            (vehicle.RetryAtMs, vehicle.ChargeFailure) = (Math.Min(vehicle.RetryAtMs, clock.NowMs), null);
        }

        vehicle.ProgressedAtMs = hasProgressed ? clock.NowMs : vehicle.ProgressedAtMs;
    }

    private void Follow(Vehicle vehicle, Trip trip, VehicleState last)
    {
        var state = vehicle.State;
        if (state.StayId is null && trip.Order is { } order && state.OrderId == order.Id)
        {
            FollowEchoed(vehicle, trip, order.Way);
            return;
        }

        // Manual mode clears every order. And an earlier run sent a vehicle that is at work no further order.
        var isAtWork = state.StayId is null && (state.NodesLeft.Count > 0 || state.Handling == Handling.UnderWay);
        if (trip.IsInherited && (state.IsManual || isAtWork))
        {
            vehicle.Trip = null;
            return;
        }

        if (trip.FirstSentAtMs is not null)
        {
            var rejection = NewWarning(state, last, warning => warning.MayReject(trip.Order?.Id, trip.StayId));
            trip.Rejection = rejection?.Text ?? trip.Rejection;
        }

        if (trip.StayId is { } stay && (state.StayId == stay || state.Warnings.Any(warning => warning.OrderId == stay)))
        {
            End(vehicle, trip);
        }
        else if (
            trip is { IsEchoed: true } or { Rejection: not null }
            || state is { IsManual: true } or { FatalError: not null }
            || (vehicle.Covers.Length > 0 && (vehicle.IsTurned || !trip.IsUntouchedBy(vehicle)))
        )
        {
            trip.IsEchoed = false;
            trip.Withdraw();
        }
    }

    private void FollowEchoed(Vehicle vehicle, Trip trip, Spot[] way)
    {
        var state = vehicle.State;
        (trip.IsEchoed, trip.Rejection) = (true, null);

        // Until the first node is reached, the last node and its number are those of the order before.
        var reached = state.LastNodeSequenceId / 2;
        if (reached > 0 && reached < way.Length && site.NodeId(way[reached]) == state.LastNodeId && vehicle.Covers.Length > 0)
        {
            trip.Passed = Math.Max(trip.Passed, (int)Math.Min(reached, vehicle.Covers.Min(spot => Array.IndexOf(way, spot))));
        }

        vehicle.Refusal = null;
        if (state is { IsBusy: false, IsDriving: false })
        {
            End(vehicle, trip);
        }
    }

    private void End(Vehicle vehicle, Trip trip)
    {
        vehicle.Trip = null;
        vehicle.Told.Remove(InstantAction.CancelOrder);
        vehicle.Told.Remove(InstantAction.StopCharging);
        if (trip is { Order: not null } or { IsInherited: false, Rejection: not null })
        {
            var hasFailed = trip.Rejection is not null || vehicle.StandsOn != trip.Order!.Way[^1];
            (vehicle.Refusal, vehicle.Failures) = (trip.Rejection, hasFailed ? vehicle.Failures + 1 : 0);
            var waitMs = InFlightMs << Math.Min(vehicle.Failures, Repeats.DoublingsOfAnOrder);
            vehicle.RetryAtMs = hasFailed ? clock.NowMs + waitMs : 0;
        }
    }
}
