using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>Takes in what vehicles say: where each is, how far its trip has got, and so which spots it claims.</summary>
internal sealed class Tracking(Site site, Fleet fleet, Clock clock, Claims claims)
{
    /// <summary>After this long, a message that was sent has arrived or is lost.</summary>
    public const int InFlightMs = 1000;

    private const int LongestRetryMs = 60_000;

    /// <returns>False for a state that is late or repeated, which changes nothing.</returns>
    public bool Hear(Vehicle vehicle, VehicleState state)
    {
        // A vehicle that restarts counts from 0 again, and a clock may be set back, so only both together show an old state.
        // Even that counts once the vehicle has long been asked, and has had nothing newer to give.
        var looksOld = state.HeaderId <= vehicle.State.HeaderId && state.Timestamp <= vehicle.State.Timestamp;
        if (looksOld && !(clock.NowMs - vehicle.UnansweredSinceMs >= 2 * InFlightMs))
        {
            return false;
        }

        (vehicle.State, vehicle.Version, vehicle.IsInTouch) = (state, state.Version, true);
        (vehicle.HeardAtMs, vehicle.UnansweredSinceMs) = (clock.NowMs, null);
        vehicle.Covers = site.Covered(state.Position, fleet.AllowedDeviation);
        vehicle.IsWrittenOff &= vehicle.Covers.Length == 0;
        if (vehicle.Trip is { } trip)
        {
            Follow(vehicle, trip);
        }

        Claim(vehicle);
        return true;
    }

    /// <summary>Whatever the news, only a fresh state says where the vehicle is. It keeps its claims until then.</summary>
    public static void Hear(Vehicle vehicle, Connection connection)
    {
        (vehicle.Version, vehicle.IsInTouch) = (connection.Version, false);
        if (connection.IsOnline)
        {
            vehicle.ToldAtMs.Remove(InstantAction.StateRequest);
        }
    }

    /// <summary>Takes a person's word for where a vehicle is that cannot say so itself: on this spot, or off the floor.</summary>
    public void TakeWord(Vehicle vehicle, Spot? spot)
    {
        if (!vehicle.IsInTouch || vehicle.Covers.Length == 0)
        {
            (vehicle.Trip, vehicle.Covers, vehicle.IsWrittenOff) = (null, [], spot is null);
            claims.Set(vehicle, spot is { } only ? [only] : []);
        }
    }

    /// <summary>A vehicle that does not know where it is gives up no claim.</summary>
    public void Claim(Vehicle vehicle) =>
        claims.Set(
            vehicle,
            [
                .. vehicle.Covers.Length > 0 ? vehicle.Covers : vehicle.Claims,
                .. vehicle.Trip is { } trip
                    ? trip.Order.Way.Skip(trip.Passed)
                    : vehicle.State.NodesLeft.Select(site.FindNode).OfType<Spot>(),
            ]
        );

    private void Follow(Vehicle vehicle, Trip trip)
    {
        var (state, way) = (vehicle.State, trip.Order.Way);
        if (state.OrderId == trip.Order.Id)
        {
            (trip.IsEchoed, vehicle.Refusal) = (true, null);

            // Until the first node is reached, the last node and its number are those of the order before.
            var reached = state.LastNodeSequenceId / 2;
            if (reached > 0 && reached < way.Length && site.NodeId(way[reached]) == state.LastNodeId && vehicle.Covers.Length > 0)
            {
                trip.Passed = Math.Max(trip.Passed, (int)Math.Min(reached, vehicle.Covers.Min(spot => Array.IndexOf(way, spot))));
            }

            if (!state.IsBusy)
            {
                End(vehicle, hasFailed: vehicle.StandsOn != way[^1]);
            }
        }
        else if (trip.IsEchoed)
        {
            // The vehicle has restarted, or a person has cleared its order.
            End(vehicle, hasFailed: true);
        }
        else if (
            clock.NowMs - trip.SentAtMs >= InFlightMs
            && !Trips.MayRepeat(vehicle, trip)
            && state is not { IsHalted: true } and not { IsManual: true }
        )
        {
            // Only now is it sure that no copy of the order will yet be accepted.
            vehicle.Refusal = Trips.RejectionOf(vehicle, trip);
            End(vehicle, hasFailed: true);
        }
    }

    private void End(Vehicle vehicle, bool hasFailed)
    {
        vehicle.Trip = null;
        vehicle.Failures = hasFailed ? vehicle.Failures + 1 : 0;
        vehicle.RetryAtMs = hasFailed ? clock.NowMs + Math.Min(LongestRetryMs, InFlightMs << Math.Min(vehicle.Failures, 10)) : 0;
    }
}
