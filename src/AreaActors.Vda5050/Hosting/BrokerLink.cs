using System.Buffers;
using System.Security.Authentication;
using AreaActors.Planning;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using AreaActors.Vda5050.Vehicles;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace AreaActors.Vda5050.Hosting;

/// <summary>The vehicles' side of a bridge. It keeps connected, and drops what cannot be sent now: an old order must never arrive.</summary>
internal sealed class BrokerLink(
    Broker broker,
    Fleet fleet,
    Site site,
    SharedControl shared,
    BridgeMetrics metrics,
    BridgeLog log
)
{
    /// <summary>Vehicles of version 3 have topics of their own. The bridge listens only to say that it cannot drive them.</summary>
    private const string NewerVehicles = "+/v3/+/+/connection";

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<string, (FleetVehicle Vehicle, string Subject)> senders = (
        from vehicle in fleet.Vehicles
        from subject in new[] { "state", "connection", "factsheet" }
        select KeyValuePair.Create(
            MessageWriter.TopicOf(fleet, vehicle.Manufacturer, vehicle.SerialNumber, subject),
            (vehicle, subject)
        )
    ).ToDictionary();

    /// <exception cref="BadInputException">The broker refuses the first connection, or its certificate is not trusted.</exception>
    public async Task RunAsync(string runId, CancellationToken cancellation)
    {
        var (hasConnected, lastProblem, writer) = (false, "", new MessageWriter(site, fleet, runId));
        while (true)
        {
            using var client = new MqttClientFactory().CreateMqttClient();
            client.ApplicationMessageReceivedAsync += received =>
            {
                Hear(received.ApplicationMessage);
                return Task.CompletedTask;
            };
            try
            {
                await ConnectAsync(client, runId, cancellation);
                (hasConnected, lastProblem) = (true, "");
                log.Connected(broker.Address);
                await SendAllAsync(client, writer, cancellation);
            }
            catch (Exception problem) when (IsBrokerFault(problem) && !cancellation.IsCancellationRequested)
            {
                if (!hasConnected && Refusal(problem) is { } refusal)
                {
                    throw refusal;
                }

                if (lastProblem != (lastProblem = problem.GetBaseException().Message))
                {
                    var hint = broker.HasTls && !hasConnected ? " If it asks for a certificate, check --broker-certificate." : "";
                    log.WaitingForBroker(broker.Address, lastProblem + hint);
                }
            }

            shared.Change(control => control.BrokerChanged(isConnected: false));
            await Task.Delay(RetryAfter, cancellation);
        }
    }

    private static bool IsBrokerFault(Exception problem) =>
        problem
            is MqttCommunicationException
                or MqttProtocolViolationException
                or OperationCanceledException
                or IOException
                or BadInputException
                or AuthenticationException;

    private BadInputException? Refusal(Exception problem) =>
        problem as BadInputException
        ?? (
            problem.GetBaseException() is AuthenticationException
                ? new(
                    $"The certificate of {broker.Address} is not trusted, or is for another name. Give its authority in --broker-authority."
                )
                : null
        );

    private async Task ConnectAsync(IMqttClient client, string runId, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(TimeSpan.FromSeconds(10));
        var result = (await client.ConnectAsync(broker.OptionsFor($"area-actors-{runId}"), timeout.Token)).ResultCode;
        if (result != MqttClientConnectResultCode.Success)
        {
            throw result is MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword
                ? new BadInputException(
                    $"{broker.Address} refuses the bridge. Check the user in --broker, the password in {Broker.PasswordVariable}, and --broker-certificate."
                )
                : new MqttCommunicationException($"It answers {result}.");
        }

        var topics = new MqttClientSubscribeOptionsBuilder()
            .WithTopicFilter(MessageWriter.TopicOf(fleet, "+", "+", "state"))
            .WithTopicFilter(MessageWriter.TopicOf(fleet, "+", "+", "connection"), MqttQualityOfServiceLevel.AtLeastOnce)
            .WithTopicFilter(MessageWriter.TopicOf(fleet, "+", "+", "factsheet"))
            .WithTopicFilter(NewerVehicles);

        // It can do without all but the first two.
        var granted = (await client.SubscribeAsync(topics.Build(), timeout.Token)).Items;
        if (granted.Take(2).Any(topic => topic.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            throw new BadInputException(
                $"{broker.Address} does not let the bridge read {fleet.InterfaceName}/v2/#. Check its access list."
            );
        }
    }

    /// <summary>Ends only by an exception, as when the connection is lost.</summary>
    private async Task SendAllAsync(IMqttClient client, MessageWriter writer, CancellationToken cancellation)
    {
        client.DisconnectedAsync += _ =>
        {
            shared.ToVehicles.Wake();
            return Task.CompletedTask;
        };
        shared.ToVehicles.Take(int.MaxValue);
        shared.Change(control => control.BrokerChanged(isConnected: true));
        while (client.IsConnected)
        {
            foreach (
                var message in (await shared.ToVehicles.WaitAsync(int.MaxValue, cancellation)).Where(message =>
                    message is not OrderMessage || shared.HasLease
                )
            )
            {
                var (topic, json) = writer.Write(message, DateTimeOffset.UtcNow);
                await client.PublishBinaryAsync(topic, json, cancellationToken: cancellation);
                metrics.Sent(message);
            }
        }

        throw new MqttCommunicationException("The connection was lost.");
    }

    private void Hear(MqttApplicationMessage message)
    {
        var verdict =
            senders.TryGetValue(message.Topic, out var sender) ? Judge(message, sender.Vehicle, sender.Subject)
            : message.Topic.Split('/') is [_, "v3", ..] ? Verdict.OtherVersion
            : Verdict.UnknownVehicle;
        if (metrics.Received(verdict) is var count && verdict > Verdict.Late && long.IsPow2(count))
        {
            var topic = message.Topic[..Math.Min(message.Topic.Length, 200)];
            if (verdict == Verdict.OtherVersion)
            {
                log.OtherVersion(topic);
            }
            else
            {
                log.Ignored(verdict, topic, count);
            }
        }
    }

    private Verdict Judge(MqttApplicationMessage message, FleetVehicle sender, string subject)
    {
        var json = message.Payload.IsSingleSegment ? message.Payload.First : message.Payload.ToArray();
        var verdict =
            json.Length > MessageReader.MostBytes ? Verdict.Oversized
            : message.Retain && subject == "state" ? Verdict.Late
            : TryTake(json, sender, subject) ?? (MessageReader.IsOfOtherVersion(json) ? Verdict.OtherVersion : Verdict.Malformed);
        if (subject == "state" && verdict > Verdict.Late)
        {
            shared.Change(control =>
                control.Vehicles[sender.SerialNumber].Unreadable = verdict switch
                {
                    Verdict.Oversized => $"they are over {MessageReader.MostBytes / 1024} KiB",
                    Verdict.OtherVersion => "they are not of version 2.0 or 2.1",
                    _ => "they are malformed, or name another vehicle",
                }
            );
        }

        return verdict;
    }

    /// <summary>Null for a message that cannot be read.</summary>
    private Verdict? TryTake(ReadOnlyMemory<byte> json, FleetVehicle sender, string subject)
    {
        var name = sender.SerialNumber;
        switch (subject)
        {
            case "state" when MessageReader.ReadState(json, sender) is { } state:
                var isNews = shared.Change(control => control.Tracking.Hear(control.Vehicles[name], state));
                return isNews ? Verdict.Taken : Verdict.Late;
            case "connection" when MessageReader.ReadConnection(json, sender) is { } connection:
                shared.Change(control => control.Tracking.Hear(control.Vehicles[name], connection));
                return Verdict.Taken;
            case "factsheet" when MessageReader.ReadFactsheet(json, sender, fleet, site.Layout) is { } dialect:
                shared.Change(control => Tracking.Hear(control.Vehicles[name], dialect));
                return Verdict.Taken;
            default:
                return null;
        }
    }
}
