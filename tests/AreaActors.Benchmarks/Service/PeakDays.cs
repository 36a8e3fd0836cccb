using System.Diagnostics;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Days;

namespace AreaActors.Benchmarks;

/// <summary>Generated peak days on the paper's layout, and a way to play them to a running store.</summary>
internal static class PeakDays
{
    public const long MinuteMs = 60_000;
    public const long DayMs = 24 * 60 * MinuteMs;

    private const int MostCallsAtOnce = 32;

    public static IReadOnlyList<WorkloadRow> Generate(int days = 1) =>
        DayGenerator.Generate(Layout.Paper, DayOptions.Peak with { Days = days }, seed: 1);

    /// <summary>When the stretch of that length with the most rows begins.</summary>
    public static long BusiestMs(IReadOnlyList<WorkloadRow> rows, long lengthMs)
    {
        var (best, end) = ((Rows: 0, TimeMs: 0L), 0);
        for (var i = 0; i < rows.Count; i++)
        {
            while (end < rows.Count && rows[end].TimeMs < rows[i].TimeMs + lengthMs)
            {
                end++;
            }

            best = end - i > best.Rows ? (end - i, rows[i].TimeMs) : best;
        }

        return best.TimeMs;
    }

    /// <summary>Fills a new store with the bags that the day has in it at a time, and leaves it stopped.</summary>
    public static async Task FillAsync(WorkFolder folder, string database, IReadOnlyList<WorkloadRow> rows, long timeMs)
    {
        var past = rows.TakeWhile(row => row.TimeMs < timeMs).ToList();
        var lastRequestMs = past.Where(row => row.Kind == RowKind.Request)
            .GroupBy(row => row.Flight)
            .ToDictionary(flight => flight.Key, flight => flight.Last().TimeMs);
        var staying = past.Where(row =>
                row.Kind == RowKind.Arrive && row.TimeMs > lastRequestMs.GetValueOrDefault(row.Flight, -1)
            )
            .Take(folder.Layout.Capacity);

        using var node = new ServeNode(folder, database, speed: 1000);
        await node.StartAsync();
        var client = new StoreClient(node.Url);
        await PlayAsync(client, node.Speed, staying.Select(row => row with { TimeMs = timeMs }), timeMs);
        Console.WriteLine(
            $"The store starts with {(await client.SettleAsync()).Stored:N0} bags, as at {TimeSpan.FromMilliseconds(timeMs):hh\\:mm} on the peak day."
        );
        await node.StopAsync();
    }

    /// <summary>
    /// Sends each row at its time, with <paramref name="fromMs"/> as now, and after the rows of its flight before it.
    /// A call is timed from when it was to be sent, so one that waits behind a slow one counts as slow too.
    /// </summary>
    public static async Task<Timings> PlayAsync(
        StoreClient client,
        double speed,
        IEnumerable<WorkloadRow> rows,
        long fromMs,
        CancellationToken stop = default
    )
    {
        var offsetMs = (await client.StatusAsync()).TimeMs - fromMs;
        var (timings, latest, clock) = (new Timings(), new Dictionary<string, Task>(), Stopwatch.StartNew());
        using var slots = new SemaphoreSlim(MostCallsAtOnce);
        foreach (var row in rows)
        {
            if (TimeSpan.FromMilliseconds((row.TimeMs - fromMs) / speed) - clock.Elapsed is { Ticks: > 0 } early)
            {
                await Task.Delay(early, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            if (stop.IsCancellationRequested)
            {
                break;
            }

            latest[row.Flight] = SendAsync(
                row with
                {
                    DueMs = row.DueMs is { } dueMs ? Math.Max(0, dueMs + offsetMs) : null,
                },
                latest.GetValueOrDefault(row.Flight)
            );
        }

        await Task.WhenAll(latest.Values);
        return timings;

        async Task SendAsync(WorkloadRow row, Task? before)
        {
            var started = Stopwatch.GetTimestamp();
            await (before ?? Task.CompletedTask);
            await slots.WaitAsync(CancellationToken.None);
            try
            {
                await client.DemandAsync(row.ToCall(), CancellationToken.None);
                timings.AddSince(started);
            }
            finally
            {
                slots.Release();
            }
        }
    }

    public static IEnumerable<WorkloadRow> Between(this IEnumerable<WorkloadRow> rows, long fromMs, long toMs) =>
        rows.Where(row => row.TimeMs >= fromMs && row.TimeMs < toMs);

    /// <summary>Lets the store finish, and prints what <c>verify</c> passed of its export.</summary>
    public static async Task VerifyAsync(StoreClient client, WorkFolder folder, string database, string name)
    {
        await client.SettleAsync();
        var export = await Export.VerifiedAsync(folder, database, name);
        Console.WriteLine($"The export verifies: {export.Rows.Count:N0} rows, {export.Trace.Count:N0} trace records.");
    }
}
