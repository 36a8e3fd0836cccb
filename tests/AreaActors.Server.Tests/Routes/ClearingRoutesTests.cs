namespace AreaActors.Server.Tests;

public sealed class ClearingRoutesTests
{
    private const string Path = "/v1/cleared-cells";

    [Fact]
    public async Task Cells_are_emptied_and_stay_cleared_over_a_restart_until_their_area_is_refilled()
    {
        int[] from = [2, 2], to = [2, 4];
        await using var store = await TestStore.StartAsync();
        (await store.AdoptAsync("a", 2, 3)).Is(200);

        (await store.SendAsync("PUT", Path, new { from, to, reason = "a way in" })).Is(200);
        await store.WaitForAsync(Path, page => page["items"]!.AsArray().All(cell => (bool)cell!["empty"]!));
        await store.StopAsync();
        await store.RestartAsync();

        Assert.Equal(
            ["[2,2] a way in", "[2,3] a way in", "[2,4] a way in"],
            (await store.ListAsync(Path)).Select(cell => $"{cell["cell"]!.ToJsonString()} {cell["reason"]}")
        );
        (await store.SendAsync("DELETE", Path, new { area = "A1" })).Is(200);
        Assert.Empty(await store.ListAsync(Path));
    }

    [Fact]
    public async Task A_place_that_is_wrong_is_refused_and_nothing_changes()
    {
        int[][] cells = [[2, 2], [99, 2]];
        await using var store = await TestStore.StartAsync();

        (await store.SendAsync("PUT", Path, new { cells })).IsProblem(422, "(99,2) is off the grid");
        (await store.SendAsync("PUT", Path, new { area = "A9" })).IsProblem(404, "no area 'A9'");
        (await store.SendAsync("PUT", Path, new { area = "" })).IsProblem(422, "empty");
        (await store.SendAsync("PUT", Path, new { area = "A1", cells })).IsProblem(422, "Give one of these");
        (await store.SendAsync("PUT", Path, new { })).IsProblem(422, "Give one of these");

        Assert.Empty(await store.ListAsync(Path));
    }
}
