using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Messages;

/// <summary>Something to send to a vehicle, in the version that it speaks.</summary>
internal abstract record Outgoing(FleetVehicle To, string Version);

/// <summary>An order, all of it released.</summary>
internal sealed record OrderMessage(FleetVehicle To, string Version, VehicleOrder Order) : Outgoing(To, Version);

internal sealed record ActionMessage(FleetVehicle To, string Version, InstantAction Action) : Outgoing(To, Version);

/// <summary>Named as the standard's action types are.</summary>
internal enum InstantAction
{
    StateRequest,
    CancelOrder,
    StartCharging,
    StopCharging,
}

/// <summary>A drive along spots, or a pick or a drop on one.</summary>
/// <param name="Id">Also the id of its pick or drop.</param>
/// <param name="Way">From where the vehicle stands.</param>
internal sealed record VehicleOrder(string Id, Spot[] Way)
{
    /// <summary>For a vehicle between nodes: where it is. That stands in for the first spot.</summary>
    public Position? From { get; init; }

    public (string Type, string Bag)? Handling { get; init; }
}
