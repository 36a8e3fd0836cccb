using System.Buffers;
using System.Globalization;
using System.Text.Json;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Messages;

/// <summary>Writes orders and instant actions. It is for one thread, since it numbers the messages of each topic.</summary>
/// <param name="site">Gives the nodes.</param>
/// <param name="fleet">Gives the topics and the parameters.</param>
/// <param name="runId">Keeps the ids of actions apart from those of an earlier run.</param>
internal sealed class MessageWriter(Site site, Fleet fleet, string runId)
{
    private readonly Dictionary<string, long> headerIds = [];

    public static string TopicOf(Fleet fleet, string manufacturer, string serialNumber, string subject) =>
        $"{fleet.InterfaceName}/v2/{manufacturer}/{serialNumber}/{subject}";

    public (string Topic, byte[] Json) Write(Outgoing message, DateTimeOffset now)
    {
        var topic = TopicOf(
            fleet,
            message.To.Manufacturer,
            message.To.SerialNumber,
            message is OrderMessage ? "order" : "instantActions"
        );
        var headerId = headerIds[topic] = headerIds.GetValueOrDefault(topic) + 1;
        var bytes = new ArrayBufferWriter<byte>(1024);
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteNumber("headerId", headerId);
            json.WriteString("timestamp", now.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture));
            json.WriteString("version", message.Version);
            json.WriteString("manufacturer", message.To.Manufacturer);
            json.WriteString("serialNumber", message.To.SerialNumber);

            // Vehicles of 2.0 differ on two names, so those get both spellings.
            var hasOldNames = message.Version.StartsWith("2.0", StringComparison.Ordinal);
            if (message is OrderMessage { Order: var order })
            {
                WriteOrder(json, order, hasOldNames);
            }
            else if (message is ActionMessage { Action: var action })
            {
                foreach (var key in hasOldNames ? ["actions", "instantActions"] : new[] { "actions" })
                {
                    json.WriteStartArray(key);
                    WriteAction(
                        json,
                        $"{runId}.{headerId}",
                        JsonNamingPolicy.CamelCase.ConvertName($"{action}"),
                        action == InstantAction.StateRequest ? "NONE" : "HARD",
                        []
                    );
                    json.WriteEndArray();
                }
            }

            json.WriteEndObject();
        }

        return (topic, bytes.WrittenSpan.ToArray());
    }

    private void WriteOrder(Utf8JsonWriter json, VehicleOrder order, bool hasOldNames)
    {
        string[] ids =
        [
            .. order.Way.Select((spot, index) => index == 0 && order.From is not null ? "between" : site.NodeId(spot)),
        ];
        json.WriteString("orderId", order.Id);
        json.WriteNumber("orderUpdateId", 0);
        json.WriteStartArray("nodes");
        foreach (var (index, spot) in order.Way.Index())
        {
            Begin(json, "nodeId", ids[index], 2 * index);
            WritePosition(json, (index == 0 ? order.From : null) ?? site.PositionOf(spot), hasOldNames);
            json.WriteStartArray("actions");
            if (order.Handling is var (type, bag))
            {
                WriteAction(
                    json,
                    order.Id,
                    type,
                    "HARD",
                    [("stationType", fleet.StationType), ("loadType", fleet.LoadType), ("loadId", bag)]
                );
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("edges");
        for (var to = 1; to < ids.Length; to++)
        {
            Begin(json, "edgeId", $"{ids[to - 1]}:{ids[to]}", (2 * to) - 1);
            json.WriteString("startNodeId", ids[to - 1]);
            json.WriteString("endNodeId", ids[to]);
            json.WriteNumber("maxSpeed", site.Layout.MaxSpeed);

            // A shuttle drives along x and y without turning.
            json.WriteNumber("orientation", 0);
            json.WriteString("orientationType", "GLOBAL");
            json.WriteBoolean("rotationAllowed", false);
            json.WriteStartArray("actions");
            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WritePosition(Utf8JsonWriter json, Position position, bool hasOldNames)
    {
        json.WriteStartObject("nodePosition");
        json.WriteNumber("x", position.X);
        json.WriteNumber("y", position.Y);
        json.WriteString("mapId", position.MapId);
        json.WriteNumber("allowedDeviationXY", fleet.AllowedDeviation);
        if (hasOldNames)
        {
            json.WriteNumber("allowedDeviationXy", fleet.AllowedDeviation);
        }

        json.WriteEndObject();
    }

    private static void Begin(Utf8JsonWriter json, string idKey, string id, int sequenceId)
    {
        json.WriteStartObject();
        json.WriteString(idKey, id);
        json.WriteNumber("sequenceId", sequenceId);
        json.WriteBoolean("released", true);
    }

    private static void WriteAction(
        Utf8JsonWriter json,
        string id,
        string type,
        string blocking,
        (string Key, string Value)[] parameters
    )
    {
        json.WriteStartObject();
        json.WriteString("actionId", id);
        json.WriteString("actionType", type);
        json.WriteString("blockingType", blocking);
        json.WriteStartArray("actionParameters");
        foreach (var (key, value) in parameters)
        {
            json.WriteStartObject();
            json.WriteString("key", key);
            json.WriteString("value", value);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
