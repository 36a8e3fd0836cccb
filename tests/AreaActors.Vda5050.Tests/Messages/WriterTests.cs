using System.Text;
using System.Text.Json.Nodes;
using AreaActors.Vda5050.Fleets;
using AreaActors.Vda5050.Messages;
using AreaActors.Vda5050.Sites;

namespace AreaActors.Vda5050.Tests;

public sealed class WriterTests
{
    private const string Factsheet = """
        {"version":"2.1.0","manufacturer":"acme","serialNumber":"S1","typeSpecification":{"agvKinematic":"OMNI"},
         "physicalParameters":{"speedMax":1.5,"width":0.8,"length":1.2},
         "protocolLimits":{"maxStringLens":{"msgLen":0,"idLen":36,"loadIdLen":4},"maxArrayLens":{"order.nodes":5},
                           "timing":{"minOrderInterval":0.5}},
         "protocolFeatures":{
           "optionalParameters":[{"parameter":"order.nodes.nodePosition.theta","support":"REQUIRED"},
                                 {"parameter":"order.edges.maxSpeed","support":"SUPPORTED"},
                                 {"parameter":"order.edges.orientation","support":"SUPPORTED"},
                                 {"parameter":"state.loads.loadDimensions.length","support":"REQUIRED"}],
           "agvActions":[{"actionType":"pick","actionScopes":["NODE"],"actionParameters":[{"key":"loadType"},{"key":"loadId"}]},
                         {"actionType":"drop","actionScopes":["NODE"]},{"actionType":"cancelOrder","actionScopes":["INSTANT"]}]}}
        """;

    private static readonly FleetVehicle To = new("acme", "S1");
    private static readonly Dialect Usual = Dialect.Of(new Fleet());
    private static readonly Site Site = new(Plant.Small, 1, 1);
    private static readonly VehicleOrder Inward = new("o", [new(0, 6, 0), new(0, 6, 1), new(0, 6, 2)]);

    private readonly MessageWriter writer = new(Site, new Fleet(), "run");

    [Fact]
    public void An_order_numbers_its_nodes_and_edges_and_releases_them_all()
    {
        var order = Write(Usual, Inward);

        Assert.Equal(
            ["0 loop1.6_0 4 -1.2 true", "2 6_1 4 0 true", "4 6_2 4 1.2 true"],
            order["nodes"]!
                .AsArray()
                .Select(node =>
                    $"{node!["sequenceId"]} {node["nodeId"]} {node["nodePosition"]!["x"]} {node["nodePosition"]!["y"]} {node["released"]}"
                )
        );
        Assert.Equal(
            """{"edgeId":"6_1:6_2","sequenceId":3,"released":true,"startNodeId":"6_1","endNodeId":"6_2","maxSpeed":2,"orientation":0,"orientationType":"GLOBAL","rotationAllowed":false,"actions":[]}""",
            order["edges"]![1]!.ToJsonString()
        );
        Assert.Equal("""{"x":4,"y":0,"mapId":"floor","allowedDeviationXY":0.05}""", PositionOf(order, 1).ToJsonString());
    }

    [Fact]
    public void Each_topic_counts_its_own_messages_and_instant_actions_have_one_spelling()
    {
        var older = writer.Write(new ActionMessage(To, Usual with { InstantActionsKey = "instantActions" }, default), default);
        var order = Write(Usual with { Version = "2.1.0" }, Inward);
        var newer = writer.Write(new ActionMessage(To, Usual, InstantAction.CancelOrder), default);
        JsonNode[] all = [JsonNode.Parse(older.Json)!, order, JsonNode.Parse(newer.Json)!];

        Assert.Equal("uagv/v2/acme/S1/instantActions", newer.Topic);
        Assert.Equal(["1 2.0.0", "1 2.1.0", "2 2.0.0"], all.Select(each => $"{each["headerId"]} {each["version"]}"));
        Assert.Equal(("stateRequest", null), ((string?)all[0]["instantActions"]![0]!["actionType"], all[0]["actions"]));
        Assert.Equal(("cancelOrder", null), ((string?)all[2]["actions"]![0]!["actionType"], all[2]["instantActions"]));
    }

