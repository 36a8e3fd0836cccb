using System.Text.Json;
using System.Text.Json.Nodes;
using AreaActors.Server.Routes;
using AreaActors.Web.Http;

namespace AreaActors.Server.Tests;

[Collection(nameof(SharedStore))]
public sealed class ContractTests(SharedStore shared)
{
    private readonly TestStore store = shared.Store;

    [Fact]
    public async Task A_bag_is_queued_stored_requested_and_delivered_and_may_come_again()
    {
        var bag = new
        {
            id = "0220000001",
            flight = "LH400",
            input = "I1",
        };
        var queued = (await store.SendAsync("POST", "/v1/bags", bag)).Is(201);
        Assert.Equal("""{"id":"0220000001","flight":"LH400","state":"queued","input":"I1","held":false}""", queued.Text);

        var stored = await store.WaitForAsync(queued.Location, json =>
            (string?)json["state"] == "stored" && json["cell"] is not null
        );
        Assert.Equal(2, stored["cell"]!.AsArray().Count);
        (await store.SendAsync("POST", "/v1/bags", bag)).IsProblem(409);

        var opened = (await store.SendAsync("POST", "/v1/requests", new { flight = "LH400" })).Is(201);
        var done = await store.WaitForStateAsync(opened.Location, "done");
        Assert.True((DateTimeOffset)done["madeAt"]! < (DateTimeOffset)done["finishedAt"]!);
        Assert.True(done.AsObject().Remove("madeAt") && done.AsObject().Remove("finishedAt"));
        Assert.Equal(
            $$"""{"id":"{{opened.Json["id"]}}","state":"done","owed":1,"delivered":["0220000001"],"priority":0,"flight":"LH400","asked":1}""",
            done.ToJsonString()
        );
        Assert.Matches(
            $$"""^{"id":"0220000001","flight":"LH400","state":"delivered","input":"I1","output":"O\d+","""
                + $$"""
                "request":"{{opened.Json["id"]}}","held":false,"arrivedAt":"[^"]+","leftAt":"[^"]+"}$
                """,
            (await store.GetAsync("/v1/bags/0220000001")).Text
        );
        (await store.SendAsync("PATCH", "/v1/bags/0220000001", new { flight = "LH401" })).IsProblem(409);
        (await store.SendAsync("POST", "/v1/bags", bag)).Is(201);
    }

    [Fact]
    public async Task A_flight_with_no_bags_is_owed_none_and_done_at_once()
    {
        var request = (await store.SendAsync("POST", "/v1/requests", new { flight = "nobody", count = 3 })).Is(201).Json;

        Assert.Equal(("done", 0, 0), ((string)request["state"]!, (int)request["owed"]!, request["delivered"]!.AsArray().Count));
    }

    [Fact]
    public async Task A_rebooked_bag_leaves_with_its_new_flight_and_a_fetched_one_alone()
    {
        await store.AddBagAsync("moved", "old");
        await store.AddBagAsync("fetched", "old");
        Assert.Equal(
            "new",
            (string?)(await store.SendAsync("PATCH", "/v1/bags/moved", new { flight = "new", due = 900 })).Is(200).Json["flight"]
        );

        foreach (
            var (body, bag) in new (object, string)[] { (new { flight = "new" }, "moved"), (new { bag = "fetched" }, "fetched") }
        )
        {
            var id = (await store.SendAsync("POST", "/v1/requests", body)).Is(201).Json["id"];
            Assert.Equal(
                bag,
                (string?)Assert.Single((await store.WaitForStateAsync($"/v1/requests/{id}", "done"))["delivered"]!.AsArray())
            );
        }
    }

    [Fact]
    public async Task A_request_for_a_bag_on_a_blocked_cell_stays_open_until_it_is_cancelled()
    {
        await store.AddBagAsync("held", "held");
        await store.WaitForStateAsync("/v1/bags/held", "stored");
        var cell = await store.BlockUnderAsync("held");
        var id = (await store.SendAsync("POST", "/v1/requests", new { flight = "held" })).Is(201).Json["id"];
        Assert.Equal(1, (int?)(await store.GetAsync("/v1/status")).Json["openRequests"]);

        Assert.Equal("cancelled", (string?)(await store.SendAsync("DELETE", $"/v1/requests/{id}")).Is(200).Json["state"]);

        Assert.False((bool)(await store.SendAsync("DELETE", cell)).Is(200).Json["blocked"]!);
        (await store.SendAsync("DELETE", cell)).Is(200);
    }

