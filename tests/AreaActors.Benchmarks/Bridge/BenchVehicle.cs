using System.Diagnostics;
using System.Text.Json;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using MQTTnet;

namespace AreaActors.Benchmarks;

/// <summary>A vehicle with a connection of its own. It times the wait from the state that ends an order to its next order.</summary>
internal sealed class BenchVehicle(
    Fleet fleet,
    FleetVehicle identity,
    VehicleStart place,
    IMqttClient client,
    Action<long> waitedSince
)
{
    private static readonly TimeSpan StateEvery = TimeSpan.FromSeconds(30);

    private (string Id, string? NodeLeft) order = ("", null);
    private long headerId;
    private long endedAt;

    public async Task StartAsync(CancellationToken stop)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            _ =
                received.ApplicationMessage.Topic == Topic("order")
                    ? DriveAsync(received.ApplicationMessage.ConvertPayloadToString(), stop)
                    : PublishAsync(stop);
            return Task.CompletedTask;
        };
        await client.SubscribeAsync(
            new MqttClientSubscribeOptionsBuilder()
                .WithTopicFilter(Topic("order"))
                .WithTopicFilter(Topic("instantActions"))
                .Build(),
            stop
        );
        _ = KeepInTouchAsync(stop);
    }

    private async Task KeepInTouchAsync(CancellationToken stop)
    {
        for (var wait = StateEvery * Random.Shared.NextDouble(); ; wait = StateEvery)
        {
            await Task.Delay(wait, stop);
            await PublishAsync(stop);
        }
    }

    private async Task DriveAsync(string json, CancellationToken stop)
    {
        var sent = JsonElement.Parse(json);
        if (sent.GetProperty("orderId").GetString() is not { } id || id == order.Id)
        {
            return;
        }

        if (endedAt != 0 && !id.StartsWith("own.", StringComparison.Ordinal))
        {
            waitedSince(endedAt);
        }

        var last = sent.GetProperty("nodes").EnumerateArray().Last();
        var (nodeId, to) = (last.GetProperty("nodeId").GetString()!, last.GetProperty("nodePosition"));
        order = (id, nodeId);
        await PublishAsync(stop);
        await Task.Delay(Random.Shared.Next(1500, 2500), stop);
        place = new VehicleStart(
            nodeId,
            place.Position with
            {
                X = to.GetProperty("x").GetDouble(),
                Y = to.GetProperty("y").GetDouble(),
            }
        );
        (order, endedAt) = ((id, null), Stopwatch.GetTimestamp());
        await PublishAsync(stop);
    }

    private Task<MqttClientPublishResult> PublishAsync(CancellationToken stop)
    {
        var left = order.NodeLeft is { } node ? $$"""{"nodeId":"{{node}}","sequenceId":2,"released":true}""" : "";
        var state = $$"""
            {"headerId":{{Interlocked.Increment(ref headerId)}},"timestamp":"{{DateTime.UtcNow:O}}","version":"2.1.0",
            "manufacturer":"{{identity.Manufacturer}}","serialNumber":"{{identity.SerialNumber}}","orderId":"{{order.Id}}","orderUpdateId":0,
            "lastNodeId":"{{place.NodeId}}","lastNodeSequenceId":2,"nodeStates":[{{left}}],"edgeStates":[],"driving":false,"actionStates":[],
            "agvPosition":{"x":{{place.Position.X}},"y":{{place.Position.Y}},"theta":0,"mapId":"{{place.Position.MapId}}","positionInitialized":true},
            "batteryState":{"batteryCharge":90,"charging":false},"operatingMode":"AUTOMATIC","errors":[],
            "safetyState":{"eStop":"NONE","fieldViolation":false} }
            """;
        return client.PublishStringAsync(Topic("state"), state, cancellationToken: stop);
    }

    private string Topic(string subject) => MessageWriter.TopicOf(fleet, identity.Manufacturer, identity.SerialNumber, subject);
}
