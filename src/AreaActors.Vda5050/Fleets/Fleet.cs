using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Fleets;

/// <summary>What a fleet file says.</summary>
internal sealed record Fleet
{
    public const int MostVehicles = 100_000;
    public const int MostParkingDepth = 1000;
    public const string ActionsKey = "actions";
    public const string OlderActionsKey = "instantActions";

    public static IReadOnlyList<string> Versions { get; } = ["2.0.0", "2.1.0"];

    /// <summary>The optional fields of an order that the bridge can fill. The standard has spelt the deviation in two ways.</summary>
    public static IReadOnlyList<string> KnownFields { get; } =
    [
        "theta",
        "allowedDeviationXY",
        "allowedDeviationXy",
        "allowedDeviationTheta",
        "maxSpeed",
        "orientation",
        "orientationType",
        "rotationAllowed",
        "length",
    ];

    /// <summary>The first part of every topic.</summary>
    public string InterfaceName { get; init; } = "uagv";

    /// <summary>The version in which a vehicle is spoken to until it has named its own.</summary>
    public string Version { get; init; } = Versions[0];

    /// <summary>Those that are sent to a vehicle that has no factsheet.</summary>
    public IReadOnlyList<string> OptionalFields { get; init; } =
    ["allowedDeviationXY", "maxSpeed", "orientation", "orientationType", "rotationAllowed"];

    /// <summary>The name of the list in an <c>instantActions</c> message.</summary>
    public string InstantActionsKey { get; init; } = ActionsKey;

    /// <summary>How far from a node a vehicle may be, in metres along x and along y, and still stand on it.</summary>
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
