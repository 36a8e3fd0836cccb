using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Protocol;
using AreaActors.Server.Http;
using AreaActors.Web.Floor;
using Microsoft.Extensions.Options;

namespace AreaActors.Server.Floor;

/// <summary>Asks areas for routes that read many of them. An area that is away gives null, and not an error.</summary>
internal sealed class AreaQueries(IAreaAccess node, IOptions<ShuttleStoreOptions> options)
{
    /// <summary>Shorter than a call's time-out: one area that is away should hardly hold up the news of the others.</summary>
    private readonly TimeSpan askTimeout = TimeSpan.FromSeconds(Math.Max(1, options.Value.CallTimeout.TotalSeconds / 5));

    /// <summary>One page of an area's answer, or null if the area is away.</summary>
    public async Task<Reply?> TryAskAsync(int area, Query.Types.Kind topic, long offset = 0, Query? more = null)
    {
        var query = more?.Clone() ?? new Query();
        (query.Topic, query.Offset) = (topic, offset);
        using var timeout = new CancellationTokenSource(askTimeout);
        try
        {
            // A halted area refuses the controller. The other areas may not know yet, so their orders must not go out either.
            var answer = await node.AskAreaAsync(area, query, timeout.Token);
            return answer.Refusal is { Kind: RefusalKind.Conflict } halted
                ? throw new RefusedException(halted with { Kind = RefusalKind.Unavailable })
                : answer.Value;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>The items of all the pages of an area's answer, or null if the area is away.</summary>
    public async Task<List<T>?> TryListAsync<T>(
        int area,
        Query.Types.Kind topic,
        Func<Reply, IEnumerable<T>> itemsOf,
        Query? more = null
    )
    {
        var items = new List<T>();
        var offset = 0L;
        do
        {
            if (await TryAskAsync(area, topic, offset, more) is not { } page)
            {
                return null;
            }

            items.AddRange(itemsOf(page));
            offset = page.NextOffset;
        } while (offset != 0);
        return items;
    }

    /// <summary>For the controller, <paramref name="more"/> says who asks and what it has seen.</summary>
    public Task<List<OrderBody>?> TryListOrdersAsync(int area, Query? more = null) =>
        TryListAsync(area, Query.Types.Kind.Orders, page => page.Orders.Select(order => OrderBody.Of(order.ToFloor())), more);
}
