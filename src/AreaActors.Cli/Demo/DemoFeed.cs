using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Files.Workloads;
using AreaActors.Server.Page;
using AreaActors.Web.Settings;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace AreaActors.Cli.Demo;

/// <summary>
/// Feeds the store a <see cref="DemoDay"/>, over and over. The floor's clock alone says which row is next, and each row has an
/// idempotency key, so a restart or a second node repeats nothing.
/// </summary>
internal sealed class DemoFeed(
    IShuttleStore store,
    IStoreNode node,
    FloorWatch watch,
    IOptions<ShuttleStoreOptions> options,
    ServerOptions server
) : BackgroundService
{
    /// <summary>At a start, missed rows up to this old are still sent. Older ones are skipped.</summary>
    private const long CatchUpMs = 120_000;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    /// <summary>The feed runs only if the server's settings ask for a demo.</summary>
    public static void AddTo(IServiceCollection services) => services.AddHostedService<DemoFeed>();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!server.Demo)
        {
            return;
        }

        var day = new DemoDay(node.Layout);
        var fromMs = node.NowMs - CatchUpMs;
        await ClearLeftoversAsync(day, Math.Max(0, fromMs), stoppingToken);
        for (var round = Math.Max(0, fromMs) / day.LengthMs; ; round++)
        {
            var roundMs = round * day.LengthMs;
            foreach (var (index, row) in day.Rows.Index().Where(row => roundMs + row.Item.TimeMs >= fromMs))
            {
                var aheadMs = roundMs + row.TimeMs - node.NowMs;
                await Task.Delay(
                    TimeSpan.FromMilliseconds(Math.Clamp(aheadMs / options.Value.Speed, 0, int.MaxValue)),
                    stoppingToken
                );
                await SendAsync(row with { DueMs = roundMs + row.DueMs }, $"demo/{round}/{index}", stoppingToken);
            }
        }
    }

    /// <summary>
    /// Asks for the flights that opened while the store was down, which would otherwise fill it until the next round.
    /// </summary>
    private async Task ClearLeftoversAsync(DemoDay day, long nowMs, CancellationToken stopping)
    {
        while (!(await node.CheckHealthAsync(stopping)).IsReady)
        {
            await Task.Delay(RetryAfter, stopping);
        }

        var absent = day.FlightsAbsentAt(nowMs % day.LengthMs);
        var stored = (await watch.GetSightingsAsync(..)).SelectMany(area => area.Shuttles).Select(shuttle => shuttle.Flight);

        // Early in the first round nothing can be left over: what is stored came from rows recent enough to be sent again.
        foreach (var flight in stored.Distinct().Where(flight => nowMs > 0 && absent.Contains(flight)))
        {
            await SendAsync(
                new WorkloadRow(nowMs, RowKind.Request) { Flight = flight },
                $"demo/leftover/{nowMs}/{flight}",
                stopping
            );
        }
    }

    /// <summary>
    /// Other refusals are ignored: a watcher may have taken the flight, or the bag may be left from the round before.
    /// </summary>
    private async Task SendAsync(WorkloadRow row, string key, CancellationToken stopping)
    {
        while ((await CallAsync(row, key, stopping))?.Kind == RefusalKind.Unavailable)
        {
            await Task.Delay(RetryAfter, stopping);
        }
    }

    private async Task<Refusal?> CallAsync(WorkloadRow row, string key, CancellationToken stopping) =>
        row.Kind == RowKind.Arrive
            ? (
                await store.StoreAsync(
                    row.Bag,
                    row.Flight,
                    row.Input,
                    row.DueMs is { } dueMs ? node.ToWallTime(dueMs) : null,
                    key,
                    stopping
                )
            ).Refusal
            : (await store.RequestAsync(row.Flight, row.Count, key, stopping)).Refusal;
}
