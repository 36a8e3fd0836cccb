using AreaActors.Vda5050.Jobs;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Empties;

/// <summary>Chooses where each empty vehicle of one loop goes, so that every gate has a fit one and the low ones are charged.</summary>
internal sealed class Supply(Traffic traffic, Charging charging, Claims claims, Trips trips, Books books, JobList jobs)
{
    private readonly Loop loop = traffic.Loop;

    /// <summary>The idle vehicles at the front of a bay, which <see cref="Place"/> finds for the next <see cref="Refill"/>.</summary>
    private readonly List<Vehicle> waiting = [];

    public Traffic Traffic => traffic;

    /// <summary>The vehicle on a gate, if it may be given a bag.</summary>
    public Vehicle? WaitingOn(Spot gate) =>
        claims.StandingOn(gate) is { } vehicle && IsIdle(vehicle) && !charging.IsLow(vehicle) ? vehicle : null;

    /// <summary>Finds a bay for a vehicle of this deck that is not where it should wait.</summary>
    public void Place(Vehicle vehicle)
    {
        if (!IsIdle(vehicle))
        {
            return;
        }

        if (vehicle.StandsOn is not { } spot)
        {
            vehicle.Covers.Where(loop.Contains).Take(1).ToList().ForEach(onto => trips.StepOnto(vehicle, onto));
            return;
        }

        var bay = loop.BayAt(spot);
        if (bay?.Kind == BayKind.Charger && !charging.IsDone(vehicle))
        {
            return;
        }

        if (bay?.Kind == BayKind.Parking && spot != bay.Spots[^1] && claims.IsFreeFor(vehicle, loop.WayFrom(spot, bay).First()))
        {
            // It moves up, since a gap behind it would be lost.
            traffic.SetGoal(vehicle, bay);
        }
        else if (bay is null ? loop.Contains(spot) : CanLeave(spot, bay))
        {
            foreach (var kind in bay is null || !traffic.IsFull ? KindsFor(vehicle, bay) : [])
            {
                if (NextWithRoom(kind, spot) is { } goal)
                {
                    traffic.SetGoal(vehicle, goal);
                    return;
                }
            }

            if (bay?.Kind is BayKind.Gate or BayKind.Stand or BayKind.Parking)
            {
                waiting.Add(vehicle);
            }
        }
    }

    /// <summary>Calls a vehicle to each gate and stand that lacks one.</summary>
    /// <param name="wanted">The gates at which a bag waits. They come first, and may have the vehicle of a gate where none does.</param>
    public void Refill(IReadOnlySet<Spot> wanted)
    {
        var spare = Spare();
        foreach (var gate in loop.ByKind[BayKind.Gate].OrderBy(gate => !wanted.Contains(gate.Front)))
        {
            Call(spare, gate, wanted);
        }

        // One stand takes no vehicle from another, nor from a gate.
        spare.RemoveAll(vehicle => BayOf(vehicle).Kind is BayKind.Gate or BayKind.Stand);
        foreach (var stand in spare.Count > 0 ? loop.ByKind[BayKind.Stand] : [])
        {
            Call(spare, stand, wanted);
        }
    }

    private static Spot EndOfTrip(Vehicle vehicle) => vehicle.Trip?.Order?.Way[^1] ?? vehicle.Covers[0];

    /// <summary>Sends the nearest spare vehicle to the bay, if that has room.</summary>
    private void Call(List<Vehicle> spare, Bay to, IReadOnlySet<Spot> wanted)
    {
        if (spare.Count == 0 || traffic.RoomIn(to) <= 0)
        {
            return;
        }

        var nearest = spare
            .Where(vehicle =>
                BayOf(vehicle) is not { Kind: BayKind.Gate } gate || (wanted.Contains(to.Front) && !wanted.Contains(gate.Front))
            )
            .MinBy(vehicle => (BayOf(vehicle).Kind == BayKind.Gate, loop.Distance(loop.JoinsAt(EndOfTrip(vehicle)), to.Mouth)));
        if (nearest is not null && (!traffic.IsFull || traffic.GoalOf(nearest) is not null))
        {
            spare.Remove(nearest);
            traffic.SetGoal(nearest, to);
        }
    }

    /// <summary>The fit vehicles at the front of a bay, and those on the road that can still be sent elsewhere.</summary>
    private List<Vehicle> Spare()
    {
        List<Vehicle> spare = [.. waiting.Where(vehicle => !traffic.IsExpecting(BayOf(vehicle)))];
        waiting.Clear();
        foreach (var vehicle in traffic.Travellers)
        {
            if (vehicle.IsSound && BayOf(vehicle).Kind != BayKind.Gate && loop.RoadIndexOf(EndOfTrip(vehicle)) is not null)
            {
                spare.Add(vehicle);
            }
        }

        spare.RemoveAll(charging.IsLow);
        return spare;
    }

    /// <summary>The bay that a spare vehicle is bound for, or stands in.</summary>
    private Bay BayOf(Vehicle vehicle) => traffic.GoalOf(vehicle) ?? loop.BayAt(vehicle.Covers[0])!;

    /// <summary>Whether the spot is the first that is taken in its bay, and nobody is on the way in.</summary>
    private bool CanLeave(Spot spot, Bay bay)
    {
        var depth = 0;
        while (claims.On(bay.Spots[depth]).Count == 0)
        {
            depth++;
        }

        return !traffic.IsExpecting(bay) && claims.StandingOn(bay.Spots[depth])?.StandsOn == spot;
    }

    /// <summary>Where it should rather be, the best first.</summary>
    private BayKind[] KindsFor(Vehicle vehicle, Bay? bay) =>
        (charging.IsLow(vehicle), bay?.Kind) switch
        {
            (true, BayKind.Parking) => charging.MayTry(vehicle) ? [BayKind.Charger] : [],
            (true, _) => charging.MayTry(vehicle) ? [BayKind.Charger, BayKind.Parking] : [BayKind.Parking],
            (false, null or BayKind.Exit or BayKind.Charger) => [BayKind.Parking, BayKind.Stand],
            _ => [],
        };

    private Bay? NextWithRoom(BayKind kind, Spot from) =>
        loop.ByKind[kind]
            .OrderBy(bay => loop.Distance(loop.JoinsAt(from), bay.Mouth))
            .FirstOrDefault(bay => traffic.RoomIn(bay) > 0);

    private bool IsIdle(Vehicle vehicle) =>
        trips.IsReady(vehicle)
        && vehicle.State.IsLoaded != true
        && traffic.GoalOf(vehicle) is null
        && !books.IsBooked(vehicle)
        && jobs.Of(vehicle) is null;
}
