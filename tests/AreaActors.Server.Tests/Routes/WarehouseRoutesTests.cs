using System.Text.Json.Nodes;

namespace AreaActors.Server.Tests;

/// <summary>Outputs, priorities, sequences and the input <c>*</c>.</summary>
[Collection(nameof(SharedStore))]
public sealed class WarehouseRoutesTests(SharedStore shared)
{
    [Fact]
    public async Task A_sequence_leaves_in_order_at_its_output_and_one_with_a_bad_bag_changes_nothing()
    {
        await using var store = await TestStore.StartAsync();
        using var events = await EventStream.OpenAsync(store);
        var queued = await store.SendAsync("POST", "/v1/bags", """{"id":"a","flight":"F1","input":"*"}""");
        Assert.Equal("I1", (string?)queued.Is(201).Json["input"]);
        await store.AddBagAsync("b");
        await store.AddBagAsync("c");

        (await store.SendAsync("POST", "/v1/sequences", """{"id":"S","bags":["c","lost","a"]}""")).IsProblem(404, "lost");
        Assert.Empty(await store.ListAsync("/v1/requests"));

        const string Order = """{"id":"S","bags":["c","a","b"],"output":"O2","priority":-3}""";
        for (var attempt = 0; attempt < 2; attempt++)
        {
            var answer = await store.SendAsync("POST", "/v1/sequences", Order, ("Idempotency-Key", "order-1"));
            Assert.Equal("""{"id":"S","requests":["R1","R2","R3"]}""", answer.Is(201).Text);
        }

        var last = await store.WaitForStateAsync("/v1/requests/R3", "done");
        Assert.Equal(("O2", -3, "S"), ((string?)last["output"], (int?)last["priority"], (string?)last["sequence"]));
        Assert.Equal("I1", (string?)(await NextAsync(events, "bagQueued"))["input"]);
        Assert.Equal(1, (int?)(await NextAsync(events, "requestOpened"))["owed"]);
        foreach (var bag in new[] { "c", "a", "b" })
        {
            var left = await NextAsync(events, "bagDelivered");
            Assert.Equal((bag, "O2"), ((string?)left["bag"], (string?)left["output"]));
        }
    }

    [Fact]
    public async Task A_request_for_a_blocked_output_says_so_and_can_be_given_another()
    {
        await using var store = await TestStore.StartAsync();
        using var events = await EventStream.OpenAsync(store);
        (await store.SendAsync("PUT", "/v1/blocked-cells/9/1")).Is(200);
        await store.AddBagAsync("a");

        var opened = (
            await store.SendAsync("POST", "/v1/requests", """{"flight":"F1","output":"O2","priority":7,"sequence":"S"}""")
        )
            .Is(201)
            .Json;
        Assert.Equal(("O2", 7, "S"), ((string?)opened["output"], (int?)opened["priority"], (string?)opened["sequence"]));
        await store.WaitForAsync("/v1/requests/R1", request => ((string?)request["waiting"])?.Contains("O2") == true);

        (await store.SendAsync("PATCH", "/v1/requests/R1", new { output = "O9" })).IsProblem(422, "no output 'O9'");
        (await store.SendAsync("PATCH", "/v1/requests/R1", "{}")).IsProblem(422, "\"output\"");
        (await store.SendAsync("PATCH", "/v1/requests/R2", new { output = "O1" })).IsProblem(404);
        Assert.Equal(
            "O1",
            (string?)(await store.SendAsync("PATCH", "/v1/requests/R1", new { output = "O1" })).Is(200).Json["output"]
        );

        Assert.Equal("O1", (string?)(await NextAsync(events, "requestRedirected"))["output"]);
        Assert.Equal("O1", (string?)(await store.WaitForStateAsync("/v1/bags/a", "delivered"))["output"]);
    }

    [Fact]
    public async Task A_sequence_takes_250_bags_with_the_longest_ids_and_no_more()
    {
        await using var store = await TestStore.StartAsync(("Server:Floor", "external"));
        string[] bags = [.. Enumerable.Range(0, 251).Select(number => $"{number}".PadLeft(128, '行'))];
        await Task.WhenAll(bags.Select(bag => store.AddBagAsync(bag)));

        (await store.SendAsync("POST", "/v1/sequences", new { id = "S", bags })).IsProblem(422, "250");
        var answer = await store.SendAsync("POST", "/v1/sequences", new { id = "S", bags = bags[..250] });

        Assert.Equal(250, answer.Is(201).Json["requests"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("requests", """{"flight":"F","output":"O99"}""", "no output 'O99'")]
    [InlineData("requests", """{"flight":"F","priority":1.5}""", "\"priority\" must be a whole number")]
    [InlineData("requests", """{"flight":"F","priority":"high"}""", "\"priority\" must be a whole number")]
    [InlineData("requests", """{"bag":"a","priority":2147483648}""", "to 2147483647")]
    [InlineData("sequences", """{"id":"S","bags":["a"],"priority":1e999}""", "\"priority\"")]
    [InlineData("sequences", """{"id":"S","bags":["a"],"output":"O99"}""", "no output 'O99'")]
    [InlineData("sequences", """{"id":"S","bags":["a",null]}""", "\"bags[1]\"")]
    [InlineData("sequences", """{"id":"S","bags":[]}""", "from 1 to 250")]
    [InlineData("sequences", """{"id":"S"}""", "\"bags\"")]
    [InlineData("sequences", """{"bags":["a"]}""", "\"id\"")]
    public async Task Bad_terms_are_refused_with_their_cause(string route, string body, string cause) =>
        (await shared.Store.SendAsync("POST", $"/v1/{route}", body)).IsProblem(422, cause);

    private static async Task<JsonNode> NextAsync(EventStream events, string type) =>
        JsonNode.Parse((await events.ReadUntilAsync(type))[^1].Data)!;
}
