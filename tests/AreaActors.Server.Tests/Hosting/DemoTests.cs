using System.Text.Json.Nodes;
using AreaActors.Cli.Demo;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Server.Tests;

public sealed class DemoTests
{
    [Fact]
    public void The_papers_store_is_busy_within_minutes_and_never_overfilled()
    {
        var rows = new DemoDay(Layout.Paper).Rows;

        Assert.InRange(rows.Count(row => row.TimeMs < 300_000), 100, 240);
        Assert.InRange(rows.First(row => row.Kind == RowKind.Request).TimeMs, 0, 600_000);
        var flights = new Dictionary<string, int>();
        foreach (var row in rows)
        {
            var stored = flights.GetValueOrDefault(row.Flight);
            flights[row.Flight] = row.Kind == RowKind.Arrive ? stored + 1 : Math.Max(0, stored - (row.Count ?? stored));
            Assert.InRange(flights.Values.Sum(), 0, Layout.Paper.Capacity * 4 / 5);
        }

        Assert.Equal(0, flights.Values.Sum());
    }

    [Fact]
    public async Task A_restarted_demo_carries_on_and_queues_no_bag_twice()
    {
        await using var store = await TestStore.StartAsync(
            ("Server:Demo", "true"),
            ("ShuttleStore:LayoutFile", null),
            ("ShuttleStore:Speed", "10")
        );
        await store.WaitForAsync("/v1/status", status => (int)status["stored"]! >= 3);

        await store.RestartAsync();
        var before = (await store.GetAsync("/v1/status")).Json;
        await store.WaitForAsync("/v1/status", status =>
            (int)status["stored"]! + (int)status["delivered"]! >= (int)before["stored"]! + (int)before["queued"]! + 5
        );

        (await store.SendAsync("PUT", "/v1/blocked-cells/1/14")).Is(200);
        using var events = await EventStream.OpenAsync(store);
        var queued = (await events.ReadUntilAsync("cellBlocked"))
            .Where(item => item.EventType == "bagQueued")
            .Select(item => (string)JsonNode.Parse(item.Data)!["bag"]!)
            .ToList();
        Assert.InRange(queued.Count, 8, int.MaxValue);
        Assert.Distinct(queued);
    }

    [Fact]
    public async Task A_demo_that_was_down_asks_for_its_stranded_flights_and_no_others()
    {
        var lastToBegin = new DemoDay(Layout.Paper).Rows.DistinctBy(row => row.Flight).Last().Flight;
        await using var store = await TestStore.StartAsync(("ShuttleStore:LayoutFile", null), ("ShuttleStore:Speed", "60"));
        await store.AddBagAsync("stranded", lastToBegin);
        await store.AddBagAsync("own", "not of the demo");
        await store.WaitForAsync("/v1/status", status => (int)status["stored"]! == 2 && (long)status["timeMs"]! > 120_000);

        await store.RestartAsync(("Server:Demo", "true"));

        await store.WaitForStateAsync("/v1/bags/stranded", "delivered");
        Assert.Equal("stored", (string?)(await store.GetAsync("/v1/bags/own")).Json["state"]);
    }
}
