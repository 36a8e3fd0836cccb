using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Empties;

/// <summary>Starts and stops the charging of vehicles on chargers. One that does not start makes way for the others.</summary>
internal sealed class Charging(Fleet fleet, Clock clock, Trips trips)
{
    /// <summary>How often a vehicle is told to start or to stop before it counts as unable to.</summary>
    public const int Tries = 3;

    private const int FirstGapMs = 5000;
    private const int RestAfterFailureMs = 600_000;

    public bool IsLow(Vehicle vehicle) => vehicle.State.Charge < fleet.LowCharge;

    public bool MayTry(Vehicle vehicle) => !(clock.NowMs - vehicle.ChargeFailure?.AtMs < RestAfterFailureMs);

    /// <summary>Sees to a vehicle that is at rest on a charger. True once it may leave.</summary>
    public bool IsDone(Vehicle vehicle)
    {
        var isFull = vehicle.State.Charge >= fleet.FullCharge;
        if (vehicle.State.IsCharging)
        {
            vehicle.ChargeFailure = null;
            vehicle.Told.Remove(InstantAction.StartCharging);
            if (isFull)
            {
                trips.Tell(vehicle, InstantAction.StopCharging, FirstGapMs);
            }

            return isFull && !vehicle.Dialect.Takes(InstantAction.StopCharging);
        }

        vehicle.Told.Remove(InstantAction.StopCharging);
        if (isFull || !MayTry(vehicle))
        {
            return true;
        }

        var told = vehicle.Told.GetValueOrDefault(InstantAction.StartCharging);
        if (told.Count >= Tries && told.IsDue(clock.NowMs, FirstGapMs))
        {
            vehicle.ChargeFailure = (clock.NowMs, vehicle.State.LastWarning);
            vehicle.Told.Remove(InstantAction.StartCharging);
            return true;
        }

        trips.Tell(vehicle, InstantAction.StartCharging, FirstGapMs);
        return false;
    }
}
