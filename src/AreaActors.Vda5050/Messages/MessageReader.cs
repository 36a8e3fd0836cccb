using System.Text.Json;
using AreaActors.Planning;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Messages;

/// <summary>Reads what a vehicle sends. Whatever is malformed, of another version or from another vehicle gives null.</summary>
internal static class MessageReader
{
    public const int MostBytes = 256 * 1024;

    public static VehicleState? ReadState(ReadOnlyMemory<byte> json, FleetVehicle sender) => Read(json, sender, StateIn);

    public static Connection? ReadConnection(ReadOnlyMemory<byte> json, FleetVehicle sender) =>
        Read(json, sender, root => new Connection(
            root.Text("version"),
            root.Text("connectionState") switch
            {
                "ONLINE" => true,
                "OFFLINE" or "CONNECTIONBROKEN" => false,
                _ => throw new FormatException(),
            }
        ));

    public static Dialect? ReadFactsheet(ReadOnlyMemory<byte> json, FleetVehicle sender, Fleet fleet, Layout layout) =>
        Read(json, sender, root => Factsheet.Read(root, fleet, layout) with { Version = root.Text("version") });

    /// <summary>Whether the message names a version of the standard that the bridge does not speak.</summary>
    public static bool IsOfOtherVersion(ReadOnlyMemory<byte> json) =>
        TryRead(json, root => Version.Parse(root.Text("version"))) is { } version && !IsSpoken(version);

    private static bool IsSpoken(Version version) => version is { Major: 2, Minor: <= 1 };

    private static T? Read<T>(ReadOnlyMemory<byte> json, FleetVehicle sender, Func<JsonElement, T> read)
        where T : class =>
        TryRead(json, root =>
            root.Text("manufacturer") == sender.Manufacturer
            && root.Text("serialNumber") == sender.SerialNumber
            && IsSpoken(Version.Parse(root.Text("version")))
                ? read(root)
                : null
        );

    private static T? TryRead<T>(ReadOnlyMemory<byte> json, Func<JsonElement, T?> read)
        where T : class
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return read(document.RootElement);
        }
        catch (Exception problem)
            when (problem
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
                        or OverflowException
            )
        {
            return null;
        }
    }

    private static VehicleState StateIn(JsonElement root)
    {
        var orderId = root.Text("orderId");
        var (battery, safety) = (root.GetProperty("batteryState"), root.GetProperty("safetyState"));
        var (actions, errors) = (root.GetProperty("actionStates").EnumerateArray(), root.GetProperty("errors").EnumerateArray());
        var running = actions
            .Where(action => ProgressOf(action) == Handling.UnderWay)
            .Select(action => action.Find("actionType")?.GetString())
            .ToList();
        return new VehicleState
        {
            HeaderId = root.GetProperty("headerId").GetInt64(),
            Timestamp = root.GetProperty("timestamp").GetDateTimeOffset(),
            Version = root.Text("version"),
            OrderId = orderId,
            LastNodeId = root.Text("lastNodeId"),
            LastNodeSequenceId = root.GetProperty("lastNodeSequenceId").GetInt64(),
            NodesLeft = [.. root.GetProperty("nodeStates").EnumerateArray().Select(node => node.Text("nodeId"))],
            Position = root.Find("agvPosition") is { } position ? PositionIn(position) : null,
            IsDriving = root.GetProperty("driving").GetBoolean(),
            Handling = running.Exists(type => type is "pick" or "drop")
                ? Handling.UnderWay
                : actions.Where(action => action.Text("actionId") == orderId).Select(ProgressOf).FirstOrDefault(),
            IsCancelling = running.Contains("cancelOrder"),
            IsManual = root.Text("operatingMode") is not ("AUTOMATIC" or "SEMIAUTOMATIC"),
            IsHalted =
                root.Find("paused")?.GetBoolean() == true
                || safety.Text("eStop") != "NONE"
                || safety.GetProperty("fieldViolation").GetBoolean(),
            Charge = battery.Number("batteryCharge"),
            IsCharging = battery.GetProperty("charging").GetBoolean(),
            IsLoaded = root.Find("loads") is { } loads ? loads.GetArrayLength() > 0 : null,
            FatalError = errors.Where(IsFatal).Select(Describe).FirstOrDefault(),
            Warnings = [.. errors.Where(error => !IsFatal(error)).Select(WarningIn)],
        };
    }

    private static Position? PositionIn(JsonElement position) =>
        position.GetProperty("positionInitialized").GetBoolean()
            ? new(position.Text("mapId"), position.Number("x"), position.Number("y")) { Theta = position.Number("theta") }
            : null;

    private static Handling ProgressOf(JsonElement action) =>
        action.Text("actionStatus") switch
        {
            "FINISHED" => Handling.Finished,
            "FAILED" => Handling.Failed,
            _ => Handling.UnderWay,
        };

    private static bool IsFatal(JsonElement error) => error.Text("errorLevel") == "FATAL";

    private static Warning WarningIn(JsonElement error)
    {
        string? Referenced(string key) =>
            error
                .OptionalList("errorReferences")
                .Where(reference => reference.Text("referenceKey") == key)
                .Select(reference => reference.Text("referenceValue"))
                .FirstOrDefault();

        return new(error.Text("errorType"), Describe(error), Referenced("orderId"), Referenced("topic"));
    }

    private static string Describe(JsonElement error) =>
        JsonFields.ForAlarm(error.Find("errorDescription")?.GetString() is { Length: > 0 } text ? text : error.Text("errorType"));
}

/// <summary>What a <c>connection</c> message says.</summary>
internal sealed record Connection(string Version, bool IsOnline);
