using System.Diagnostics;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Planning.Text;
using AreaActors.Server.Http;
using AreaActors.Web.Floor;
using Microsoft.Extensions.Options;

namespace AreaActors.Server.Floor;

/// <summary>
/// Answers a controller's long poll with every open order, so that a restart on either side needs no other step.
/// </summary>
internal sealed class OutstandingOrders(IAreaAccess node, AreaQueries queries, IOptions<ShuttleStoreOptions> options)
{
    private readonly Dictionary<string, int> indexes = node
        .Layout.Areas.Index()
        .ToDictionary(area => area.Item.Id, area => area.Index);

    /// <summary>Areas on other nodes do not signal their releases, and have to be asked.</summary>
    private readonly TimeSpan askEvery = TimeSpan.FromMilliseconds(options.Value.Cluster.Address is null ? 500 : 40);

    public FloorClockAnswer Clock => new(node.NowMs, options.Value.Speed);

    public int IndexOf(string? area) =>
        area is not null && indexes.TryGetValue(area, out var index)
            ? index
            : throw RefusedException.Invalid($"The layout has no area {Wording.Quote(area)}.");

    /// <summary>
    /// Answers once the orders are not those that the cursor stands for, or when the wait is over or cut short.
    /// </summary>
    public async Task<OrdersAnswer> WaitAsync(
        IReadOnlyList<string> areas,
        string? cursor,
        TimeSpan wait,
        CancellationToken cutShort
    )
    {
        int[] asked = [.. areas.Count > 0 ? areas.Select(IndexOf).Distinct().Order() : Enumerable.Range(0, indexes.Count)];
        var seen = OrdersCursor.Parse(cursor);
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var released = node.NextReleaseAsync();
            var answer = await ReadAsync(asked, seen);
            var left = wait - waited.Elapsed;
            var hasChanged = OrdersCursor.Parse(answer.Cursor).Digest != seen.Digest;
            if (hasChanged || left <= TimeSpan.Zero || cutShort.IsCancellationRequested)
            {
                return answer;
            }

            await released
                .WaitAsync(left < askEvery ? left : askEvery, cutShort)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<OrdersAnswer> ReadAsync(int[] asked, OrdersCursor seen)
    {
        var lists = await Task.WhenAll(
            asked.Select(async area =>
            {
                var id = node.Layout.Areas[area].Id;
                return (Id: id, Orders: await queries.TryListOrdersAsync(area, seen.QueryFor(id)));
            })
        );
        string[] away = [.. lists.Where(list => list.Orders is null).Select(list => list.Id)];
        if (away.Length == asked.Length)
        {
            throw new RefusedException(new Refusal(RefusalKind.Unavailable, "No area answers. Try again shortly."));
        }

        // Orders come by rising id, so all below the first are over.
        AreaOrders[] areas =
        [
            .. lists
                .Where(list => list.Orders is { Count: > 0 })
                .Select(list => new AreaOrders(list.Id, list.Orders![0].Id, list.Orders)),
        ];
        return new OrdersAnswer(node.NowMs, options.Value.Speed, seen.After(areas, away).ToString(), areas, away);
    }
}
