using System.Buffers;
using System.Security.Authentication;
using AreaActors.Planning;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Vehicles;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace AreaActors.Vda5050.Hosting;

/// <summary>The vehicles' side of a bridge. It keeps connected, and drops what cannot be sent now: an old order must never arrive.</summary>
internal sealed class BrokerLink(
    Broker broker,
    Fleet fleet,
    MessageWriter writer,
    SharedControl shared,
    BridgeMetrics metrics,
    BridgeLog log
)
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<string, (FleetVehicle Vehicle, bool IsState)> senders = (
        from vehicle in fleet.Vehicles
        from subject in new[] { "state", "connection" }
        select KeyValuePair.Create(
            MessageWriter.TopicOf(fleet, vehicle.Manufacturer, vehicle.SerialNumber, subject),
            (vehicle, subject == "state")
        )
    ).ToDictionary();

    /// <exception cref="BadInputException">The broker refuses the first connection, or its certificate is not trusted.</exception>
    public async Task RunAsync(string runId, CancellationToken cancellation)
    {
        var (hasConnected, lastProblem) = (false, "");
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
                await SendAllAsync(client, cancellation);
            }
            catch (Exception problem) when (IsBrokerFault(problem) && !cancellation.IsCancellationRequested)
            {
                if (!hasConnected && Refusal(problem) is { } refusal)
                {
                    throw refusal;
                }

                if (lastProblem != (lastProblem = problem.GetBaseException().Message))
                {
                    log.WaitingForBroker(broker.Address, lastProblem);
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
                    $"{broker.Address} refuses the bridge. Check the user in --broker, and the password in {Broker.PasswordVariable}."
                )
                : new MqttCommunicationException($"It answers {result}.");
        }

        var topics = new MqttClientSubscribeOptionsBuilder()
            .WithTopicFilter(MessageWriter.TopicOf(fleet, "+", "+", "state"))
            .WithTopicFilter(MessageWriter.TopicOf(fleet, "+", "+", "connection"), MqttQualityOfServiceLevel.AtLeastOnce);
        if (
            (await client.SubscribeAsync(topics.Build(), timeout.Token)).Items.Any(topic =>
                topic.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2
            )
        )
        {
            throw new BadInputException(
                $"{broker.Address} does not let the bridge read {fleet.InterfaceName}/v2/#. Check its access list."
            );
        }
    }

    /// <summary>Ends only by an exception, as when the connection is lost.</summary>
    private async Task SendAllAsync(IMqttClient client, CancellationToken cancellation)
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
            !senders.TryGetValue(message.Topic, out var sender) ? Verdict.UnknownVehicle
            : message.Payload.Length > MessageReader.MostBytes ? Verdict.Oversized
            : message.Retain && sender.IsState ? Verdict.Late
            : Take(
                message.Payload.IsSingleSegment ? message.Payload.First : message.Payload.ToArray(),
                sender.Vehicle,
                sender.IsState
            );
        if (metrics.Received(verdict) is var count && verdict > Verdict.Late && long.IsPow2(count))
        {
            log.Ignored(verdict, message.Topic[..Math.Min(message.Topic.Length, 200)], count);
        }
    }

    private Verdict Take(ReadOnlyMemory<byte> json, FleetVehicle sender, bool isState)
    {
        if (isState && MessageReader.ReadState(json, sender) is { } state)
        {
            return shared.Change(control => control.Tracking.Hear(control.Vehicles[sender.SerialNumber], state))
                ? Verdict.Taken
                : Verdict.Late;
        }

        if (!isState && MessageReader.ReadConnection(json, sender) is { } connection)
        {
            shared.Change(control => Tracking.Hear(control.Vehicles[sender.SerialNumber], connection));
            return Verdict.Taken;
        }

        return Verdict.Malformed;
    }
}
