using System.Diagnostics;
using AreaActors.Files.Workloads;
using AreaActors.Planning.Layouts;

namespace AreaActors.Benchmarks;

/// <summary>
/// Every area stores bags, one node is killed and comes back, and then all the bags leave for flights that span the whole strip.
/// </summary>
internal static class WideClusterBenchmark
{
    private const int BagsInArea = 20;
    private const int Flights = 4;
    private const double Speed = 5;
    private const long ArrivalGapMs = 10_000;

    public static async Task RunAsync(int areas)
    {
        using var folder = new WorkFolder(LayoutMaker.Strip(areas));
        using var postgres = new PostgresServer();
        var (database, clock) = (postgres.NewDatabase(), Stopwatch.StartNew());
        await using var cluster = new LocalCluster(folder, database, Speed);
        await cluster.MakeWholeAsync();
        var client = cluster.Client;
        var shares = (await client.StatusAsync()).Areas.CountBy(area => area.Node ?? "none").Select(share => share.Value);
        Console.WriteLine(
            $"{areas} areas were shared out as {string.Join(" + ", shares)} after {clock.Elapsed.TotalSeconds:F1} s."
        );

        var arrivals = Enumerable
            .Range(0, BagsInArea * areas)
            .Select(i => new WorkloadRow(i * ArrivalGapMs / areas, RowKind.Arrive)
            {
                Bag = $"{i:0000000000}",
                Flight = FlightOf(i / areas),
                Input = folder.Layout.Inputs[i % areas].Id,
            });

        // Arrivals need no order among themselves, but those of one flight are played in turn.
        var timings = await Task.WhenAll(
            arrivals
                .Index()
                .GroupBy(row => row.Index % 8, row => row.Item)
                .Select(rows => PeakDays.PlayAsync(client, Speed, rows, 0))
        );
        Console.WriteLine($"{(await client.SettleAsync()).Stored:N0} bags are stored. One of eight clients: {timings[0]}");

        var victim = cluster.Unsupervised(await cluster.CoordinatorsNodeAsync());
        victim.Process.Kill();
        Console.WriteLine(
            $"Service was back {await ServiceProbe.SecondsUntilServedAsync(cluster.Nodes.Where(node => node != victim)):F1} s after a kill of the coordinator's node."
        );
        await cluster.MakeWholeAsync();

        clock.Restart();
        var opened = await Task.WhenAll(
            Enumerable
                .Range(0, Flights)
                .Select(i => client.DemandAsync(new WorkloadRow(0, RowKind.Request) { Flight = FlightOf(i) }.ToCall()))
        );
        Console.WriteLine($"{(await client.SettleAsync()).Delivered:N0} bags left in {clock.Elapsed.TotalSeconds:F1} s.");
        var longest = await client.DemandAsync(HttpCall.Get($"/v1/requests/{opened[0].Json["id"]}"));
        Console.WriteLine($"One request lists {longest.Json["delivered"]!.AsArray().Count:N0} bags.");

        // Akka's words for a message that it drops for its size, at the sender and at the receiver.
        var oversized = ((string[])["oversized", "Transient association error", "TooLongFrame"]).Max(words =>
            BusyCluster.CountLines(cluster, words)
        );
        Console.WriteLine($"{oversized} oversized frames, and {cluster.Evictions} healthy nodes downed.");
        Console.WriteLine(
            $"Resident MB: {string.Join(", ", cluster.Nodes.Select(node => $"{node.Process.ResidentMegabytes:F0}"))}"
        );
        await PeakDays.VerifyAsync(client, folder, database, "wide");
    }

    private static string FlightOf(int round) => $"F{round % Flights}";
}
