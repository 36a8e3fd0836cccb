using System.Text.Json;
using AreaActors.Planning.Text;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Messages;

/// <summary>Reads what a vehicle sends. Whatever is malformed, of another version or from another vehicle gives null.</summary>
internal static class MessageReader
{
    public const int MostBytes = 256 * 1024;

    private const int LongestError = 100;
    private const double FarthestMetres = 1e6;

    public static VehicleState? ReadState(ReadOnlyMemory<byte> json, FleetVehicle sender) => Read(json, sender, StateIn);

    public static Connection? ReadConnection(ReadOnlyMemory<byte> json, FleetVehicle sender) =>
        Read(json, sender, root => new Connection(
            Text(root, "version"),
            OneOf(root, "connectionState", "ONLINE", "OFFLINE", "CONNECTIONBROKEN") == "ONLINE"
        ));

    private static T? Read<T>(ReadOnlyMemory<byte> json, FleetVehicle sender, Func<JsonElement, T> read)
        where T : class
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = document.RootElement;
            var isOurs =
                Text(root, "manufacturer") == sender.Manufacturer
                && Text(root, "serialNumber") == sender.SerialNumber
                && Version.TryParse(Text(root, "version"), out var version)
                && version is { Major: 2, Minor: <= 1 };
            return isOurs ? read(root) : null;
        }
        catch (Exception problem)
            when (problem is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    private static VehicleState StateIn(JsonElement root)
    {
        var (battery, safety, orderId) = (
            root.GetProperty("batteryState"),
            root.GetProperty("safetyState"),
            Text(root, "orderId")
        );
        var (actions, errors) = (root.GetProperty("actionStates").EnumerateArray(), root.GetProperty("errors").EnumerateArray());
        return new VehicleState
        {
            HeaderId = root.GetProperty("headerId").GetInt64(),
            Timestamp = root.GetProperty("timestamp").GetDateTimeOffset(),
            Version = Text(root, "version"),
            OrderId = orderId,
            LastNodeId = Text(root, "lastNodeId"),
            LastNodeSequenceId = root.GetProperty("lastNodeSequenceId").GetInt64(),
            NodesLeft = [.. root.GetProperty("nodeStates").EnumerateArray().Select(node => Text(node, "nodeId"))],
            Position = Find(root, "agvPosition") is { } position ? PositionIn(position) : null,
            Handling = actions.Where(action => Text(action, "actionId") == orderId).Select(ProgressOf).FirstOrDefault(),
            IsCancelling = actions.Any(action =>
                Find(action, "actionType")?.GetString() == "cancelOrder" && ProgressOf(action) == Handling.UnderWay
            ),
            IsManual = Text(root, "operatingMode") is not ("AUTOMATIC" or "SEMIAUTOMATIC"),
            IsHalted =
                Find(root, "paused")?.GetBoolean() == true
                || Text(safety, "eStop") != "NONE"
                || safety.GetProperty("fieldViolation").GetBoolean(),
            Charge = Number(battery, "batteryCharge"),
            IsCharging = battery.GetProperty("charging").GetBoolean(),
            IsLoaded = Find(root, "loads") is { } loads ? loads.GetArrayLength() > 0 : null,
            FatalError = errors.Where(error => Text(error, "errorLevel") == "FATAL").Select(Describe).FirstOrDefault(),
            OrderErrors =
            [
                .. from error in errors
                from reference in Find(error, "errorReferences")?.EnumerateArray().AsEnumerable() ?? []
                where Text(reference, "referenceKey") == "orderId"
                select (Text(reference, "referenceValue"), Describe(error)),
            ],
        };
    }

    private static Position? PositionIn(JsonElement position) =>
        position.GetProperty("positionInitialized").GetBoolean()
            ? new(Text(position, "mapId"), Number(position, "x"), Number(position, "y"))
            : null;

    private static Handling ProgressOf(JsonElement action) =>
        Text(action, "actionStatus") switch
        {
            "FINISHED" => Handling.Finished,
            "FAILED" => Handling.Failed,
            _ => Handling.UnderWay,
        };

    /// <summary>The text goes into an alarm, so it is short and on one line.</summary>
    private static string Describe(JsonElement error) =>
        Wording.Printable(
            string.Concat(
                (Find(error, "errorDescription")?.GetString() ?? Text(error, "errorType")).EnumerateRunes().Take(LongestError)
            )
        );

    private static JsonElement? Find(JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static string Text(JsonElement parent, string key) =>
        parent.GetProperty(key).GetString() ?? throw new FormatException();

    private static string OneOf(JsonElement parent, string key, params string[] choices) =>
        Text(parent, key) is var text && choices.Contains(text) ? text : throw new FormatException();

    private static double Number(JsonElement parent, string key) =>
        parent.GetProperty(key).GetDouble() is var number && Math.Abs(number) <= FarthestMetres
            ? number
            : throw new FormatException();
}

/// <summary>What a <c>connection</c> message says.</summary>
internal sealed record Connection(string Version, bool IsOnline);
