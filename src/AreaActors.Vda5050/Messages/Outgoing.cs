using System.Text.Json;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Messages;

/// <summary>Something to send to a vehicle.</summary>
internal abstract record Outgoing(FleetVehicle To, Dialect Dialect);

/// <summary>An order, all of it released, for a vehicle that stands at a position.</summary>
internal sealed record OrderMessage(FleetVehicle To, Dialect Dialect, VehicleOrder Order, Position From) : Outgoing(To, Dialect);

internal sealed record ActionMessage(FleetVehicle To, Dialect Dialect, InstantAction Action) : Outgoing(To, Dialect);

/// <summary>Named as the standard's action types are.</summary>
internal enum InstantAction
{
    StateRequest,
    FactsheetRequest,
    CancelOrder,
    StartCharging,
    StopCharging,
}

internal static class InstantActions
{
    public static string ToType(this InstantAction action) => JsonNamingPolicy.CamelCase.ConvertName($"{action}");
}

/// <summary>A drive along spots, or a pick or a drop on one.</summary>
/// <param name="Id">Also the id of its pick or drop.</param>
/// <param name="Way">From a spot that the vehicle covers.</param>
internal sealed record VehicleOrder(string Id, Spot[] Way)
{
    public (string Type, string Bag)? Handling { get; init; }
}
