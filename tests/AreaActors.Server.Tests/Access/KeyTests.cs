namespace AreaActors.Server.Tests;

public sealed class KeyTests
{
    private static readonly (string, string) Reader = ("Authorization", "Bearer read-secret");
    private static readonly (string, string) NightShift = ("Authorization", "Bearer night-secret");
    private static readonly (string, string) Api = ("Authorization", "Bearer api-secret");

    [Fact]
    public async Task The_read_key_changes_nothing_and_the_journal_names_the_key_that_did()
    {
        await using var store = await TestStore.StartAsync(
            ("Server:ApiKey", "api-secret"),
            ("Server:ReadKey", "read-secret"),
            ("Server:Keys:night-shift", "night-secret"),
            ("Server:Floor", "external"),
            ("Server:LogLevel", "Verbose")
        );
        Assert.Equal("""{"mayChange":false,"name":"read"}""", (await store.GetAsync("/v1/access", Reader)).Text);
        Assert.Equal("""{"mayChange":true,"name":"night-shift"}""", (await store.GetAsync("/v1/access", NightShift)).Text);
        foreach (var path in new[] { "/v1/bags", "/v1/alarms", "/v1/view/overview", "/metrics" })
        {
            (await store.GetAsync(path, Reader)).Is(200);
        }

        (await store.SendAsync("POST", "/v1/view/replay", "{}", Reader)).Is(200);
        (await store.GetAsync("/v1/floor/orders", Reader)).IsProblem(403, "floor routes");
        (await store.GetAsync("/v1/floor/orders", NightShift)).Is(200);
        foreach (var (path, methods) in (await store.GetAsync("/openapi/v1.json")).Json["paths"]!.AsObject())
        {
            foreach (var (method, _) in methods!.AsObject().Where(method => method.Key != "get"))
            {
                var filled = path.Replace("{id}", "A1").Replace("{x}", "2").Replace("{y}", "2");
                (await store.SendAsync(method.ToUpperInvariant(), filled, "{}", Reader)).IsProblem(403, "can only read");
            }
        }

        (await store.SendAsync("PUT", "/v1/pause", null, Api)).Is(200);
        (await store.SendAsync("PUT", "/v1/blocked-cells/2/2", null, NightShift)).Is(200);
        (await store.SendAsync("PUT", "/v1/bags/a/cell", """{"cell":[3,3],"flight":"F"}""", NightShift)).Is(200);
        Assert.DoesNotContain("secre", store.Log);

        await store.RestartAsync(("Server:ApiKey", null), ("Server:Keys:night-shift", null));
        store.Http.DefaultRequestHeaders.Authorization = null;
        (await store.SendAsync("DELETE", "/v1/pause")).IsProblem(401);
        (await store.SendAsync("DELETE", "/v1/pause", null, Reader)).IsProblem(403);
        Assert.Equal("night-shift", (string?)(await store.GetAsync("/v1/blocked-cells", Reader)).Json["items"]![0]!["by"]);
        using (var events = await EventStream.OpenAsync(store, "", Reader))
        {
            var told = await events.ReadUntilAsync("bagAdopted");
            Assert.Contains("\"by\":\"api\"", told.First(item => item.EventType == "paused").Data);
            Assert.Contains("\"by\":\"night-shift\"", told[^1].Data);
        }

        await store.RestartAsync(("Server:ReadKey", null));
        Assert.Equal("""{"mayChange":true}""", (await store.GetAsync("/v1/access")).Text);
    }
}
