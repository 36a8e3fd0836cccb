using System.Text.Json;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Fleets;

/// <summary>Reads and writes a fleet file, and checks that it suits a layout.</summary>
internal static class FleetFile
{
    public const int MostMegabytes = 32;

    private const int LongestName = 64;
    private const double FarthestMetres = 1e7;

    /// <summary>Beyond this, vehicles on two nodes side by side could touch.</summary>
    public static double MostDeviation(Layout layout) => Math.Min(layout.CellWidthMetres, layout.CellDepthMetres) / 4;

    public static Fleet Parse(ReadOnlySpan<byte> utf8, string sourceName)
    {
        var usual = new Fleet();
        var root = JsonPart
            .Parse(utf8, sourceName, "fleet")
            .AsObject([.. Settings(usual).Select(setting => setting.Key), "vehicles"]);
        var fleet = new Fleet
        {
            InterfaceName = root.Find("interfaceName") is { } name ? NameIn(name) : usual.InterfaceName,
            Version = root.Find("version") is { } version ? OneOf(version, "version", Fleet.Versions) : usual.Version,
            OptionalFields =
                root.Find("optionalFields")?.AsList().Select(field => OneOf(field, "optionalFields", Fleet.KnownFields)).ToList()
                ?? usual.OptionalFields,
            InstantActionsKey = root.Find("instantActionsKey") is { } key
                ? OneOf(key, "instantActionsKey", [Fleet.ActionsKey, Fleet.OlderActionsKey])
                : usual.InstantActionsKey,
            AllowedDeviation = root.Find("allowedDeviation")?.AsNumber(0.0001, 1000) ?? usual.AllowedDeviation,
            LowCharge = root.Find("lowCharge")?.AsNumber(0, 100) ?? usual.LowCharge,
            FullCharge = root.Find("fullCharge")?.AsNumber(0, 100) ?? usual.FullCharge,
            Chargers = root.Find("chargers")?.AsWholeNumber(0, Fleet.MostVehicles) ?? usual.Chargers,
            ParkingDepth = root.Find("parkingDepth")?.AsWholeNumber(1, Fleet.MostParkingDepth) ?? usual.ParkingDepth,
            StationType = root.Find("stationType")?.AsText().Trim() ?? usual.StationType,
            LoadType = root.Find("loadType")?.AsText().Trim() ?? usual.LoadType,
            Vehicles = VehiclesIn(root["vehicles"]),
        };
        return fleet.LowCharge < fleet.FullCharge
            ? fleet
            : throw (root.Find("lowCharge") ?? root["fullCharge"]).Mistake("\"lowCharge\" must be below \"fullCharge\".");
    }

    /// <summary>One line for each setting, and one for each vehicle.</summary>
    public static string ToJson(Fleet fleet)
    {
        var vehicles = fleet.Vehicles.Select(vehicle =>
            JsonSerializer.Serialize(
                new
                {
                    vehicle.Manufacturer,
                    vehicle.SerialNumber,
                    Start = vehicle.Start is var (nodeId, (mapId, x, y))
                        ? new
                        {
                            nodeId,
                            mapId,
                            x,
                            y,
                        }
                        : null,
                },
                JsonSerializerOptions.Web
            )
        );
        var settings = Settings(fleet).Select(setting => $"  \"{setting.Key}\": {JsonSerializer.Serialize(setting.Value)},\n");
        return $"{{\n{string.Concat(settings)}  \"vehicles\": [\n    {string.Join(",\n    ", vehicles)}\n  ]\n}}\n";
    }

    /// <exception cref="BadInputException">The fleet does not suit the layout.</exception>
    public static Site SiteFor(Fleet fleet, Layout layout, string sourceName)
    {
        var site = new Site(layout, fleet.Chargers, fleet.ParkingDepth);
        var chargers = site.Loops.Min(loop => loop.ByKind[BayKind.Charger].Count());
        var parking = site.Loops.Sum(loop => loop.ByKind[BayKind.Parking].Sum(bay => (long)bay.Spots.Length));
        bool IsOnSite(VehicleStart start) =>
            site.FindNode(start.NodeId) is { } spot && site.Covered(start.Position, fleet.AllowedDeviation).SequenceEqual([spot]);

        var problem =
            fleet.AllowedDeviation > MostDeviation(layout)
                ? $"\"allowedDeviation\" must be at most {MostDeviation(layout)}, a quarter of a cell."
            : chargers < fleet.Chargers ? $"\"chargers\" must be at most {chargers} for {layout.Name}."
            : parking < fleet.Vehicles.Count
                ? $"there is parking for {parking} of the {fleet.Vehicles.Count} vehicles. Raise \"parkingDepth\"."
            : fleet.Vehicles.FirstOrDefault(vehicle => vehicle.Start is { } start && !IsOnSite(start)) is { } stray
                ? $"the \"start\" of {stray.SerialNumber} is no node of {layout.Name}. Make the file with vda5050 init, from the store's layout."
            : null;
        return problem is null ? site : throw new BadInputException($"{sourceName}: {problem}");
    }

    private static (string Key, object Value)[] Settings(Fleet fleet) =>
        [
            ("interfaceName", fleet.InterfaceName),
            ("version", fleet.Version),
            ("optionalFields", fleet.OptionalFields),
            ("instantActionsKey", fleet.InstantActionsKey),
            ("allowedDeviation", fleet.AllowedDeviation),
            ("lowCharge", fleet.LowCharge),
            ("fullCharge", fleet.FullCharge),
            ("chargers", fleet.Chargers),
            ("parkingDepth", fleet.ParkingDepth),
            ("stationType", fleet.StationType),
            ("loadType", fleet.LoadType),
        ];

    private static List<FleetVehicle> VehiclesIn(JsonPart list)
    {
        var (vehicles, lines) = (new List<FleetVehicle>(), new Dictionary<string, int>());
        foreach (var part in list.AsList().Select(part => part.AsObject("manufacturer", "serialNumber", "start")))
        {
            var serial = NameIn(part["serialNumber"]);
            if (!lines.TryAdd(serial, part.Line))
            {
                throw part.Mistake($"line {lines[serial]} has the serial number {serial} too. Give each vehicle its own.");
            }

            vehicles.Add(
                new FleetVehicle(NameIn(part["manufacturer"]), serial, part.Find("start") is { } start ? StartIn(start) : null)
            );
        }

        return vehicles.Count is > 0 and <= Fleet.MostVehicles
            ? vehicles
            : throw list.Mistake($"\"vehicles\" must list from 1 to {Fleet.MostVehicles} vehicles.");
    }

    private static VehicleStart StartIn(JsonPart part)
    {
        double Metres(string key) => part[key].AsNumber(-FarthestMetres, FarthestMetres);

        part.AsObject("nodeId", "mapId", "x", "y");
        return new VehicleStart(
            part["nodeId"].AsText().Trim(),
            new Position(part["mapId"].AsText().Trim(), Metres("x"), Metres("y"))
        );
    }

    private static string OneOf(JsonPart part, string setting, IReadOnlyList<string> choices) =>
        part.AsText().Trim() is var text && choices.Contains(text)
            ? text
            : throw part.Mistake($"\"{setting}\" must be {string.Join(" or ", choices)}, and not {Wording.Quote(text)}.");

    /// <summary>It becomes one level of a topic.</summary>
    private static string NameIn(JsonPart part) =>
        part.AsText().Trim() is { Length: > 0 and <= LongestName } name && !name.AsSpan().ContainsAny("/+#$")
            ? name
            : throw part.Mistake($"{Wording.Quote(part.Key)} must have from 1 to {LongestName} characters, and none of / + # $.");
}