    [Theory]
    [InlineData("a/b")]
    [InlineData("a%2Fb")]
    [InlineData("..")]
    [InlineData(".")]
    [InlineData("100%")]
    [InlineData("a b+c?d#e&f\\g")]
    [InlineData("<script>\"'")]
    [InlineData("Gepäck 行李 🧳")]
    public async Task Any_id_is_found_at_the_location_that_it_was_given(string id)
    {
        var path = (
            await store.SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id,
                    flight = id,
                    input = "I2",
                }
            )
        ).Is(201).Location;

        Assert.Equal(id, (string?)(await store.GetAsync(path)).Is(200).Json["id"]);
        Assert.Equal(id, (string?)(await store.SendAsync("PATCH", path, new { flight = "other" })).Is(200).Json["id"]);
    }

    [Theory]
    [InlineData("3600")]
    [InlineData("0.5")]
    [InlineData("null")]
    [InlineData("\"2031-03-04T09:30:00Z\"")]
    [InlineData("\"2031-03-04T09:30+01:00\"")]
    [InlineData("\"2031-03-04T09:30:00\\u002B02:00\"")]
    [InlineData("\"2031-03-04T09:30:00.123456789-05:00\"")]
    [InlineData("\"1999-03-04T09:30:00\"")]
    public async Task Due_is_seconds_or_an_ISO_8601_time(string due) =>
        (
            await store.SendAsync(
                "POST",
                "/v1/bags",
                $$"""{"id":{{JsonSerializer.Serialize($"due {due}")}},"flight":"F","input":"I3","due":{{due}}}"""
            )
        ).Is(201);

    [Fact]
    public async Task The_status_names_every_area_and_its_node()
    {
        var status = (await store.GetAsync("/v1/status")).Is(200).Json;

        Assert.All(["queued", "stored", "delivered", "openRequests"], name => Assert.InRange((long)status[name]!, 0, 100));
        Assert.Equal(
            ["A1 local", "A2 local", "A3 local", "A4 local", "A5 local"],
            status["areas"]!.AsArray().Select(area => $"{area!["id"]} {area["node"]}")
        );
    }

    [Fact]
    public async Task The_OpenAPI_document_has_every_route()
    {
        var paths = (await store.GetAsync("/openapi/v1.json")).Is(200).Json["paths"]!.AsObject();

        string[] routes =
        [
            "delete /v1/areas/{id}/pause",
            "delete /v1/bags/{id}",
            "delete /v1/bags/{id}/hold",
            "delete /v1/blocked-cells",
            "delete /v1/blocked-cells/{x}/{y}",
            "delete /v1/cleared-cells",
            "delete /v1/decks/{id}/drain",
            "delete /v1/decks/{id}/pause",
            "delete /v1/pause",
            "delete /v1/requests/{id}",
            "delete /v1/sequences/{id}",
            "get /health/live",
            "get /health/ready",
            "get /v1/access",
            "get /v1/alarms",
            "get /v1/bags",
            "get /v1/bags/{id}",
            "get /v1/blocked-cells",
            "get /v1/cleared-cells",
            "get /v1/events",
            "get /v1/floor/bags",
            "get /v1/floor/clock",
            "get /v1/floor/corrections",
            "get /v1/floor/layout",
            "get /v1/floor/orders",
            "get /v1/layout",
            "get /v1/requests",
            "get /v1/requests/{id}",
            "get /v1/sequences/{id}",
            "get /v1/status",
            "patch /v1/bags/{id}",
            "patch /v1/requests/{id}",
            "patch /v1/sequences/{id}",
            "post /v1/bags",
            "post /v1/floor/reports",
            "post /v1/requests",
            "post /v1/sequences",
            "put /v1/areas/{id}/pause",
            "put /v1/bags/{id}/cell",
            "put /v1/bags/{id}/hold",
            "put /v1/blocked-cells",
            "put /v1/blocked-cells/{x}/{y}",
            "put /v1/cleared-cells",
            "put /v1/decks/{id}/drain",
            "put /v1/decks/{id}/pause",
            "put /v1/floor/controller",
            "put /v1/floor/pause",
            "put /v1/pause",
        ];
        Assert.Equal(
            routes,
            paths
                .SelectMany(path => path.Value!.AsObject().Select(method => $"{method.Key} {path.Key}"))
                .Order(StringComparer.Ordinal)
        );
        Assert.Equal("Idempotency-Key", (string?)paths["/v1/bags"]!["post"]!["parameters"]![0]!["name"]);
    }

    [Fact]
    public async Task The_OpenAPI_document_types_every_enum_and_field_and_describes_the_whole_layout()
    {
        var schemas = (await store.GetAsync("/openapi/v1.json")).Is(200).Json["components"]!["schemas"]!.AsObject();
        var fields = schemas.SelectMany(schema => schema.Value!["properties"]?.AsObject() ?? []);

        Assert.All(schemas.Concat(fields), each =>
            Assert.NotNull(each.Value!["type"] ?? each.Value["$ref"] ?? each.Value["oneOf"])
        );

        // A key that the layout file gains or loses must be followed in LayoutAnswer.
        var layout = (await store.GetAsync("/v1/layout")).Json;
        var described = JsonSerializer.SerializeToNode(layout.Deserialize<LayoutAnswer>(WireJson.Options), WireJson.Options);
        Assert.True(JsonNode.DeepEquals(layout, described));
    }

    [Fact]
    public async Task Metrics_cover_the_store_and_its_routes()
    {
        await store.AddBagAsync("measured", "measured");
        var id = (await store.SendAsync("POST", "/v1/requests", new { flight = "measured" })).Is(201).Json["id"];
        await store.WaitForStateAsync($"/v1/requests/{id}", "done");

        var metrics = (await store.GetAsync("/metrics")).Is(200).Text;

        Assert.All(["queue", "fill", "steps", "request", "planning", "journal"], word =>
            Assert.Matches($@"# TYPE area_?actors_\w*{word}", metrics)
        );
        Assert.Contains("http_route=\"/v1/bags\"", metrics);
    }
}
