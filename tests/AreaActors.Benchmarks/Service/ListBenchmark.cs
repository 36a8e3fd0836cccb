using System.Diagnostics;
using System.Text.Json.Nodes;
using AreaActors.Actors;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Benchmarks;

/// <summary>Lists of a paused strip that is filled to its capacity, read from a real <c>serve</c>.</summary>
internal static class ListBenchmark
{
    private const int BagsPerFlight = 40;
    private const int Repeats = 100;
    private const int Calls = 1000;

    public static async Task RunAsync(int areas)
    {
        using var folder = new WorkFolder(LayoutMaker.Strip(areas));
        var (database, bags) = (folder.PathOf("store.db"), folder.Layout.Capacity);
        var clock = Stopwatch.StartNew();
        await FillAsync(folder.Layout, database);
        Console.WriteLine($"Adopted {bags:N0} bags in {clock.Elapsed.TotalSeconds:F0} s.");

        using var node = new ServeNode(folder, database, speed: 1);
        await node.StartAsync();
        var client = new StoreClient(node.Url);
        Assert.Equal(bags, (await client.StatusAsync()).Stored);

        clock.Restart();
        var (pages, cursors) = (new Timings(), new List<string>());
        Assert.Equal(bags, await ListAllAsync(client, pages, cursors.Add, CancellationToken.None));
        Console.WriteLine($"All bags, from a cold start, in {clock.Elapsed.TotalSeconds:F1} s: {pages}");

        string[] paths =
        [
            "bags",
            $"bags?cursor={cursors[cursors.Count / 2]}",
            "bags?flight=F1",
            "bags?state=stored",
            "bags?state=queued",
            "requests",
            "requests?state=open",
            "blocked-cells",
            "alarms",
        ];
        foreach (var path in paths)
        {
            var (timings, items) = (new Timings(), 0);
            for (var i = 0; i < Repeats; i++)
            {
                items = (await TimeAsync(client, HttpCall.Get($"/v1/{path}"), timings)).Json["items"]!.AsArray().Count;
            }

            Console.WriteLine($"{path}, {items} items: {timings}");
        }

        await CallAsync(client, folder.Layout, "warm-up");
        Console.WriteLine($"Changes alone: {await CallAsync(client, folder.Layout, "alone")}");
        using var stop = new CancellationTokenSource();
        var meanwhile = new Timings();
        var listing = Task.Run(async () =>
        {
            while (!stop.IsCancellationRequested)
            {
                await ListAllAsync(client, meanwhile, _ => { }, stop.Token);
            }
        });
        Console.WriteLine($"Changes while a client lists all bags: {await CallAsync(client, folder.Layout, "beside")}");
        await stop.CancelAsync();
        await listing;
        Console.WriteLine($"Its pages meanwhile: {meanwhile}. {client.Unavailable + client.Unanswered} calls were repeated.");
    }

    /// <summary>Bags next to each other by id lie in different areas, so a page has to ask as many areas as it can.</summary>
    private static Task FillAsync(Layout layout, string database) =>
        FilledStore.MakeAsync(
            layout,
            database,
            [
                .. Enumerable
                    .Range(0, layout.Capacity)
                    .Select(bag => ($"F{bag % (layout.Capacity / BagsPerFlight)}", (TimeSpan?)null)),
            ],
            store => AskAndBlockAsync(store, layout)
        );

    private static async Task AskAndBlockAsync(IShuttleStore store, Layout layout)
    {
        var flights = layout.Capacity / BagsPerFlight;
        for (var flight = 0; flight < Math.Min(flights, 200); flight++)
        {
            Assert.Null((await store.RequestAsync($"F{flight}", count: 5)).Refusal);
        }

        Assert.Null(
            (await store.BlockManyAsync([.. layout.Areas.Select(area => new Cell(area.FromX + 1, layout.Height))])).Refusal
        );
    }

    private static async Task<int> ListAllAsync(
        StoreClient client,
        Timings timings,
        Action<string> keepCursor,
        CancellationToken stop
    )
    {
        var count = 0;
        for (var cursor = ""; cursor is not null && !stop.IsCancellationRequested;)
        {
            keepCursor(cursor);
            var page = (await TimeAsync(client, HttpCall.Get($"/v1/bags?cursor={cursor}"), timings)).Json;
            count += page["items"]!.AsArray().Count;
            cursor = (string?)page["next"] is { } next ? Uri.EscapeDataString(next) : null;
        }

        return count;
    }

    /// <summary>New bags, each with a key, from one client that rests for 10 ms after each.</summary>
    private static async Task<Timings> CallAsync(StoreClient client, Layout layout, string flight)
    {
        var timings = new Timings();
        for (var i = 0; i < Calls; i++)
        {
            var id = $"{flight}-{i}";
            var body = new JsonObject
            {
                ["id"] = id,
                ["flight"] = flight,
                ["input"] = layout.Inputs[i % layout.Inputs.Count].Id,
            };
            await TimeAsync(client, new HttpCall(HttpMethod.Post, "/v1/bags", body, id), timings);
            await Task.Delay(10);
        }

        return timings;
    }

    private static async Task<HttpAnswer> TimeAsync(StoreClient client, HttpCall call, Timings timings)
    {
        var started = Stopwatch.GetTimestamp();
        var answer = await client.DemandAsync(call);
        timings.AddSince(started);
        return answer;
    }
}
