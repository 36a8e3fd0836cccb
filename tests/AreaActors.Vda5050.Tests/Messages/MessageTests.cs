using System.Text;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;
using CsCheck;

namespace AreaActors.Vda5050.Tests;

public sealed class MessageTests
{
    private const string State = """
        {"headerId":7,"timestamp":"2026-03-02T06:01:33.12Z","version":"2.1.0","manufacturer":"acme","serialNumber":"S1",
         "orderId":"o","orderUpdateId":0,"lastNodeId":"2_1","lastNodeSequenceId":2,"driving":true,"operatingMode":"AUTOMATIC",
         "nodeStates":[{"nodeId":"3_1","sequenceId":4,"released":true}],"edgeStates":[],"loads":[{}],
         "agvPosition":{"x":0.9,"y":0,"theta":0,"mapId":"floor","positionInitialized":true},
         "actionStates":[{"actionId":"other","actionStatus":"RUNNING"},{"actionId":"o","actionStatus":"FINISHED"}],
         "batteryState":{"batteryCharge":55.5,"charging":false},"safetyState":{"eStop":"NONE","fieldViolation":false},
         "errors":[{"errorType":"noRouteError","errorLevel":"WARNING","errorReferences":[{"referenceKey":"orderId","referenceValue":"p"}]},
                   {"errorType":"drive","errorLevel":"FATAL","errorDescription":"Motor\nhot"}]}
        """;

    private static readonly FleetVehicle Sender = new("acme", "S1");

    [Fact]
    public void A_state_is_read()
    {
        var state = Read(State)!;

        Assert.Equal(
            (7, "2.1.0", "o", "2_1", 2),
            (state.HeaderId, state.Version, state.OrderId, state.LastNodeId, state.LastNodeSequenceId)
        );
        Assert.Equal(
            (new Position("floor", 0.9, 0), Handling.Finished, 55.5, true),
            (state.Position, state.Handling, state.Charge, state.IsLoaded)
        );
        Assert.Equal(
            ("3_1", new Warning("noRouteError", "noRouteError", "p"), "Motor?hot"),
            (Assert.Single(state.NodesLeft), Assert.Single(state.Warnings), state.FatalError)
        );
        Assert.True(state.IsDriving);
        Assert.Equal(3.1, Read(State, "\"theta\":0", "\"theta\":3.1")!.Position!.Theta);
        Assert.False(state.IsManual || state.IsHalted || state.IsCancelling);
        Assert.True(Read(State, "AUTOMATIC", "SERVICE")!.IsManual);
        Assert.True(Read(State, "\"NONE\"", "\"REMOTE\"")!.IsHalted);
        Assert.True(Read(State, "\"driving\"", "\"paused\":true,\"driving\"")!.IsHalted);
        Assert.True(Read(State, "\"other\"", "\"c\",\"actionType\":\"cancelOrder\"")!.IsCancelling);
        Assert.Null(Read(State, "Initialized\":true", "Initialized\":false")!.Position);
        Assert.Null(Read(State, "\"loads\"", "\"unknown\"")!.IsLoaded);
    }

    [Theory]
    [InlineData("\"S1\"", "\"S2\"")]
    [InlineData("2.1.0", "3.0.0")]
    [InlineData("2.1.0", "two")]
    [InlineData("\"theta\":0,", "")]
    [InlineData("\"nodeStates\"", "\"nodes\"")]
    [InlineData("\"x\":0.9", "\"x\":1e300")]
    [InlineData("\"x\":0.9", "\"x\":\"0.9\"")]
    [InlineData("\"orderId\":\"o\"", "\"orderId\":null")]
    [InlineData("\"orderId\":\"o\"", "\"orderId\":\"\\ud800\"")]
    [InlineData("\"errors\":[", "\"errors\":[null,")]
    public void A_state_that_is_wrong_in_one_place_is_not_taken(string right, string wrong) =>
        Assert.Null(Read(State, right, wrong));

    [Fact]
    public void No_damage_to_a_message_throws() =>
        Gen.Select(Gen.Int[0, State.Length - 1], Gen.Int[0, 40], Gen.Byte.Array[0, 2])
            .Sample(
                (at, cut, put) =>
                {
                    var bytes = Encoding.UTF8.GetBytes(State);
                    byte[] damaged = [.. bytes[..at], .. put, .. bytes.Skip(at + cut)];
                    MessageReader.ReadState(damaged, Sender);
                    Assert.Null(MessageReader.ReadConnection(damaged, Sender));
                },
                iter: 3000
            );

    private static VehicleState? Read(string json, string old = "{", string replacement = "{") =>
        MessageReader.ReadState(Encoding.UTF8.GetBytes(json.Replace(old, replacement, StringComparison.Ordinal)), Sender);
}
