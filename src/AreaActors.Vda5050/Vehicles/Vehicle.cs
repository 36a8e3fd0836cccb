using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>What the bridge knows of one vehicle.</summary>
internal sealed class Vehicle(FleetVehicle identity, string version)
{
    public FleetVehicle Identity => identity;

    public string Name => identity.SerialNumber;

    public string Version { get; set; } = version;

    /// <summary>Its last state, which may be out of date.</summary>
    public VehicleState State { get; set; } = new();

    /// <summary>Whether that state still counts: the vehicle has been in touch ever since.</summary>
    public bool IsInTouch { get; set; }

    /// <summary>A person has said that it is off the floor. That holds until it reports a position.</summary>
    public bool IsWrittenOff { get; set; }

    /// <summary>The spots under it, by its last state. There are none if it did not know.</summary>
    public Spot[] Covers { get; set; } = [];

    /// <summary>The spots that it is on, or may yet drive onto. No other vehicle is sent there.</summary>
    public Spot[] Claims { get; set; } = [];

    /// <summary>The order that it has been sent and has not ended.</summary>
    public Trip? Trip { get; set; }

    /// <summary>Why it did not take its last order, until it takes one.</summary>
    public string? Refusal { get; set; }

    /// <summary>How many orders in a row came to nothing. It gets the next one later each time.</summary>
    public int Failures { get; set; }

    public long RetryAtMs { get; set; }

    public long HeardAtMs { get; set; }

    /// <summary>When it was first asked for a state that has not come.</summary>
    public long? UnansweredSinceMs { get; set; }

    /// <summary>When it was last sent each instant action.</summary>
    public Dictionary<InstantAction, long> ToldAtMs { get; } = [];

    public Spot? StandsOn => Covers is [var only] ? only : null;

    /// <summary>It is known where it is, and that it will stay there.</summary>
    public bool IsAtRest => IsInTouch && Covers.Length > 0 && Trip is null && State is { IsBusy: false, IsManual: false };

    /// <summary>Nothing in its state keeps it from driving.</summary>
    public bool IsSound => IsInTouch && Covers.Length > 0 && State is { IsManual: false, IsHalted: false, FatalError: null };
}

/// <summary>An order on its way to a vehicle, or being carried out.</summary>
internal sealed class Trip(VehicleOrder order, Spot[] beginsOn, bool? beginsLoaded)
{
    public VehicleOrder Order => order;

    public long FirstSentAtMs { get; init; }

    public long SentAtMs { get; set; }

    /// <summary>The vehicle's state has named it, which is the only acknowledgement that there is.</summary>
    public bool IsEchoed { get; set; }

    /// <summary>The vehicle has wholly left every spot of the way before this index.</summary>
    public int Passed { get; set; }

    /// <summary>Whether the vehicle is just as it was before, so that it cannot have carried out any of this.</summary>
    public bool IsUntouchedBy(Vehicle vehicle) =>
        vehicle.Covers.SequenceEqual(beginsOn) && vehicle.State.IsLoaded == beginsLoaded;
}
