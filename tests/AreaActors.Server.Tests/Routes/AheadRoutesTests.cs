using System.Text.Json.Nodes;

namespace AreaActors.Server.Tests;

/// <summary>Requests made ahead, new terms, and whole sequences.</summary>
[Collection(nameof(SharedStore))]
public sealed class AheadRoutesTests(SharedStore shared)
{
    [Fact]
    public async Task A_sequence_is_made_ahead_read_changed_and_cancelled_as_a_whole()
    {
        const string Path = "/v1/sequences/wave%2F1";
        await using var store = await TestStore.StartAsync();
        await store.AddBagAsync("a");
        await store.AddBagAsync("b");
        await store.AddBagAsync("c");
        const string Order = """{"id":"wave/1","bags":["b","a"],"notBefore":9000000}""";
        (await store.SendAsync("POST", "/v1/sequences", Order, ("Idempotency-Key", "k"))).Is(201);
        (await store.SendAsync("POST", "/v1/sequences", Order, ("Idempotency-Key", "k"))).Is(201);
        (await store.SendAsync("POST", "/v1/requests", """{"bag":"c","sequence":"other","notBefore":9000000}""")).Is(201);

        Assert.Equal(
            """{"id":"wave/1","requests":["R1","R2"],"state":"open","waiting":"R1 was made ahead, and has not opened yet."}""",
            (await store.GetAsync(Path)).Is(200).Text
        );
        (await store.SendAsync("PATCH", Path, """{"output":"O2","priority":4,"notBefore":0}""")).Is(200);
        await store.WaitForStateAsync(Path, "done");
        Assert.Equal(
            ["R1 O2 4 1", "R2 O2 4 1"],
            (await store.ListAsync("/v1/requests?sequence=wave%2F1")).Select(Gist)
        );
        (await store.SendAsync("PATCH", Path, """{"priority":1}""")).IsProblem(409, "not open");

        var changed = (await store.SendAsync("PATCH", "/v1/requests/R3", """{"priority":2}""")).Is(200).Json;
        Assert.Equal((2, "open"), ((int?)changed["priority"], (string?)changed["state"]));
        Assert.NotNull(changed["notBefore"]);
        Assert.Equal("cancelled", (string?)(await store.SendAsync("DELETE", "/v1/sequences/other")).Is(200).Json["state"]);
    }

    [Theory]
    [InlineData("POST", "requests", """{"flight":"F","notBefore":"soon"}""", 422, "\"notBefore\" must be seconds")]
    [InlineData("POST", "requests", """{"flight":"F","notBefore":"9999-01-01T00:00:00Z"}""", 422, "366 days ahead")]
    [InlineData("POST", "sequences", """{"id":"S","bags":["a"],"notBefore":-1}""", 422, "\"notBefore\" must be seconds")]
    [InlineData("PATCH", "requests/R1", "{}", 422, "Nothing is given to change")]
    [InlineData("PATCH", "sequences/unknown", """{"priority":1}""", 404, "no sequence unknown")]
    [InlineData("DELETE", "sequences/unknown", null, 404, "no sequence unknown")]
    [InlineData("GET", "sequences/unknown", null, 404, "no sequence unknown")]
    [InlineData("GET", "requests?sequence=", null, 422, "\"sequence\"")]
    public async Task A_bad_call_gets_a_clear_error(string method, string path, string? body, int status, string words) =>
        (await shared.Store.SendAsync(method, $"/v1/{path}", body)).IsProblem(status, words);

    private static string Gist(JsonNode? request) =>
        $"{request!["id"]} {request["output"]} {request["priority"]} {request["asked"]}";
}
