using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Empties;

/// <summary>
/// Drives empty vehicles along one loop, each to the bay that is its goal. It cannot lock up: a vehicle gets a goal only while
/// that bay has room and nobody is leaving it, and at most half of the road is ever taken.
/// </summary>
internal sealed class Traffic(Loop loop, Claims claims, Trips trips)
{
    /// <summary>A longer order would keep others from joining the road for too long.</summary>
    private const int LongestOrder = 16;

    private readonly Dictionary<Vehicle, Bay> goals = [];
    private readonly Dictionary<Bay, int> expected = [];

    public Loop Loop => loop;

    public IEnumerable<Vehicle> Travellers => goals.Keys;

    /// <summary>Set while an empty vehicle may still accept an order from an earlier run, whose way nobody knows.</summary>
    public bool IsClosed { get; set; }

    public bool IsFull => goals.Count >= loop.Road.Length / 2;

    public Bay? GoalOf(Vehicle vehicle) => goals.GetValueOrDefault(vehicle);

    public bool IsExpecting(Bay bay) => expected.GetValueOrDefault(bay) > 0;

    /// <summary>How many more vehicles may be sent to the bay. Below 0, too many are on their way.</summary>
    public int RoomIn(Bay bay)
    {
        var free = 0;
        for (; free < bay.Spots.Length; free++)
        {
            if (
                claims.On(bay.Spots[free]) is { Count: > 0 } claiming
                && claiming.FirstOrDefault(other => GoalOf(other) != bay) is { } staying
            )
            {
                free = GoalOf(staying) is null ? free : 0;
                break;
            }
        }

        return free - expected.GetValueOrDefault(bay);
    }

    public void SetGoal(Vehicle vehicle, Bay? goal)
    {
        if (goals.Remove(vehicle, out var before))
        {
            expected[before]--;
        }

        if (goal is not null)
        {
            (goals[vehicle], expected[goal]) = (goal, expected.GetValueOrDefault(goal) + 1);
        }
    }

    /// <summary>Sends each traveller that is at rest as far as is free. One that cannot drive, or cannot get in, loses its goal.</summary>
    public void Drive()
    {
        if (goals.Count == 0)
        {
            return;
        }

        foreach (var (vehicle, goal) in goals.Where(each => each.Key.Trip is null || !each.Key.IsSound).ToList())
        {
            if (
                !trips.IsReady(vehicle)
                || vehicle.StandsOn is not { } spot
                || spot.Deck != goal.Front.Deck
                || !loop.Contains(spot)
            )
            {
                SetGoal(vehicle, null);
                continue;
            }

            var isInside = loop.BayAt(spot) == goal;
            Spot[] way =
            [
                spot,
                .. loop.WayFrom(spot, goal).Take(LongestOrder).TakeWhile(next => claims.IsFreeFor(vehicle, next)),
            ];
            if (isInside ? way.Length == 1 && !FollowsAnother(spot, goal) : RoomIn(goal) < 0)
            {
                SetGoal(vehicle, null);
            }
            else if (way.Length > 1 && !IsClosed)
            {
                trips.TrySend(vehicle, new VehicleOrder(trips.NextOwnId(), way));
            }
        }
    }

    private bool FollowsAnother(Spot spot, Bay bay) =>
        loop.WayFrom(spot, bay).Take(1).SelectMany(claims.On).Any(ahead => GoalOf(ahead) == bay);
}
