using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Server.Tests;

public sealed class DeckRoutesTests
{
    [Fact]
    public async Task A_deck_is_paused_or_drained_and_stays_so_over_a_restart()
    {
        using var folder = new TempFolder();
        var layout = LayoutMaker.Stack(Layout.Read(Repository.LayoutPath("tiny")), 3);
        await using var store = await TestStore.StartAsync(
            ("ShuttleStore:LayoutFile", folder.Write("decks.json", layout.ToJson()))
        );

        (await store.SendAsync("PUT", "/v1/decks/D1/drain")).Is(200);
        Assert.Equal(
            """["A3","A4"]""",
            (await store.SendAsync("PUT", "/v1/decks/D2/pause")).Is(200).Json["areas"]!.ToJsonString()
        );
        (await store.SendAsync("PUT", "/v1/decks/A1/pause")).Is(404);
        (await store.SendAsync("PUT", "/v1/areas/D1/pause")).Is(404);
        await store.StopAsync();
        await store.RestartAsync();

        var bag = (
            await store.SendAsync(
                "POST",
                "/v1/bags",
                new
                {
                    id = "a",
                    flight = "F",
                    input = "*",
                }
            )
        ).Is(201);
        await store.WaitForStateAsync("/v1/bags/a", "stored");
        (await store.SendAsync("POST", "/v1/requests", new { bag = "a", output = "O1" })).Is(409);
        var decks = (await store.SendAsync("GET", "/v1/status")).Json["decks"]!.AsArray();
        Assert.Equal("I3", (string?)bag.Json["input"]);
        Assert.Equal(
            ["D1 0 false true", "D2 0 true false", "D3 1 false false"],
            decks.Select(deck => $"{deck!["id"]} {deck["stored"]} {deck["paused"]} {deck["draining"]}")
        );
    }
}
