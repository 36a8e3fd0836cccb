using AreaActors.Planning;
using AreaActors.Web.Floor;

namespace AreaActors.Vda5050.Hosting;

/// <summary>The store's side of a bridge: bags, corrections and orders in, reports and pauses out. Each loop runs until cancelled.</summary>
internal sealed class StoreLink(FloorClient client, SharedControl shared, BridgeMetrics metrics)
{
    /// <summary>Far more than a store announces in the minutes for which it lists the order of a removed bag.</summary>
    private const int EventsLookedBack = 10_000;

    /// <returns>The event after which corrections are news.</returns>
    public async Task<long> EnterBagsAsync(CancellationToken cancellation)
    {
        // The queued bags come first, so that one that is loaded meanwhile is not missed.
        var firstEvent = await EnterListAsync(areQueued: true, cancellation);
        await EnterListAsync(areQueued: false, cancellation);
        for (var after = Math.Max(0, firstEvent - EventsLookedBack); after < firstEvent;)
        {
            (after, var correction) = await client.WaitForCorrectionAsync(after, cancellation, seconds: 0);
            if (correction is { Type: CorrectionKind.BagRemoved })
            {
                shared.Change(control => control.Books.EnterRemoved(correction.Bag));
            }
        }

        return firstEvent;
    }

    public async Task TakeCorrectionsAsync(long after, CancellationToken cancellation)
    {
        while (true)
        {
            (after, var correction) = await client.WaitForCorrectionAsync(after, cancellation);
            if (correction is { Type: CorrectionKind.BagRemoved })
            {
                shared.Change(control => control.Books.Removed(correction.Bag, correction.TimeMs));
            }
            else if (CellOf(correction?.Cell) is { } cell)
            {
                shared.Change(control => control.Books.Placed(correction!.Bag, cell, correction.TimeMs));
            }
        }
    }

    public async Task TakeOrdersAsync(CancellationToken cancellation)
    {
        for (string? cursor = null; ;)
        {
            var answer = await client.WaitForOrdersAsync(cursor, cancellation);
            var listed = answer.Areas.SelectMany(area => area.Orders, (area, order) => (area.Area, order.ToFloor())).ToList();
            cursor = answer.Cursor;
            shared.SetFloorClock(answer.NowMs, answer.Speed);
            shared.Change(control => control.TakeOrders(listed, answer.Away));
        }
    }

    /// <summary>Each area has one call of its own under way at most, so one that is away holds up no other.</summary>
    public async Task SendReportsAsync(CancellationToken cancellation)
    {
        var (waiting, sending) = (new Dictionary<string, List<ReportBody>>(), new Dictionary<string, Task>());
        while (true)
        {
            foreach (var (area, report) in await shared.Reports.WaitAsync(int.MaxValue, cancellation))
            {
                waiting.TryAdd(area, []);
                waiting[area].Add(ReportBody.Of(area, report));
                metrics.Reported(report.Outcome);
            }

            foreach (var (area, sent) in sending.Where(each => each.Value.IsCompleted).ToList())
            {
                await sent;
                sending.Remove(area);
            }

            foreach (var (area, reports) in waiting.Where(each => !sending.ContainsKey(each.Key)).ToList())
            {
                waiting.Remove(area);
                sending[area] = ReportAsync(reports, cancellation);
                _ = sending[area].ContinueWith(_ => shared.Reports.Wake(), TaskScheduler.Default);
            }
        }
    }

    public async Task SendPausesAsync(BridgeLog log, CancellationToken cancellation)
    {
        while (true)
        {
            var areas = (await shared.Pauses.WaitAsync(int.MaxValue, cancellation)).Distinct().ToList();
            areas.ForEach(log.Pausing);
            await Task.WhenAll(areas.Select(area => client.PauseAsync(area, cancellation)));
        }
    }

    private static Cell? CellOf(int[]? pair) => pair is [var x, var y] ? new Cell(x, y) : null;

    /// <returns>The store's last event before the list.</returns>
    private async Task<long> EnterListAsync(bool areQueued, CancellationToken cancellation)
    {
        var (cursor, firstEvent) = ((string?)null, (long?)null);
        do
        {
            var page = await client.ListBagsAsync(areQueued, cursor, cancellation);
            (cursor, firstEvent) = (page.Next, firstEvent ?? page.LastEvent);
            shared.Change(control =>
            {
                foreach (var bag in page.Items)
                {
                    control.EnterBag(bag.Id, CellOf(bag.Cell), bag.Vehicle ?? "", areQueued);
                }
            });
        } while (cursor is not null);
        return firstEvent.Value;
    }

    private async Task ReportAsync(List<ReportBody> reports, CancellationToken cancellation)
    {
        foreach (var batch in reports.Chunk(FloorApi.MostReports))
        {
            try
            {
                await client.ReportAsync(batch, cancellation);
            }
            catch (BadInputException)
            {
                // A store that has restarted may have a clock that is behind what was counted on from its last answer.
                var nowMs = (await client.GetClockAsync(cancellation)).NowMs;
                await client.ReportAsync(
                    [
                        .. batch.Select(report =>
                            report with
                            {
                                StartedMs = Math.Min(report.StartedMs, nowMs),
                                TimeMs = Math.Min(report.TimeMs, nowMs),
                            }
                        ),
                    ],
                    cancellation
                );
            }
        }
    }
}
