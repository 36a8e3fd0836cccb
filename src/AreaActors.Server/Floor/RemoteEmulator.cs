using System.Diagnostics;
using System.Threading.Channels;
using AreaActors.Domain;
using AreaActors.Simulation.Floor;
using AreaActors.Web.Floor;

namespace AreaActors.Server.Floor;

/// <summary>
/// The emulator as a shuttle controller that knows the store only by its floor routes. What it does follows from the open
/// orders, so it can be killed and started again at any moment.
/// </summary>
internal sealed class RemoteEmulator(FloorClient client, FloorEmulator emulator)
{
    private readonly Channel<bool> ordersCame = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private readonly List<ReportBody> unsent = [];
    private volatile ClockReading clock = new(0, 1, Stopwatch.GetTimestamp());

    /// <summary>Counted from when the last answer arrived, so it is never ahead of the store's clock.</summary>
    private long NowMs => clock.NowMs;

    /// <summary>Runs until the token is cancelled, or the store refuses it for good.</summary>
    public static async Task RunAsync(Uri store, string? key, TextWriter log, CancellationToken cancellation)
    {
        using var client = new FloorClient(store, key, log);
        var layout = await client.GetLayoutAsync(cancellation);
        await log.WriteLineAsync($"Driving the shuttles of {layout.Name}.");

        var floor = new RemoteEmulator(client, new FloorEmulator(layout) { FollowsJournal = true });
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task[] loops = [floor.TakeOrdersAsync(ending.Token), floor.SendReportsAsync(ending.Token)];
        var ended = await Task.WhenAny(loops);
        await ending.CancelAsync();
        await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ended;
    }

    private async Task TakeOrdersAsync(CancellationToken cancellation)
    {
        var newestIds = new Dictionary<string, long>();
        for (string? cursor = null; ;)
        {
            var answer = await client.WaitForOrdersAsync(cursor, cancellation);
            (cursor, clock) = (answer.Cursor, new ClockReading(answer.NowMs, answer.Speed, Stopwatch.GetTimestamp()));
            foreach (var area in answer.Areas)
            {
                // Reports are kept until the store has them, so an order that comes again needs no answer.
                var newestId = newestIds.GetValueOrDefault(area.Area);
                emulator.Release(area.ToFloor(after: newestId), new Listener(this, area.Area));
                newestIds[area.Area] = Math.Max(newestId, area.Orders[^1].Id);
            }

            ordersCame.Writer.TryWrite(true);
        }
    }

    private async Task SendReportsAsync(CancellationToken cancellation)
    {
        while (true)
        {
            emulator.ReportUpTo(NowMs);
            foreach (var batch in unsent.Chunk(FloorApi.MostReports))
            {
                await client.ReportAsync(batch, cancellation);
            }

            unsent.Clear();
            using var due = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            due.CancelAfter(
                TimeSpan.FromMilliseconds(
                    Math.Clamp(Math.Ceiling(((double)emulator.NextReportMs - NowMs) / clock.Speed), 0, 60_000)
                )
            );
            await ((Task)ordersCame.Reader.ReadAsync(due.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private sealed record ClockReading(long FloorMs, double Speed, long Timestamp)
    {
        public long NowMs => FloorMs + (long)(Stopwatch.GetElapsedTime(Timestamp).TotalMilliseconds * Speed);
    }

    /// <summary>Needs no lock: only the sending loop calls it, through <see cref="FloorEmulator.ReportUpTo"/>.</summary>
    private sealed class Listener(RemoteEmulator floor, string area) : IFloorListener
    {
        public long NowMs => floor.NowMs;

        public void Report(IReadOnlyList<FloorReport> reports) =>
            floor.unsent.AddRange(reports.Select(report => ReportBody.Of(area, report)));
    }
}
