using System.Text.Json.Nodes;
using AreaActors.Planning;

namespace AreaActors.Server.Tests;

/// <summary>A store with real shuttles is kept from the emulator, and from orders that its journal has lost.</summary>
public sealed class KnownFloorTests
{
    private const string Floor = "Server:Floor";

    [Theory]
    [InlineData("Server:Demo", "false", null, "--floor external")]
    [InlineData("Server:Demo", "true", null, "--floor external")]
    [InlineData("Server:Faults", "none", null, "--floor external")]
    [InlineData("Server:Demo", "true", "external", "--demo would send made-up bags")]
    public async Task An_external_store_takes_no_emulator_and_no_demo(string name, string value, string? floor, string remedy)
    {
        await using var store = await TestStore.StartAsync((Floor, "external"));
        await store.AddBagAsync("real");

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => store.RestartAsync((Floor, floor), (name, value)));

        Assert.Contains(remedy, refusal.Message);
    }

    [Fact]
    public async Task Naming_the_emulator_changes_the_floor()
    {
        await using var store = await TestStore.StartAsync((Floor, "external"));
        await store.AddBagAsync("a");

        await store.RestartAsync((Floor, "emulator"));

        Assert.NotNull(await store.WaitForStateAsync("/v1/bags/a", "stored"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_controllers_first_poll_shows_a_restored_store_what_it_has_lost(bool isIdGivenAgain)
    {
        await using var store = await TestStore.StartAsync((Floor, "external"));

        // Under another name, as on another machine, the store cannot tell from its own files.
        var backup = store.Folder.PathOf("backup.db");
        store.RunSql($"VACUUM INTO '{backup}'");
        await store.AddBagAsync("lost");
        var poll = $"/v1/floor/orders?cursor={(await store.WaitForAsync("/v1/floor/orders", HasOrders))["cursor"]}";
        await store.RestartAsync();
        Assert.True(HasOrders((await store.GetAsync(poll)).Is(200).Json));

        await store.RestartAsync(("ShuttleStore:Database", backup));
        if (isIdGivenAgain)
        {
            await store.AddBagAsync("new");
            await store.WaitForAsync("/v1/floor/orders", HasOrders);
        }

        (await store.GetAsync(poll)).IsProblem(503, "has gone back");
        (await store.GetAsync("/v1/floor/orders")).IsProblem(503, "has gone back");
        await store.WaitForAsync("/v1/alarms", alarms => alarms.ToJsonString().Contains("journalWentBack"));

        (await store.SendAsync("DELETE", "/v1/pause")).Is(200);
        (await store.GetAsync(poll)).Is(200);
        Assert.DoesNotContain("journalWentBack", (await store.GetAsync("/v1/alarms")).Text);
    }

    private static bool HasOrders(JsonNode answer) => answer["areas"]!.AsArray().Count > 0;
}
