using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Jobs;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Empties;

/// <summary>Chooses where each empty vehicle of one loop goes, so that every gate has a fit one and the low ones are charged.</summary>
internal sealed class Supply(Traffic traffic, Fleet fleet, Claims claims, Trips trips, Books books, JobList jobs)
{
    private const int ChargerRepeatMs = 5000;

    private readonly Loop loop = traffic.Loop;

    public Traffic Traffic => traffic;

    /// <summary>The vehicle on a gate, if it may be given a bag.</summary>
    public Vehicle? WaitingOn(Spot gate) =>
        claims.StandingOn(gate) is { } vehicle && IsIdle(vehicle) && !IsLow(vehicle) ? vehicle : null;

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
        if (bay?.Kind == BayKind.Charger && !IsCharged(vehicle))
        {
            return;
        }

        if (bay?.Kind == BayKind.Parking && spot != bay.Spots[^1] && claims.IsFreeFor(vehicle, loop.WayFrom(spot, bay).First()))
        {
            // It moves up, since a gap behind it would be lost.
            traffic.SetGoal(vehicle, bay);
        }
        else if (bay is null ? loop.Contains(spot) : !traffic.IsFull && CanLeave(spot, bay))
        {
            traffic.SetGoal(
                vehicle,
                KindsFor(vehicle, bay).Select(kind => NextWithRoom(kind, spot)).FirstOrDefault(goal => goal is not null)
            );
        }
    }

    /// <summary>Calls a vehicle to each gate and stand that lacks one.</summary>
    /// <param name="wanted">The gates at which a bag waits. They come first, and may have the vehicle of a gate where none does.</param>
    public void Refill(IReadOnlySet<Spot> wanted)
    {
        List<Vehicle>? spare = null;
        var bays = loop.ByKind[BayKind.Gate].OrderBy(gate => !wanted.Contains(gate.Front)).Concat(loop.ByKind[BayKind.Stand]);
        foreach (var bay in bays.Where(bay => traffic.RoomIn(bay) > 0))
        {
            spare ??= [.. Spare()];
            var nearest = spare
                .Where(vehicle => MayBeCalled(vehicle, bay, wanted))
                .MinBy(vehicle =>
                    (BayOf(vehicle).Kind == BayKind.Gate, loop.Distance(loop.JoinsAt(EndOfTrip(vehicle)), bay.Mouth))
                );
            if (nearest is not null && (!traffic.IsFull || traffic.GoalOf(nearest) is not null))
            {
                spare.Remove(nearest);
                traffic.SetGoal(nearest, bay);
            }
        }
    }

    private static Spot EndOfTrip(Vehicle vehicle) => vehicle.Trip?.Order.Way[^1] ?? vehicle.Covers[0];

    /// <summary>The fit vehicles at the front of a bay, and those on the road that can still be sent elsewhere.</summary>
    private IEnumerable<Vehicle> Spare() =>
        loop
            .Bays.Where(bay => bay.Kind is BayKind.Gate or BayKind.Stand or BayKind.Parking && !traffic.IsExpecting(bay))
            .Select(FirstIn)
            .OfType<Vehicle>()
            .Where(IsIdle)
            .Concat(
                traffic.Travellers.Where(vehicle =>
                    vehicle.IsSound && BayOf(vehicle).Kind != BayKind.Gate && loop.RoadIndexOf(EndOfTrip(vehicle)) is not null
                )
            )
            .Where(vehicle => !IsLow(vehicle));

    private bool MayBeCalled(Vehicle vehicle, Bay to, IReadOnlySet<Spot> wanted) =>
        BayOf(vehicle) switch
        {
            { Kind: BayKind.Gate } gate => wanted.Contains(to.Front) && !wanted.Contains(gate.Front),
            { Kind: BayKind.Stand } => to.Kind == BayKind.Gate,
            _ => true,
        };

    /// <summary>The bay that a spare vehicle is bound for, or stands in.</summary>
    private Bay BayOf(Vehicle vehicle) => traffic.GoalOf(vehicle) ?? loop.BayAt(vehicle.Covers[0])!;

    private Vehicle? FirstIn(Bay bay)
    {
        var depth = Array.FindIndex(bay.Spots, spot => claims.On(spot).Count > 0);
        return depth < 0 ? null : claims.StandingOn(bay.Spots[depth]);
    }

    private bool CanLeave(Spot spot, Bay bay) => !traffic.IsExpecting(bay) && FirstIn(bay)?.StandsOn == spot;

    /// <summary>Where it should rather be, the best first.</summary>
    private BayKind[] KindsFor(Vehicle vehicle, Bay? bay) =>
        (IsLow(vehicle), bay?.Kind) switch
        {
            (true, BayKind.Parking) => [BayKind.Charger],
            (true, _) => [BayKind.Charger, BayKind.Parking],
            (false, null or BayKind.Exit or BayKind.Charger) => [BayKind.Parking, BayKind.Stand],
            _ => [],
        };

    private Bay? NextWithRoom(BayKind kind, Spot from) =>
        loop.ByKind[kind]
            .OrderBy(bay => loop.Distance(loop.JoinsAt(from), bay.Mouth))
            .FirstOrDefault(bay => traffic.RoomIn(bay) > 0);

    /// <summary>Starts or stops the charging of a vehicle on a charger. True once it may leave.</summary>
    private bool IsCharged(Vehicle vehicle)
    {
        var isFull = vehicle.State.Charge >= fleet.FullCharge;
        if (isFull == vehicle.State.IsCharging)
        {
            trips.Tell(vehicle, isFull ? InstantAction.StopCharging : InstantAction.StartCharging, ChargerRepeatMs);
        }

        return isFull && !vehicle.State.IsCharging;
    }

    private bool IsLow(Vehicle vehicle) => vehicle.State.Charge < fleet.LowCharge;

    private bool IsIdle(Vehicle vehicle) =>
        trips.IsReady(vehicle)
        && vehicle.State.IsLoaded != true
        && traffic.GoalOf(vehicle) is null
        && books.Of(vehicle) is null
        && jobs.Of(vehicle) is null;
}
