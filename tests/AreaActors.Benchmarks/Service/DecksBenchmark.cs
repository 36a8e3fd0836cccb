using System.Diagnostics;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation;
using AreaActors.Studies.Days;

namespace AreaActors.Benchmarks;

/// <summary>
/// Forty decks of the paper's store on three nodes, through the busiest quarter of an hour that a peak day of their size begins
/// nine tenths full. The store chooses every input. Halfway, the coordinator's node is killed for good.
/// </summary>
internal static class DecksBenchmark
{
    private const long LengthMs = 15 * PeakDays.MinuteMs;

    public static Layout FortyDecks => LayoutMaker.Stack(Layout.Paper, 40);

    public static async Task RunAsync(int speed)
    {
        using var folder = new WorkFolder(FortyDecks);
        using var postgres = new PostgresServer();
        var database = postgres.NewDatabase();
        var (stock, rows, fromMs) = Quarter(folder.Layout);
        await FilledStore.MakeAsync(folder.Layout, database, stock);
        Console.WriteLine(
            $"{stock.Count:N0} bags at {TimeSpan.FromMilliseconds(fromMs):hh\\:mm}, then {rows.Count(row => row.Kind == RowKind.Arrive):N0} arrivals and {rows.Count(row => row.Kind == RowKind.Request):N0} requests."
        );

        await using var cluster = new LocalCluster(folder, database, speed);
        await cluster.MakeWholeAsync();
        var client = cluster.Client;
        await client.DemandAsync(new HttpCall(HttpMethod.Delete, "/v1/pause", null, "resume"));
        var before = await client.StatusAsync();
        var (clock, cpuBefore) = (Stopwatch.StartNew(), ProcessorTime(cluster.Nodes));
        var playing = PeakDays.PlayAsync(client, speed, rows, fromMs);

        await Task.Delay(TimeSpan.FromMilliseconds(LengthMs / 2.0 / speed));
        var victim = cluster.Unsupervised(await cluster.CoordinatorsNodeAsync());
        var survivors = cluster.Nodes.Where(node => node != victim).ToList();
        var (victimsMegabytes, victimsTime, killed) = (
            victim.Process.PeakMegabytes,
            victim.Process.ProcessorTime,
            Stopwatch.GetTimestamp()
        );
        victim.Process.Kill();
        var awaySeconds = await ServiceProbe.SecondsUntilServedAsync(survivors);
        var back = Stopwatch.GetTimestamp();

        var timings = await playing;
        var cores = (ProcessorTime(survivors) + victimsTime - cpuBefore) / clock.Elapsed;
        var after = await client.StatusAsync();
        Console.WriteLine(
            $"At speed {speed} it took {clock.Elapsed.TotalSeconds:F0} s, and the nodes used {cores:F2} cores. Load average: {ServiceBenchmarks.LoadAverage()}"
        );
        Console.WriteLine($"Outside the failover of {awaySeconds:F1} s: {timings.Outside(killed, back)}");
        Console.WriteLine(
            $"By then {after.Delivered:N0} bags had left, {after.Queued:N0} were queued, and {after.OpenRequests:N0} requests were open."
        );
        var decks = before
            .Areas.Index()
            .ToLookup(
                area => folder.Layout.DeckOf(area.Index),
                area => (Before: area.Item.Node, After: after.Areas[area.Index].Node)
            );
        Console.WriteLine(
            $"Decks on two nodes: {decks.Count(deck => deck.Distinct().Count() > 1)}. "
                + $"On the killed node: {decks.Count(deck => deck.First().Before == victim.ClusterAddress)}. "
                + $"Moved: {decks.Count(deck => deck.Any(area => area.Before != area.After))}. Healthy nodes downed: {cluster.Evictions}."
        );
        await client.SettleAsync();
        Console.WriteLine(
            $"Peak MB: {victimsMegabytes:F0} (killed), {string.Join(", ", survivors.Select(node => $"{node.Process.PeakMegabytes:F0}"))}"
        );
        await PeakDays.VerifyAsync(client, folder, database, "decks");
    }

    private static TimeSpan ProcessorTime(IEnumerable<ServeNode> nodes) =>
        TimeSpan.FromTicks(nodes.Sum(node => node.Process.ProcessorTime.Ticks));

    /// <summary>The bags that are there at its start, in no order, and its rows.</summary>
    private static (List<(string Flight, TimeSpan? DueIn)> Stock, List<WorkloadRow> Rows, long FromMs) Quarter(Layout layout)
    {
        var day = DayGenerator.Generate(layout, DayOptions.Peak.ScaledTo(layout.Capacity), seed: 1);
        var (stored, count) = (new Dictionary<string, List<WorkloadRow>>(), 0);
        var (best, random) = ((Stock: new List<WorkloadRow>(), Rows: new List<WorkloadRow>()), new SeededRandom(1));
        var nextLookMs = 0L;
        foreach (var row in day)
        {
            if (count == layout.Capacity / 10 * 9 && row.TimeMs >= nextLookMs)
            {
                nextLookMs = row.TimeMs + PeakDays.MinuteMs;
                var rows = day.Between(row.TimeMs, row.TimeMs + LengthMs).ToList();
                best = rows.Count > best.Rows.Count ? ([.. stored.Values.SelectMany(bags => bags)], rows) : best;
            }

            stored.TryAdd(row.Flight, []);
            var flight = stored[row.Flight];
            count -= flight.Count;
            flight.AddRange(row.Kind == RowKind.Arrive ? [row] : []);
            flight.RemoveRange(0, row.Kind == RowKind.Request ? Math.Min(row.Count ?? flight.Count, flight.Count) : 0);
            count += flight.Count;
        }

        var fromMs = best.Rows[0].TimeMs;
        return (
            [
                .. best
                    .Stock.OrderBy(_ => random.NextDouble())
                    .Select(bag => (bag.Flight, (TimeSpan?)TimeSpan.FromMilliseconds((bag.DueMs ?? fromMs) - fromMs))),
            ],
            best.Rows.ConvertAll(row => row.Kind == RowKind.Arrive ? row with { Input = Layout.AnyInput } : row),
            fromMs
        );
    }
}
