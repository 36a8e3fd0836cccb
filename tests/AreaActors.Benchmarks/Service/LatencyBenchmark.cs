using AreaActors.Planning;

namespace AreaActors.Benchmarks;

/// <summary>Calls and shuttles are both sped up, so any speed above 1 asks more than the day does.</summary>
internal static class LatencyBenchmark
{
    private const long WarmUpMs = 2 * PeakDays.MinuteMs;
    private const long LengthMs = 15 * PeakDays.MinuteMs;

    public static async Task RunAsync(int speed)
    {
        using var folder = new WorkFolder(Layout.Paper);
        var (database, rows) = (folder.PathOf("store.db"), PeakDays.Generate());
        var fromMs = PeakDays.BusiestMs(rows, LengthMs);
        await PeakDays.FillAsync(folder, database, rows, fromMs - WarmUpMs);

        using var node = new ServeNode(folder, database, speed);
        await node.StartAsync();
        var client = new StoreClient(node.Url);
        Console.WriteLine(
            $"Just after the start: {await PeakDays.PlayAsync(client, speed, rows.Between(fromMs - WarmUpMs, fromMs), fromMs - WarmUpMs)}"
        );
        Console.WriteLine(
            $"The busiest quarter of an hour at speed {speed}: {await PeakDays.PlayAsync(client, speed, rows.Between(fromMs, fromMs + LengthMs), fromMs)}"
        );
    }
}
