using System.Globalization;
using AreaActors.Planning;

namespace AreaActors.Server.Tests;

public sealed class StocktakeTests
{
    [Fact]
    public async Task A_store_goes_live_with_bags_in_it_and_a_later_count_corrects_swaps_rings_and_chains()
    {
        await using var plant = await Plant.StartAsync();
        string[] first = ["a,F1,1,2", "b,F1,8,2", "c,F1,2,2", "d,F1,3,2", "..,F1,4,2", "f,F1,1,4", "g,F1,2,4", "lost,F1,3,4"];
        var refused = await plant.StocktakeAsync(first, "--apply");
        Assert.Equal((2, ""), (refused.Code, refused.Output));
        Assert.Contains("is not paused", refused.Error);
        await plant.DoAsync("PUT", "/v1/pause");
        Assert.Equal(2, (await plant.StocktakeAsync([.. first, "a,F1,5,3"], "--apply")).Code);
        Assert.Empty(await plant.Store.ListAsync("/v1/bags"));
        Assert.Equal(0, (await plant.StocktakeAsync(first, "--apply")).Code);
        await plant.Store.AddBagAsync("found");
        await plant.Store.AddBagAsync("waits");

        string[] second = ["a,F1,8,2", "b,F2,1,2", "c,F1,3,2", "d,F1,4,2", "..,F1,2,2", "f,F1,2,4", "g,F1,3,4", "found,F1,1,4"];
        const string Differences = """
            remove    found from its queue, since it is on the grid
            remove    lost from (3,4)
            relocate  a from (1,2) to (8,2)
            relocate  b from (8,2) to (1,2)
            relocate  c from (2,2) to (3,2)
            relocate  d from (3,2) to (4,2)
            relocate  .. from (4,2) to (2,2)
            relocate  f from (1,4) to (2,4)
            relocate  g from (2,4) to (3,4)
            adopt     found of F1 on (1,4)
            rebook    b from F1 to F2
            queued    waits of F1 is left in its queue
            To adopt: 1. To relocate: 7. To rebook: 1. To remove: 2.

            """;
        Assert.Equal(Differences, (await plant.StocktakeAsync(second)).Output);
        Assert.Equal(
            (0, $"{Differences}The store now agrees with the file. It is still paused.\n", ""),
            await plant.StocktakeAsync(second, "--apply")
        );
        Assert.EndsWith("The store agrees with the file.\n", (await plant.StocktakeAsync(second, "--apply")).Output);

        (await plant.Store.SendAsync("POST", "/v1/requests", new { bag = "b" })).Is(201);
        var stuck = await plant.StocktakeAsync(second.Select(row => row.Replace("F2", "F3")), "--apply");
        Assert.Equal(1, stuck.Code);
        Assert.Contains("remain:\nrebook    b from F2 to F3", stuck.Output);
        Assert.Contains("Refused for \"b\"", stuck.Error);

        Stand(plant, second);
        plant.AtInput.Add("waits");
        await plant.DoAsync("DELETE", "/v1/pause");
        Assert.Equal(8, (await plant.DriveUntilDoneAsync(await plant.RequestAsync("F1"))).Count());
        await plant.DriveUntilDoneAsync("R1");
        await plant.AssertSoundAsync();
    }

    [Fact]
    public async Task Open_orders_are_ended_even_where_each_lies_across_the_cell_of_the_other_bag()
    {
        await using var plant = await Plant.StartAsync();
        await plant.DoAsync("PUT", "/v1/pause");
        await plant.StocktakeAsync(["a,F1,1,2", "b,F1,11,2"], "--apply");
        var request = await plant.RequestAsync("F1");
        await plant.DoAsync("DELETE", "/v1/pause");
        await Wait.UntilAsync(async () => (await plant.OrdersAsync()).Count == 2);
        await plant.DoAsync("PUT", "/v1/pause");

        var ends = (await plant.OrdersAsync()).ToDictionary(open => open.Order.Bag!, open => string.Join(',', open.Order.To));
        string[] rows = [$"a,F1,{ends["b"]}", $"b,F1,{ends["a"]}"];
        var (code, output, error) = await plant.StocktakeAsync(rows, "--apply");

        Assert.True(code == 0, output + error);
        Assert.Empty(await plant.OrdersAsync());
        Stand(plant, rows);
        await plant.DoAsync("DELETE", "/v1/pause");
        Assert.Equal(["a", "b"], await plant.DriveUntilDoneAsync(request));
        await plant.AssertSoundAsync();

        var unreachable = await plant.StocktakeAsync(rows);
        Assert.Equal(2, unreachable.Code);
        Assert.Contains("Check --url", unreachable.Error);
    }

    [Fact]
    public async Task A_file_that_would_empty_the_store_or_bring_back_a_delivered_bag_is_applied_only_when_confirmed()
    {
        await using var plant = await Plant.StartAsync();
        await plant.DoAsync("PUT", "/v1/pause");
        string[] rows = ["007,F1,1,2", "008,F2,2,2"];
        await plant.StocktakeAsync(rows, "--apply");
        Stand(plant, rows);
        await plant.DoAsync("DELETE", "/v1/pause");
        await plant.DriveUntilDoneAsync(await plant.RequestAsync("F2"));
        await plant.DoAsync("PUT", "/v1/pause");
        await plant.RequestAsync("F1");

        foreach (
            var (file, cause) in new[] { ([], "lists no bag"), (["7,F1,1,2"], "leading zeros"), (rows, "already delivered") }
        )
        {
            var (code, output, error) = await plant.StocktakeAsync(file, "--apply");
            Assert.Equal((2, file != rows), (code, output.Contains("R2, for F1, would lose 1 of the 1 bag")));
            Assert.Contains(cause, error);
            Assert.Single(await plant.Store.ListAsync("/v1/bags?state=stored"));
        }

        Assert.Equal(0, (await plant.StocktakeAsync([], "--apply", "--confirm")).Code);
        Assert.Empty(await plant.Store.ListAsync("/v1/bags?state=stored"));
    }

    private static void Stand(Plant plant, string[] rows)
    {
        foreach (var fields in rows.Select(row => row.Split(',')))
        {
            plant.Shuttles[fields[0]] = new Cell(
                int.Parse(fields[2], CultureInfo.InvariantCulture),
                int.Parse(fields[3], CultureInfo.InvariantCulture)
            );
        }
    }
}
