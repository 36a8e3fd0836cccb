using System.Text.Json;
using AreaActors.Planning.Layouts;

namespace AreaActors.Server.Tests;

public sealed class OperatorRoutesTests
{
    [Fact]
    public async Task A_bag_is_adopted_relocated_over_a_border_and_removed_in_a_pause_that_outlasts_a_restart()
    {
        await using var store = await TestStore.StartAsync();
        Assert.Equal("""{"paused":true,"areas":["A2"]}""", (await store.SendAsync("PUT", "/v1/areas/A2/pause")).Is(200).Text);
        Assert.Equal([false, true], await PausesAsync(store));
        (await store.SendAsync("PUT", "/v1/areas/A9/pause")).IsProblem(404, "A9");
        Assert.Equal("""{"paused":true,"areas":["A1","A2"]}""", (await store.SendAsync("PUT", "/v1/pause")).Is(200).Text);

        const string Path = "/v1/bags/a%2Fb";
        Assert.Equal(
            """{"id":"a/b","flight":"F1","state":"stored","cell":[2,3],"held":false}""",
            (await store.AdoptAsync("a/b", 2, 3)).Is(200).Text
        );
        (await store.AdoptAsync("a/b", 2, 4)).IsProblem(409);
        (await store.AdoptAsync("c", 2, 3)).IsProblem(409);
        (await store.AdoptAsync("c", 12, 3)).IsProblem(422);
        (await store.SendAsync("PUT", "/v1/bags/c/cell", """{"cell":[3,3]}""")).IsProblem(404);
        (await store.SendAsync("PUT", $"{Path}/cell", """{"cell":[3]}""")).IsProblem(422, "\"cell\"");
        (await store.SendAsync("PUT", $"{Path}/cell", "{}")).IsProblem(422, "\"cell\"");
        (await store.SendAsync("PUT", $"{Path}/cell", """{"cell":[3,3],"due":5}""")).IsProblem(422, "\"due\"");
        Assert.Equal(
            "[9,4]",
            (await store.SendAsync("PUT", $"{Path}/cell", """{"cell":[9,4]}""")).Is(200).Json["cell"]!.ToJsonString()
        );
        (await store.SendAsync("POST", "/v1/requests", new { bag = "a/b" })).Is(201);

        await store.RestartAsync();
        Assert.Equal([true, true], await PausesAsync(store));
        var (bag, request) = ((await store.GetAsync(Path)).Json, (await store.GetAsync("/v1/requests/R1")).Json);
        Assert.Equal(("[9,4]", "R1", "a/b"), (bag["cell"]!.ToJsonString(), (string?)bag["request"], (string?)request["bag"]));
        Assert.Contains("pause", (string?)bag["waiting"]);
        Assert.Contains("pause", (string?)request["waiting"]);

        var removed = (await store.SendAsync("DELETE", Path, null, ("Idempotency-Key", "lift"))).Is(200);
        Assert.Equal("removed", (string?)removed.Json["state"]);
        Assert.Equal(removed.Text, (await store.SendAsync("DELETE", Path, null, ("Idempotency-Key", "lift"))).Is(200).Text);
        (await store.SendAsync("DELETE", Path)).IsProblem(409);
        Assert.Equal(0, (int?)(await store.WaitForStateAsync("/v1/requests/R1", "done"))["owed"]);

        Assert.Equal("""{"paused":false,"areas":["A1"]}""", (await store.SendAsync("DELETE", "/v1/areas/A1/pause")).Is(200).Text);
        Assert.Equal([false, true], await PausesAsync(store));
        (await store.SendAsync("DELETE", "/v1/pause")).Is(200);
        Assert.Equal([false, false], await PausesAsync(store));
    }

