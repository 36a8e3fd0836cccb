using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>What the bridge knows of one vehicle.</summary>
internal sealed class Vehicle
{
    public Vehicle(FleetVehicle identity, Dialect dialect)
    {
        (Identity, Dialect) = (identity, dialect);
        Trip = new Trip(null, this) { IsInherited = true };
    }

    public FleetVehicle Identity { get; }

    public string Name => Identity.SerialNumber;

    public Dialect Dialect { get; set; }

    /// <summary>It has sent one, even if that says nothing.</summary>
    public bool HasFactsheet { get; set; }

    /// <summary>Its last state, which may be out of date.</summary>
    public VehicleState State { get; set; } = new();

    /// <summary>Whether that state still counts: the vehicle has been in touch ever since.</summary>
    public bool IsInTouch { get; set; }

    /// <summary>When it will count as offline, unless it sends a state first.</summary>
    public long OfflineAtMs { get; set; }

    /// <summary>What was wrong with its last state, if that could not be read.</summary>
    public string? Unreadable { get; set; }

    /// <summary>A person has said that it is off the floor. That holds until it reports a position.</summary>
    public bool IsWrittenOff { get; set; }

    /// <summary>The spots under it, by its last state. There are none if it did not know.</summary>
    public Spot[] Covers { get; set; } = [];

    /// <summary>It does not face along x, so an order would make it turn through the cells beside it.</summary>
    public bool IsTurned { get; set; }

    /// <summary>The spots that it is on, or may yet drive onto. No other vehicle is sent there.</summary>
    public Spot[] Claims { get; set; } = [];

    public Trip? Trip { get; set; }

    /// <summary>Counts the stays that it was sent, to keep their ids apart.</summary>
    public byte Stays { get; set; }

    /// <summary>Why it did not take its last order, until it takes one.</summary>
    public string? Refusal { get; set; }

    /// <summary>How many orders in a row came to nothing. It gets the next one later each time.</summary>
    public int Failures { get; set; }

    public long RetryAtMs { get; set; }

    /// <summary>Before this it gets no order of any kind: its factsheet is awaited, or asks for a gap between orders.</summary>
    public long NextOrderAtMs { get; set; }

    public long HeardAtMs { get; set; }

    /// <summary>When its state last showed a new order, a node passed, or a change in whether it can drive.</summary>
    public long ProgressedAtMs { get; set; }

    /// <summary>When it was first asked for a state that has not come.</summary>
    public long? UnansweredSinceMs { get; set; }

    /// <summary>The instant actions that it was sent, and that have had no effect yet.</summary>
    public Dictionary<InstantAction, Repeats> Told { get; } = [];

    /// <summary>It may keep each of these in its state until its next order.</summary>
    public int ActionsSinceOrder { get; set; }

    /// <summary>When it last failed to start charging, and why. Null once it charges.</summary>
    public (long AtMs, string? Warning)? ChargeFailure { get; set; }

    public Spot? StandsOn => Covers is [var only] ? only : null;

    /// <summary>It is known where it is, and that it will stay there.</summary>
    public bool IsAtRest =>
        IsInTouch && Covers.Length > 0 && Trip is null && State is { IsBusy: false, IsDriving: false, IsManual: false };

    /// <summary>Nothing in its state or its factsheet keeps it from driving.</summary>
    public bool IsSound =>
        IsInTouch
        && Covers.Length > 0
        && !IsTurned
        && Dialect.Unfit is null
        && State is { IsManual: false, IsHalted: false, FatalError: null };

    public bool IsOffline(Clock clock) => !IsInTouch && clock.NowMs >= OfflineAtMs;
}
