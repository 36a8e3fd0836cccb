using AreaActors.Cli;

namespace AreaActors.Server.Tests;

public sealed class ServeFaultsTests
{
    [Fact]
    public async Task Scripted_faults_have_routes_only_when_asked_for()
    {
        await using var store = await TestStore.StartAsync();
        (await store.SendAsync("POST", "/v1/faults/jam", new { port = "O1" })).IsProblem(404);
        Assert.DoesNotContain("/v1/faults", (await store.GetAsync("/openapi/v1.json")).Text);

        await store.RestartAsync(("Server:Faults", "none"));
        Assert.Contains("/v1/faults/jam", (await store.GetAsync("/openapi/v1.json")).Text);
        (await store.SendAsync("POST", "/v1/faults/jam", new { port = "O9" })).IsProblem(422, "no input or output");
        (await store.SendAsync("POST", "/v1/faults/stall", new { })).IsProblem(422, "bag");
        (await store.SendAsync("POST", "/v1/faults/jam", new { port = "O1" })).Is(204);
        (await store.SendAsync("POST", "/v1/faults/stall", new { bag = "B" })).Is(204);
        await store.AdoptAsync("A", 3, 2);
        await store.AdoptAsync("B", 9, 4);
        (await store.SendAsync("POST", "/v1/requests", new { flight = "F1" })).Is(201);

        var alarms = await store.WaitForAsync("/v1/alarms", page => page["items"]!.AsArray().Count == 2);
        Assert.Equal(["A", "B"], alarms["items"]!.AsArray().Select(alarm => (string?)alarm!["bag"]).Order());
    }

    [Fact]
    public async Task A_seed_loses_the_same_calls_each_time_and_its_stalls_are_mended()
    {
        static async Task<List<int>> RunAsync()
        {
            await using var store = await TestStore.StartAsync(
                ("Server:Faults", "all"),
                ("Server:Seed", "1276"),
                ("ShuttleStore:Speed", "500")
            );
            var statuses = new List<int>();
            async Task InsistAsync(string path, object body, string key)
            {
                do
                {
                    statuses.Add((await store.SendAsync("POST", path, body, ("Idempotency-Key", key))).Status);
                } while (statuses[^1] == 503);
            }

            for (var i = 0; i < 16; i++)
            {
                await InsistAsync(
                    "/v1/bags",
                    new
                    {
                        id = $"B{i}",
                        flight = "F",
                        input = "I1",
                    },
                    $"{i}"
                );
            }

            await InsistAsync("/v1/requests", new { flight = "F" }, "all");
            Assert.Equal(16, (int)(await store.WaitForStateAsync("/v1/requests/R1", "done"))["owed"]!);
            Assert.Contains("stalled", store.Log);
            return statuses;
        }

        var first = await RunAsync();

        Assert.Contains(503, first);
        Assert.Equal(first, await RunAsync());
    }

    [Theory]
    [InlineData("--faults none --floor external", "never for real shuttles")]
    [InlineData("--faults stall,crashes", "cannot inject")]
    [InlineData("--faults stal", "no kind of fault")]
    [InlineData("--seed 3", "Add --faults")]
    [InlineData("--faults all --seed x", "Server:Seed")]
    [InlineData("--faults all --cluster 127.0.0.1:0", "for one node")]
    public async Task Faults_that_cannot_be_had_are_refused(string options, string cause)
    {
        using var folder = new TempFolder();
        using var error = new StringWriter();
        using var limit = new CancellationTokenSource(Wait.Timeout);
        string[] arguments = ["serve", "--urls", "http://127.0.0.1:0", "--db", folder.PathOf("store.db"), .. options.Split(' ')];

        Assert.Equal(2, await CommandLineApp.RunAsync(arguments, TextWriter.Null, error, limit.Token));
        Assert.Contains(cause, error.ToString());
    }
}
