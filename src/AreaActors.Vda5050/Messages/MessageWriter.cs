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
            json.WriteString("version", message.Dialect.Version);
            json.WriteString("manufacturer", message.To.Manufacturer);
            json.WriteString("serialNumber", message.To.SerialNumber);
            if (message is OrderMessage order)
            {
                WriteOrder(json, order);
            }
            else if (message is ActionMessage { Action: var action })
            {
                var blocking = action is InstantAction.StateRequest or InstantAction.FactsheetRequest ? "NONE" : "HARD";
                json.WriteStartArray(message.Dialect.InstantActionsKey);
                WriteAction(json, $"{runId}.{headerId}", action.ToType(), blocking, []);
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        return (topic, bytes.WrittenSpan.ToArray());
    }

    private void WriteOrder(Utf8JsonWriter json, OrderMessage message)
    {
        var (dialect, order) = (message.Dialect, message.Order);
        Node[] nodes =
        [
            FirstNode(message),
            .. order.Way.Skip(1).Select(spot => new Node(site.NodeId(spot), site.PositionOf(spot), fleet.AllowedDeviation)),
        ];
        json.WriteString("orderId", order.Id);
        json.WriteNumber("orderUpdateId", 0);
        json.WriteStartArray("nodes");
        foreach (var (index, node) in nodes.Index())
        {
            Begin(json, "nodeId", node.Id, 2 * index);
            WritePosition(json, node, dialect);
            json.WriteStartArray("actions");
            if (order.Handling is var (type, bag))
            {
                WriteAction(json, order.Id, type, "HARD", ParametersOf(type, bag, dialect));
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("edges");
        for (var to = 1; to < nodes.Length; to++)
        {
            WriteEdge(json, nodes[to - 1], nodes[to], (2 * to) - 1, dialect);
        }

        json.WriteEndArray();
    }

    /// <summary>
    /// A vehicle takes an order only if it is within the first node's radius. So that radius is widened to include it, or the
    /// node is put where it stands. The node has the vehicle's own angle, so that it never turns there.
    /// </summary>
    private Node FirstNode(OrderMessage message)
    {
        var (from, spot) = (message.From with { Theta = message.From.Turn }, message.Order.Way[0]);
        var (id, position) = (site.NodeId(spot), site.PositionOf(spot) with { Theta = from.Theta });
        var radius = Math.Round(fleet.AllowedDeviation + double.Hypot(from.X - position.X, from.Y - position.Y), 3);
        return site.Covered(from, fleet.AllowedDeviation).Length > 1 ? new("between", from, fleet.AllowedDeviation)
            : DeviationKey(message.Dialect) is null ? new(id, from, fleet.AllowedDeviation)
            : new(id, position, radius);
    }

    private List<(string Key, string Value)> ParametersOf(string type, string bag, Dialect dialect)
    {
        (string Key, string Value)[] all = [("stationType", fleet.StationType), ("loadType", fleet.LoadType), ("loadId", bag)];
        return
        [
            .. all.Where(each => dialect.Actions?.GetValueOrDefault(type)?.Contains(each.Key) != false)
                .Where(each => each.Key != "loadId" || bag.Length <= dialect.LongestLoadId)
                .Take(dialect.MostParameters),
        ];
    }

    private void WritePosition(Utf8JsonWriter json, Node node, Dialect dialect)
    {
        json.WriteStartObject("nodePosition");
        json.WriteNumber("x", node.Position.X);
        json.WriteNumber("y", node.Position.Y);
        json.WriteString("mapId", node.Position.MapId);
        WriteIfTaken(json, dialect, "theta", node.Position.Theta);
        WriteIfTaken(json, dialect, "allowedDeviationTheta", Math.Round(site.MostTurn(fleet.AllowedDeviation), 3));
        if (DeviationKey(dialect) is { } key)
        {
            json.WriteNumber(key, node.Radius);
        }

        json.WriteEndObject();
    }

    private void WriteEdge(Utf8JsonWriter json, Node from, Node to, int sequenceId, Dialect dialect)
    {
        var (alongX, alongY) = (to.Position.X - from.Position.X, to.Position.Y - from.Position.Y);
        Begin(json, "edgeId", $"{from.Id}:{to.Id}", sequenceId);
        json.WriteString("startNodeId", from.Id);
        json.WriteString("endNodeId", to.Id);
        WriteIfTaken(json, dialect, "maxSpeed", Math.Min(site.Layout.MaxSpeed, dialect.MostSpeed));
        WriteIfTaken(json, dialect, "length", Math.Round(double.Hypot(alongX, alongY), 6));

        // A shuttle faces along x wherever it drives. Without a type, an orientation counts from the edge's direction.
        var isGlobal = dialect.Takes("orientationType");
        WriteIfTaken(json, dialect, "orientation", isGlobal ? 0 : Math.Atan2(from.Position.Y - to.Position.Y, alongX));
        if (isGlobal)
        {
            json.WriteString("orientationType", "GLOBAL");
        }

        if (dialect.Takes("rotationAllowed"))
        {
            json.WriteBoolean("rotationAllowed", false);
        }

        json.WriteStartArray("actions");
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static string? DeviationKey(Dialect dialect) =>
        dialect.OptionalFields.FirstOrDefault(field => field is "allowedDeviationXY" or "allowedDeviationXy");

    private static void WriteIfTaken(Utf8JsonWriter json, Dialect dialect, string field, double value)
    {
        if (dialect.Takes(field))
        {
            json.WriteNumber(field, value);
        }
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
        List<(string Key, string Value)> parameters
    )
    {
        json.WriteStartObject();
        json.WriteString("actionId", id);
        json.WriteString("actionType", type);
        json.WriteString("blockingType", blocking);
        if (parameters.Count > 0)
        {
            json.WriteStartArray("actionParameters");
            foreach (var (key, value) in parameters)
            {
                json.WriteStartObject();
                json.WriteString("key", key);
                json.WriteString("value", value);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private sealed record Node(string Id, Position Position, double Radius);
}
