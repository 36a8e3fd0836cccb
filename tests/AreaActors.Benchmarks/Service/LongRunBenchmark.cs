using System.Diagnostics;
using System.Globalization;
using AreaActors.Actors.Databases;
using AreaActors.Planning;

namespace AreaActors.Benchmarks;

/// <summary>
/// One process runs all ten days. The store is copied after the first, so that both restarts can be timed side by side.
/// </summary>
internal static class LongRunBenchmark
{
    private const int Days = 10;
    private const int Restarts = 5;

    public static async Task RunAsync(int speed)
    {
        using var folder = new WorkFolder(Layout.Paper);
        var (afterOne, afterTen) = (folder.PathOf("one.db"), folder.PathOf("ten.db"));
        await RunDaysAsync(folder, afterTen, afterOne, speed);

        var seconds = new Dictionary<string, List<(double Wall, double Processor)>> { [afterOne] = [], [afterTen] = [] };
        for (var i = 0; i < Restarts; i++)
        {
            foreach (var (database, times) in seconds)
            {
                using var node = new ServeNode(folder, database, speed: 1);
                var clock = Stopwatch.StartNew();
                await node.StartAsync();
                times.Add((clock.Elapsed.TotalSeconds, node.Process.ProcessorTime.TotalSeconds));
            }
        }

        foreach (var (days, database) in new[] { ("one day", afterOne), ("ten days", afterTen) })
        {
            var times = seconds[database].Order().Select(time => $"{time.Wall:F2} ({time.Processor:F2})");
            Console.WriteLine(
                $"Ready after {days}, {new FileInfo(database).Length / 1e6:N0} MB, in seconds (and of the processor): {string.Join(", ", times)}"
            );
        }
    }

    private static async Task RunDaysAsync(WorkFolder folder, string database, string copy, int speed)
    {
        var rows = PeakDays.Generate(Days);
        using var node = new ServeNode(folder, database, speed);

        // Retention goes by the wall's clock. This is the default of a day, sped up with all else.
        node.Settings["ShuttleStore__Retention"] = (TimeSpan.FromDays(1) / speed).ToString("c");
        await node.StartAsync();
        var client = new StoreClient(node.Url);
        Console.WriteLine("Day  Delivered  Seconds  Resident MB  Heap MB");
        for (var day = 1; day <= Days; day++)
        {
            var (clock, fromMs) = (Stopwatch.StartNew(), (day - 1) * PeakDays.DayMs);
            await PeakDays.PlayAsync(
                client,
                speed,
                rows.Between(fromMs, day < Days ? fromMs + PeakDays.DayMs : long.MaxValue),
                fromMs
            );
            var status = await client.SettleAsync();
            Console.WriteLine(
                $"{day,3}  {status.Delivered,9:N0}  {clock.Elapsed.TotalSeconds,7:F0}  {node.Process.ResidentMegabytes,11:F0}  {await HeapMegabytesAsync(client),7:F0}"
            );
            if (day == 1)
            {
                using var connection = Database.Parse(database).Connect();
                connection.Execute("VACUUM INTO @p0", copy);
            }
        }
    }

    private static async Task<double> HeapMegabytesAsync(StoreClient client) =>
        (await client.DemandAsync(HttpCall.Get("/metrics")))
            .Text.Split('\n')
            .Where(line => line.StartsWith("dotnet_gc_last_collection_heap_size", StringComparison.Ordinal))
            .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Trim().Split(' ')[0], CultureInfo.InvariantCulture))
        / 1e6;
}
