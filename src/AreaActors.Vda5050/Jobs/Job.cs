using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;

namespace AreaActors.Vda5050.Jobs;

internal enum JobStage
{
    Waiting,

    /// <summary>A load picks at the gate and an unload drops on the output, so a failure leaves the bag where the store has it.</summary>
    Handling,
    Driving,

    /// <summary>It is reported over, and the store still lists it.</summary>
    Over,
}

/// <summary>An order of the store, for as long as the store lists it.</summary>
internal sealed class Job(Site site, int area, FloorOrder order)
{
    public string Area { get; } = site.Layout.Areas[area].Id;

    public FloorOrder Order => order;

    /// <summary>
    /// Begins the id of each order that a vehicle gets for it, by which a later run knows it again. The time's last
    /// digits keep apart the numbers that a restored store gives out twice.
    /// </summary>
    public string Prefix { get; } = $"{area + 1}.{order.Id}.{order.ReleasedMs % 10_000}.";

    public Spot[] Way { get; } =
        order.Action switch
        {
            FloorAction.Load => [site.Outside(order.From), site.SpotOf(order.From)],
            FloorAction.Unload => [site.SpotOf(order.From), site.Outside(order.From)],
            _ =>
            [
                .. Enumerable
                    .Range(0, order.From.StepsTo(order.To) + 1)
                    .Select(step => site.SpotOf(order.From.Toward(order.To, step))),
            ],
        };

    public JobStage Stage { get; set; }

    /// <summary>Set until it is ruled out that an earlier run of the bridge has given it to a vehicle.</summary>
    public bool MayBeBegun { get; set; }

    /// <summary>Null while an earlier order of its bag is listed.</summary>
    public Booking? Booking { get; set; }

    /// <summary>From its beginning until the store lets it go, its vehicle gets no other work. So a later run can tell how it ended.</summary>
    public Vehicle? Vehicle { get; set; }

    /// <summary>The number of the last order to drive it, or 0. A further one begins where the last broke off.</summary>
    public int Drives { get; set; }

    /// <summary>The index in the way that was last reported as passed.</summary>
    public int Passed { get; set; }

    public bool IsReportedStarted { get; set; }

    /// <summary>On the floor's clock.</summary>
    public long? StartedMs { get; set; }

    public long ListedAtMs { get; init; }

    /// <summary>The id of its pick or drop, which a leading 0 marks.</summary>
    public string HandlingId => $"{Prefix}0{Drives:#}";

    public bool IsNamedBy(Vehicle vehicle) => vehicle.State.OrderId.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>Whether the vehicle is wholly on the part of the way that the store still keeps for it.</summary>
    public bool IsOnTheWay(Vehicle vehicle) => vehicle.Covers.All(spot => Array.IndexOf(Way, spot) >= Passed);
}

/// <summary>The store's word on one bag, and the vehicle that is under it.</summary>
internal sealed class Booking(string bag)
{
    public string Bag => bag;

    /// <summary>Null until it is loaded, or while its area is away.</summary>
    public Cell? Cell { get; set; }

    /// <summary>It is not known to be on its way in. Its vehicle is the one that is to pick it, or that may have.</summary>
    public bool IsQueued { get; set; }

    public Vehicle? Vehicle { get; set; }

    /// <summary>Its vehicle may not be where the store has the bag.</summary>
    public bool IsVehicleAway { get; set; }

    public Job? Job { get; set; }

    /// <summary>It is off its vehicle, which has yet to leave the output.</summary>
    public bool IsDropped => Job is { Stage: JobStage.Driving, Order.Action: FloorAction.Unload };

    /// <summary>The floor's times of its load and its latest order. They show whether a correction is old news.</summary>
    public long LoadedAtMs { get; init; }

    public long OrderedAtMs { get; set; }

    public long? RemovedAtMs { get; set; }
}
