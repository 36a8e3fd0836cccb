using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Vehicles;

/// <summary>
/// An order that a vehicle may yet carry out. It keeps its spots until the vehicle has named it and ended it, or has answered a
/// <see cref="Stay"/> that followed it. Neither time nor a rejection ends it, since another copy may still be accepted.
/// </summary>
/// <param name="order">Null if it is not known whether there is one.</param>
/// <param name="before">The vehicle as it is before it gets the order.</param>
internal sealed class Trip(VehicleOrder? order, Vehicle before)
{
    private readonly Spot[] beginsOn = before.Covers;
    private readonly bool? beginsLoaded = before.State.IsLoaded;
    private readonly string beginsAfter = before.State.LastAcceptedId;

    public VehicleOrder? Order => order;

    /// <summary>It stands for whatever an earlier run of the bridge may have sent.</summary>
    public bool IsInherited { get; init; }

    public long? FirstSentAtMs { get; set; }

    /// <summary>Of the order, and once that is withdrawn, of the stay.</summary>
    public Repeats Copies { get; set; }

    /// <summary>The vehicle's state names it, which is the only acknowledgement that there is.</summary>
    public bool IsEchoed { get; set; }

    /// <summary>It is not sent again. It is cancelled if the vehicle has it, and else followed by a stay.</summary>
    public bool IsWithdrawn { get; private set; } = order is null;

    public string? StayId { get; set; }

    /// <summary>The vehicle's reason, if it has rejected the order or the stay.</summary>
    public string? Rejection { get; set; }

    /// <summary>The vehicle has wholly left every spot of the way before this index.</summary>
    public int Passed { get; set; }

    /// <summary>The spots that the vehicle has not wholly left.</summary>
    public IEnumerable<Spot> WayLeft => order?.Way.Skip(Passed) ?? [];

    public bool BeginsOnANode => beginsOn.Length == 1;

    public void Withdraw() => (Copies, IsWithdrawn) = (IsWithdrawn ? Copies : default, true);

    /// <summary>Whether the order would change neither the vehicle's place nor the load that it reports.</summary>
    public bool LeavesNoSign => order?.Handling is not null && beginsLoaded is null;

    /// <summary>
    /// Whether the vehicle is just as it was before, so that it cannot have carried out any of this. If the order leaves no sign,
    /// the vehicle must still name the order before. Otherwise it may have carried this one out, and restarted.
    /// </summary>
    public bool IsUntouchedBy(Vehicle vehicle) =>
        vehicle.Covers.SequenceEqual(beginsOn)
        && vehicle.State.IsLoaded == beginsLoaded
        && (!LeavesNoSign || vehicle.State.LastAcceptedId == beginsAfter);
}
