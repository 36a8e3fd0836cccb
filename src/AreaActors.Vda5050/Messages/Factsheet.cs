using System.Text.Json;
using AreaActors.Planning;
using AreaActors.Vda5050.Fleets;

namespace AreaActors.Vda5050.Messages;

/// <summary>Reads a vehicle's <see cref="Dialect"/> from its factsheet (section 6.15 of the standard).</summary>
internal static class Factsheet
{
    /// <summary>An order's header and its pick or drop are shorter than this, and so is each node with its edge.</summary>
    private const int BytesOfAPart = 600;

    private static readonly string[] AlwaysSent = ["nodePosition", "x", "y", "mapId", "actionParameters"];
    private static readonly string[] HandlingKeys = ["stationType", "loadType", "loadId"];

    /// <summary>A factsheet that does not list its protocol features counts as none, and gives the fleet's dialect.</summary>
    public static Dialect Read(JsonElement root, Fleet fleet, Layout layout)
    {
        if (root.Find("protocolFeatures") is not { } features)
        {
            return Dialect.Of(fleet);
        }

        var fields = features
            .OptionalList("optionalParameters")
            .Select(field => (Path: field.Text("parameter").Split('.'), IsRequired: field.Text("support") == "REQUIRED"))
            .Where(field => field.Path is ["order", ..] or [_])
            .Select(field => (Name: field.Path[^1], field.IsRequired))
            .ToList();
        var actions = features.OptionalList("agvActions").DistinctBy(action => action.Text("actionType")).ToList();
        var dialect = Dialect.Of(fleet) with
        {
            OptionalFields = [.. Fleet.KnownFields.Intersect(fields.Select(field => field.Name))],
            Actions = actions.ToDictionary(
                action => action.Text("actionType"),
                action => action.OptionalList("actionParameters").Select(parameter => parameter.Text("key")).ToArray()
            ),
            MostNodes = MostNodesIn(root),
            MostParameters = Limit(root, "maxArrayLens", "actions.actionsParameters"),
            LongestLoadId = Limit(root, "maxStringLens", "loadIdLen"),
            OrderIntervalMs = (int)(1000 * Math.Clamp(Protocol(root, "timing", "minOrderInterval")?.GetDouble() ?? 0, 0, 3600)),
            MostSpeed = Physical(root, "speedMax") is > 0 and var speed ? speed : double.MaxValue,
        };
        var required = fields.Where(field => field.IsRequired).Select(field => field.Name);
        return dialect with
        {
            Unfit =
                BodyFault(root, layout)
                ?? HandlingFault("pick", actions)
                ?? HandlingFault("drop", actions)
                ?? OrderFault(root, dialect, required),
        };
    }

    private static int MostNodesIn(JsonElement root)
    {
        int Longest(string list) => Limit(root, "maxArrayLens", list);

        var edges = Math.Min(Longest("order.edges"), Longest("state.edgeStates"));
        var byBytes = (Limit(root, "maxStringLens", "msgLen") / BytesOfAPart) - 1;
        return (int)Math.Min(Math.Min(Longest("order.nodes"), Longest("state.nodeStates")), Math.Min(edges + 1L, byBytes));
    }

    private static string? BodyFault(JsonElement root, Layout layout)
    {
        var (length, width) = (Physical(root, "length"), Physical(root, "width"));
        var (across, along) = (layout.CellWidthMetres, layout.CellDepthMetres);
        return root.Find("typeSpecification")?.Find("agvKinematic")?.GetString() is ("DIFF" or "THREEWHEEL") and var drive
                ? $"its {drive} drive cannot go sideways without turning"
            : Math.Min(length, width) > Math.Min(across, along) || Math.Max(length, width) > Math.Max(across, along)
                ? $"it is {length} by {width} m, and a cell is {across} by {along} m"
            : null;
    }

    private static string? HandlingFault(string type, List<JsonElement> actions)
    {
        if (actions.FindAll(action => action.Text("actionType") == type) is not [var handling])
        {
            return $"it has no action {type}";
        }

        var unknown = handling
            .OptionalList("actionParameters")
            .Where(parameter => parameter.Find("isOptional")?.GetBoolean() == false)
            .Select(parameter => parameter.Text("key"))
            .Except(HandlingKeys);
        return handling.OptionalList("actionScopes").All(scope => scope.GetString() != "NODE") ? $"it cannot {type} on a node"
            : unknown.FirstOrDefault() is { } key
                ? $"its {type} requires {JsonFields.ForAlarm(key)}, which the bridge cannot give"
            : null;
    }

    private static string? OrderFault(JsonElement root, Dialect dialect, IEnumerable<string> required) =>
        required.Except(Fleet.KnownFields).Except(AlwaysSent).FirstOrDefault() is { } field
            ? $"it requires {JsonFields.ForAlarm(field)}, which the bridge cannot give"
        : dialect.MostNodes < 2 ? "its limits leave no room for an order of two nodes"
        : Protocol(root, "maxStringLens", "idNumericalOnly")?.GetBoolean() == true ? "it takes only numbers as ids"
        : Limit(root, "maxStringLens", "idLen") is < Dialect.LongestId and var letters
            ? $"its idLen is {letters}, and the bridge needs {Dialect.LongestId}"
        : null;

    private static JsonElement? Protocol(JsonElement root, string group, string key) =>
        root.Find("protocolLimits")?.Find(group)?.Find(key);

    /// <summary>A limit that is 0 or left out is no limit.</summary>
    private static int Limit(JsonElement root, string group, string key) =>
        Protocol(root, group, key)?.GetDouble() is >= 1 and < int.MaxValue and var limit ? (int)limit : int.MaxValue;

    private static double Physical(JsonElement root, string key) => root.Find("physicalParameters")?.Find(key)?.GetDouble() ?? 0;
}
