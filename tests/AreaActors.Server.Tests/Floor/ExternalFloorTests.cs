using System.Text.Json.Nodes;
using AreaActors.Planning;
using AreaActors.Server.Floor;

namespace AreaActors.Server.Tests;

public sealed class ExternalFloorTests
{
    private static readonly (string, string?) External = ("Server:Floor", "external");

    [Fact]
    public async Task An_order_stays_outstanding_over_a_restart_until_it_is_reported_and_a_repeated_report_is_harmless()
    {
        await using var store = await TestStore.StartAsync(External);
        var idle = (await store.GetAsync("/v1/floor/orders")).Is(200).Json;
        Assert.Empty(idle["areas"]!.AsArray());

        var polling = store.GetAsync($"/v1/floor/orders?wait=60&cursor={idle["cursor"]}");
        await store.AddBagAsync("a");
        var load = (await polling).Is(200).Json["areas"]![0]!["orders"]![0]!;
        Assert.Equal(
            $$"""{"id":1,"action":"load","from":[6,1],"to":[6,1],"releasedMs":{{load["releasedMs"]}},"bag":"a","port":"I1"}""",
            load.ToJsonString()
        );

        await store.RestartAsync();
        Assert.Equal(load.ToJsonString(), (await NextOrderAsync(store, "load")).Order.ToJsonString());

        var finished = await FinishedAsync(store, "A1", load);
        for (var i = 0; i < 3; i++)
        {
            (await ReportAsync(store, finished, finished)).Is(204);
        }

        Assert.DoesNotContain("\"load\"", (await store.GetAsync("/v1/floor/orders")).Text);
        await store.WaitForAsync("/v1/status", status => (int?)status["stored"] == 1 && (int?)status["queued"] == 0);
        Assert.Equal(2, (int?)(await store.GetAsync("/v1/status")).Json["lastEvent"]);
    }

    [Fact]
    public async Task A_report_that_cannot_be_true_is_refused_and_one_against_the_plan_blocks_cells_and_raises_an_event()
    {
        await using var store = await TestStore.StartAsync(External);
        await store.AddBagAsync("a");
        var loaded = await FinishedAsync(store, "A1", (await NextOrderAsync(store, "load")).Order);

        (await ReportAsync(store, loaded, With(loaded, "timeMs", 4_000_000_000))).IsProblem(
            422,
            "reports[1] has a time in the future"
        );
        (await ReportAsync(store, With(loaded, "startedMs", -1))).IsProblem(422, "startedMs");
        (await ReportAsync(store, With(loaded, "area", "A9"))).IsProblem(422, "A9");
        (await ReportAsync(store, With(loaded, "cell", new JsonArray(6)))).IsProblem(422, "cell");
        (await ReportAsync(store, With(loaded, "outcome", "exploded"))).IsProblem(400, "outcome");
        (await ReportAsync(store, new JsonObject { ["area"] = "A1", ["order"] = 1 })).IsProblem(400, "lacks a field");
        (await store.SendAsync("POST", "/v1/floor/reports", "{}")).IsProblem(422, "reports");
        (await store.GetAsync("/v1/floor/orders?wait=61")).IsProblem(422, "wait");
        Assert.Equal("queued", (string?)(await store.GetAsync("/v1/bags/a")).Json["state"]);

        (await ReportAsync(store, loaded)).Is(204);
        var (area, move) = await NextOrderAsync(store, "move");
        (await ReportAsync(store, With(await FinishedAsync(store, area, move), "cell", new JsonArray(1, 4)))).Is(204);

        using var events = await EventStream.OpenAsync(store);
        Assert.Equal("floorContradicted", (await events.ReadUntilAsync("floorContradicted"))[^1].EventType);
        await store.WaitForAsync("/v1/view/overview", overview =>
            overview["areas"]!.AsArray().Any(each => each!["blocked"]!.AsArray().Count > 0)
        );
    }

    [Fact]
    public async Task The_emulator_serves_a_store_over_the_floor_routes_while_either_side_restarts()
    {
        await using var store = await TestStore.StartAsync(External, ("Server:ApiKey", "api"), ("Server:FloorKey", "floor"));
        Task Drive(string key, CancellationToken stop) => RemoteEmulator.RunAsync(new Uri(store.Url), key, TextWriter.Null, stop);
        Assert.Contains(
            "AREAACTORS_FLOOR_KEY",
            (await Assert.ThrowsAsync<BadInputException>(() => Drive("api", default))).Message
        );
        string[] bags = [.. Enumerable.Range(10, 16).Select(number => $"bag{number}")];
        foreach (var bag in bags)
        {
            await store.AddBagAsync(bag);
        }

        using (var stop = new CancellationTokenSource())
        {
            var first = Drive("floor", stop.Token);
            await store.WaitForAsync("/v1/status", status => (int)status["stored"]! >= 3);
            await store.RestartAsync();
            (await store.SendAsync("POST", "/v1/requests", new { flight = "F1" })).Is(201);
            await store.WaitForAsync("/v1/status", status => (int)status["delivered"]! >= 1);
            await stop.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        }

        using var end = new CancellationTokenSource();
        var second = Drive("floor", end.Token);
        var done = await store.WaitForStateAsync("/v1/requests/R1", "done");
        await end.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => second);

        Assert.Equal(bags, done["delivered"]!.AsArray().Select(bag => (string)bag!).Order());
        using var events = await EventStream.OpenAsync(store);
        Assert.DoesNotContain(await events.ReadUntilAsync("requestDone"), item => item.EventType == "floorContradicted");
    }

    private static async Task<(string Area, JsonNode Order)> NextOrderAsync(TestStore store, string action)
    {
        var answer = await store.WaitForAsync("/v1/floor/orders", orders => orders.ToJsonString().Contains($"\"{action}\""));
        return answer["areas"]!
            .AsArray()
            .SelectMany(area => area!["orders"]!.AsArray().Select(order => ((string)area["area"]!, Order: order!)))
            .First(open => (string?)open.Order["action"] == action);
    }

    /// <summary>A report that an order took ten seconds, once they have passed.</summary>
    private static async Task<JsonNode> FinishedAsync(TestStore store, string area, JsonNode order)
    {
        var startedMs = (long)order["releasedMs"]!;
        await store.WaitForAsync("/v1/floor/clock", clock => (long)clock["nowMs"]! >= startedMs + 10_000);
        return new JsonObject
        {
            ["area"] = area,
            ["order"] = order["id"]!.DeepClone(),
            ["outcome"] = "finished",
            ["cell"] = order["to"]!.DeepClone(),
            ["startedMs"] = startedMs,
            ["timeMs"] = startedMs + 10_000,
        };
    }

    private static JsonNode With(JsonNode report, string field, JsonNode value)
    {
        var changed = report.DeepClone();
        changed[field] = value;
        return changed;
    }

    private static Task<Answer> ReportAsync(TestStore store, params JsonNode[] reports) =>
        store.SendAsync("POST", "/v1/floor/reports", new { reports });
}
