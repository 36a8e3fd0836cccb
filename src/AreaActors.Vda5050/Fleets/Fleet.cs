using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Fleets;

/// <summary>What a fleet file says.</summary>
internal sealed record Fleet
{
    public const int MostVehicles = 100_000;
    public const int MostParkingDepth = 1000;

    public static IReadOnlyList<string> Versions { get; } = ["2.0.0", "2.1.0"];

    /// <summary>The first part of every topic.</summary>
    public string InterfaceName { get; init; } = "uagv";

    /// <summary>The version in which a vehicle is spoken to until it has named its own.</summary>
    public string Version { get; init; } = Versions[0];

    /// <summary>How far from a node a vehicle may be, in metres, and still stand on it.</summary>
    public double AllowedDeviation { get; init; } = 0.05;

    /// <summary>Below this percentage, an empty vehicle gets no bag and goes to charge.</summary>
    public double LowCharge { get; init; } = 30;

    public double FullCharge { get; init; } = 80;

    /// <summary>On each deck.</summary>
    public int Chargers { get; init; } = 1;

    public int ParkingDepth { get; init; } = 1;

    public string StationType { get; init; } = "floor";

    public string LoadType { get; init; } = "EPAL";

    public IReadOnlyList<FleetVehicle> Vehicles { get; init; } = [];
}

/// <summary>A vehicle's identity. Its serial number is its name.</summary>
internal sealed record FleetVehicle(string Manufacturer, string SerialNumber, VehicleStart? Start = null);

/// <summary>Where to put a vehicle at first. The bridge never goes by it.</summary>
internal sealed record VehicleStart(string NodeId, Position Position);