    [Theory]
    [InlineData(0.04, "loop1.6_0")]
    [InlineData(-0.05, "loop1.6_0")]
    [InlineData(0.3, "between")]
    public void The_first_node_has_the_vehicle_within_its_radius_or_on_it_if_no_radius_can_be_sent(double off, string nodeId)
    {
        var from = new Position("floor", 4 + off, -1.2 + off);
        foreach (var dialect in new[] { Usual, Usual with { OptionalFields = [] } })
        {
            var order = Write(dialect, Inward, from);
            var first = PositionOf(order, 0);

            Assert.Equal(nodeId, (string?)order["nodes"]![0]!["nodeId"]);
            Assert.InRange(
                double.Hypot((double)first["x"]! - from.X, (double)first["y"]! - from.Y),
                0,
                (double?)first["allowedDeviationXY"] ?? 0
            );
        }
    }

    [Fact]
    public void A_vehicle_gets_what_its_factsheet_lists_and_nothing_else()
    {
        var dialect = Read(Factsheet);
        var order = Write(dialect, Inward);
        string? ParametersOf(string type, string bag) =>
            Write(dialect, new VehicleOrder("o", [new(0, 6, 0)]) { Handling = (type, bag) })["nodes"]![0]!["actions"]![0]![
                "actionParameters"
            ]
                ?.ToJsonString();

        Assert.Equal((null, 5, 500), (dialect.Unfit, dialect.MostNodes, dialect.OrderIntervalMs));
        Assert.Equal((true, false), (dialect.Takes(InstantAction.CancelOrder), dialect.Takes(InstantAction.StateRequest)));
        Assert.Equal("""{"x":4,"y":0,"mapId":"floor","theta":0}""", PositionOf(order, 1).ToJsonString());

        // It drives along y and faces along x, which is a quarter turn to the right of its edge.
        var edge = order["edges"]![1]!.ToJsonString();
        Assert.EndsWith(""","maxSpeed":1.5,"orientation":-1.5707963267948966,"actions":[]}""", edge);
        Assert.Equal("""[{"key":"loadType","value":"EPAL"},{"key":"loadId","value":"b1"}]""", ParametersOf("pick", "b1"));
        Assert.Equal("""[{"key":"loadType","value":"EPAL"}]""", ParametersOf("pick", "too long"));
        Assert.Null(ParametersOf("drop", "b1"));
    }

    [Fact]
    public void A_factsheet_that_lists_no_features_counts_as_none() =>
        Assert.Equal(Usual.OptionalFields, Read(Factsheet.Replace("protocolFeatures", "other")).OptionalFields);

    [Fact]
    public void The_longest_order_with_every_field_fits_the_vehicles_message_length()
    {
        var dialect = Read(Factsheet.Replace("\"msgLen\":0", "\"msgLen\":2400")) with { OptionalFields = Fleet.KnownFields };
        var order = new VehicleOrder(new string('1', Dialect.LongestId), Site.Loops[0].Road[..dialect.MostNodes]);

        Assert.Equal(3, dialect.MostNodes);
        Assert.InRange(Write(dialect, order).ToJsonString().Length, 1, 2400);
    }

    [Theory]
    [InlineData("OMNI", "DIFF", "DIFF drive")]
    [InlineData("\"length\":1.2", "\"length\":1.3", "1.3 by 0.8 m")]
    [InlineData("\"drop\"", "\"lift\"", "no action drop")]
    [InlineData("NODE", "EDGE", "cannot pick on a node")]
    [InlineData("{\"key\":\"loadId\"}", "{\"key\":\"height\",\"isOptional\":false}", "pick requires height")]
    [InlineData("nodes.nodePosition.theta", "edges.trajectory", "requires trajectory")]
    [InlineData("\"order.nodes\":5", "\"order.nodes\":1", "two nodes")]
    [InlineData("\"idLen\":36", "\"idLen\":16", "idLen is 16")]
    [InlineData("\"idLen\":36", "\"idNumericalOnly\":true", "only numbers")]
    public void A_factsheet_shows_why_a_vehicle_can_never_be_driven(string fit, string unfit, string reason) =>
        Assert.Contains(reason, Read(Factsheet.Replace(fit, unfit)).Unfit);

    private static Dialect Read(string json) =>
        MessageReader.ReadFactsheet(Encoding.UTF8.GetBytes(json), To, new Fleet(), Plant.Small)!;

    private static JsonNode PositionOf(JsonNode order, int node) => order["nodes"]![node]!["nodePosition"]!;

    private JsonNode Write(Dialect dialect, VehicleOrder order, Position? from = null) =>
        JsonNode.Parse(writer.Write(new OrderMessage(To, dialect, order, from ?? Site.PositionOf(order.Way[0])), default).Json)!;
}