    [Fact]
    public async Task Lists_come_in_pages_with_each_item_once_and_refuse_a_wrong_state_or_cursor()
    {
        await using var store = await TestStore.StartAsync();
        (await store.SendAsync("PUT", "/v1/pause")).Is(200);
        string[] queued = [.. Enumerable.Range(100, 210).Select(number => $"{number} &+é")];
        await Task.WhenAll(queued.Select((bag, index) => store.AddBagAsync(bag, index % 2 == 0 ? "even" : "odd")));
        (await store.AdoptAsync("z", 2, 2, "odd")).Is(200);
        await Task.WhenAll(
            Enumerable.Range(0, 105).Select(_ => store.SendAsync("POST", "/v1/requests", new { flight = "none" }))
        );
        (await store.SendAsync("POST", "/v1/requests", new { bag = "z" })).Is(201);

        async Task<IEnumerable<string>> IdsAsync(string path) =>
            (await store.ListAsync(path)).Select(item => (string)item["id"]!);
        Assert.Equal([.. queued, "z"], await IdsAsync("/v1/bags?flight=&state="));
        Assert.Equal(queued.Where((_, index) => index % 2 == 1), await IdsAsync("/v1/bags?flight=odd&state=QUEUED"));
        Assert.Equal("[2,2]", Assert.Single(await store.ListAsync("/v1/bags?state=stored"))["cell"]!.ToJsonString());
        Assert.Equal(Enumerable.Range(1, 106).Select(number => $"R{number}"), await IdsAsync("/v1/requests"));
        Assert.Equal(["R106"], await IdsAsync("/v1/requests?state=Open"));
        Assert.Equal(
            $$"""{"items":[],"lastEvent":{{(await store.GetAsync("/v1/status")).Json["lastEvent"]}}}""",
            (await store.GetAsync("/v1/bags?flight=none")).Text
        );

        (await store.GetAsync("/v1/bags?state=open")).IsProblem(422, "queued, stored, delivered, removed");
        (await store.GetAsync("/v1/requests?state=1")).IsProblem(422, "open, done, cancelled");
        foreach (var list in new[] { "bags", "requests", "blocked-cells", "alarms" })
        {
            (await store.GetAsync($"/v1/{list}?cursor=what%3F")).IsProblem(422, "cursor");
        }
    }

    [Fact]
    public async Task Ten_thousand_cells_are_blocked_in_one_call_and_listed_with_their_reason()
    {
        using var folder = new TempFolder();
        await using var store = await TestStore.StartAsync(
            ("ShuttleStore:LayoutFile", folder.Write("strip.json", LayoutMaker.Strip(33).ToJson()))
        );
        (await store.SendAsync("PUT", "/v1/pause")).Is(200);
        const string Path = "/v1/blocked-cells";
        (await store.SendAsync("PUT", Path, """{"cells":[[2,2],[2,15]]}""")).IsProblem(422);
        (await store.SendAsync("PUT", Path, """{"cells":[[2,2],null]}""")).IsProblem(422, "cells[1]");
        (await store.SendAsync("PUT", Path, """{"cells":[[2,2]],"from":[1,1],"to":[2,2]}""")).IsProblem(422, "or else");
        (await store.SendAsync("PUT", Path, """{"from":[-2147483648,1],"to":[2147483647,2]}""")).IsProblem(422, "limit");
        (await store.SendAsync("DELETE", Path)).IsProblem(400, "body");
        Assert.Empty(await store.ListAsync(Path));

        var cells = Enumerable.Range(0, 10_000).Select(index => new[] { 1 + (index / 10), 3 + (index % 10) });
        var body = JsonSerializer.SerializeToNode(new { cells, reason = "wet floor" })!.ToString();
        Assert.Equal(10_000, (await store.SendAsync("PUT", Path, body)).Is(200).Json["cells"]!.AsArray().Count);
        Assert.Equal(10_000, (await store.ListAsync(Path)).DistinctBy(item => item["cell"]!.ToJsonString()).Count());

        (await store.SendAsync("DELETE", Path, """{"from":[1000,3],"to":[2,12]}""")).Is(200);
        (await store.SendAsync("PUT", $"{Path}/5/5?reason=loose%20rail")).Is(200);
        var left = await store.ListAsync(Path);
        Assert.Equal([.. Enumerable.Repeat("wet floor", 10), "loose rail"], left.Select(item => (string)item["reason"]!));
        Assert.InRange((DateTimeOffset)left[0]["since"]!, DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddHours(1));
    }

    private static async Task<IEnumerable<bool>> PausesAsync(TestStore store) =>
        (await store.GetAsync("/v1/status")).Json["areas"]!.AsArray().Select(area => (bool)area!["paused"]!);
}
