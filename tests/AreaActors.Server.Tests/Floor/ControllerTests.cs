using System.Text.Json.Nodes;

namespace AreaActors.Server.Tests;

public sealed class ControllerTests
{
    private static readonly (string, string?) External = ("Server:Floor", "external");

    [Fact]
    public async Task One_controller_has_the_lease_also_over_a_restart_and_one_that_lost_it_cannot_carry_on()
    {
        await using var store = await TestStore.StartAsync(External);
        (await CheckInAsync(store, """{"id":"one"}""")).IsProblem(409, "begin again");
        (await CheckInAsync(store, """{"id":"one","begins":true}""")).Is(204);
        (await CheckInAsync(store, """{"id":"two","begins":true}""")).IsProblem(409, "Another controller");

        await store.RestartAsync();
        (await CheckInAsync(store, """{"id":"one"}""")).Is(204);
        (await CheckInAsync(store, """{"id":"one","ends":true}""")).Is(204);
        (await CheckInAsync(store, """{"id":"two","begins":true}""")).Is(204);
        (await CheckInAsync(store, """{"id":"one"}""")).IsProblem(409, "begin again");
    }

    [Fact]
    public async Task A_controllers_alarms_and_vehicles_are_journalled_and_an_alarm_that_it_leaves_out_is_cleared()
    {
        await using var store = await TestStore.StartAsync(External);
        (await store.AdoptAsync("a", 8, 2)).Is(200);
        const string Both = """
            {"id":"one","begins":true,"rides":[{"bag":"a","vehicle":"S7"},{"bag":"unknown","vehicle":"S8"}],
             "alarms":[{"text":"S7 is offline.","bag":"a","cell":[8,2]},{"text":"The broker is away."}]}
            """;
        (await CheckInAsync(store, Both)).Is(204);
        await store.RestartAsync();
        (await CheckInAsync(store, Both)).Is(204);

        Assert.Equal("S7", (string?)(await store.GetAsync("/v1/bags/a")).Json["vehicle"]);
        Assert.Equal(
            """{"id":"a","cell":[8,2],"vehicle":"S7"}""",
            Assert.Single(await store.ListAsync("/v1/floor/bags")).ToJsonString()
        );
        var alarms = await store.ListAsync("/v1/alarms");
        Assert.Equal(
            ["controllerAlarm A2 a", "controllerAlarm  "],
            alarms.Select(alarm => $"{alarm["kind"]} {alarm["area"]} {alarm["bag"]}")
        );

        (await CheckInAsync(store, """{"id":"one","alarms":[{"text":"The broker is away."}]}""")).Is(204);
        Assert.True(JsonNode.DeepEquals(alarms[1], Assert.Single(await store.ListAsync("/v1/alarms"))));
        (await CheckInAsync(store, """{"id":"one","alarms":[{"text":"x","cell":[99,1]}]}""")).IsProblem(422, "off the grid");
        (await CheckInAsync(store, """{"id":"one","alarms":[null]}""")).IsProblem(422, "text");
        (await CheckInAsync(store, """{"id":"one","rides":[null]}""")).IsProblem(422, "bag");
    }

    [Fact]
    public async Task The_vehicle_that_is_to_pick_a_queued_bag_is_journalled_and_listed_apart_from_the_stored_bags()
    {
        await using var store = await TestStore.StartAsync(External);
        (await store.SendAsync("POST", "/v1/bags", """{"id":"a","flight":"F","input":"I1"}""")).Is(201);
        (await CheckInAsync(store, """{"id":"one","begins":true,"rides":[{"bag":"a","vehicle":"S7"}]}""")).Is(204);
        await store.RestartAsync();

        var queued = Assert.Single(await store.ListAsync("/v1/floor/bags?queued=true"));
        Assert.Equal("a S7", $"{queued["id"]} {queued["vehicle"]}");
        Assert.Empty(await store.ListAsync("/v1/floor/bags"));
        (await store.GetAsync("/v1/floor/bags?queued=yes")).IsProblem(422, "true or false");
    }

    [Fact]
    public async Task A_controller_hears_of_each_correction_in_turn_and_can_pause_an_area()
    {
        await using var store = await TestStore.StartAsync(External);
        (await store.SendAsync("PUT", "/v1/floor/pause?area=A2")).Is(200);
        (await store.SendAsync("PUT", "/v1/floor/pause?area=A9")).IsProblem(404, "A9");
        Assert.True((bool?)(await store.GetAsync("/v1/status")).Json["areas"]![1]!["paused"]);

        (await store.AdoptAsync("a", 8, 2)).Is(200);
        (await store.SendAsync("PUT", "/v1/bags/a/cell", """{"cell":[9,3]}""")).Is(200);
        (await store.SendAsync("DELETE", "/v1/bags/a")).Is(200);
        var after = 0L;
        foreach (var expected in new[] { "bagAdopted [8,2]", "bagRelocated [9,3]", "bagRemoved " })
        {
            var answer = (await store.GetAsync($"/v1/floor/corrections?wait=60&after={after}")).Is(200).Json;
            Assert.Equal(expected, $"{answer["correction"]!["type"]} {answer["correction"]!["cell"]?.ToJsonString()}");
            after = (long)answer["lastEvent"]!;
        }

        Assert.Null((await store.GetAsync($"/v1/floor/corrections?after={after}")).Is(200).Json["correction"]);
        (await store.GetAsync("/v1/floor/corrections?after=999&wait=60")).IsProblem(422, "999");
    }

    private static Task<Answer> CheckInAsync(TestStore store, string body) =>
        store.SendAsync("PUT", "/v1/floor/controller", body);
}
