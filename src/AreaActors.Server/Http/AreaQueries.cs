using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Protocol;
using AreaActors.Server.Floor;
using Microsoft.Extensions.Options;

namespace AreaActors.Server.Http;

/// <summary>Asks areas on behalf of callers who want news of many, and can do without one that is away.</summary>
internal sealed class AreaQueries(IStoreNode node, IOptions<ShuttleStoreOptions> options)
{
    /// <summary>Shorter than a call's time-out: one area that is away should hardly hold up the news of the others.</summary>
    private readonly TimeSpan patience = TimeSpan.FromSeconds(Math.Max(1, options.Value.CallTimeout.TotalSeconds / 5));

    /// <summary>One page of an area's answer, or null if the area is away.</summary>
    public async Task<Reply?> TryAskAsync(int area, Query.Types.Kind topic, long offset = 0)
    {
        using var timeout = new CancellationTokenSource(patience);
        try
        {
            return (await node.AskAreaAsync(area, new Query { Topic = topic, Offset = offset }, timeout.Token)).Value;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>The items of all the pages of an area's answer, or null if the area is away.</summary>
    public async Task<List<T>?> TryListAsync<T>(int area, Query.Types.Kind topic, Func<Reply, IEnumerable<T>> itemsOf)
    {
        var items = new List<T>();
        var offset = 0L;
        do
        {
            if (await TryAskAsync(area, topic, offset) is not { } page)
            {
                return null;
            }

            items.AddRange(itemsOf(page));
            offset = page.NextOffset;
        } while (offset != 0);
        return items;
    }

    public Task<List<OrderBody>?> TryListOrdersAsync(int area) =>
        TryListAsync(area, Query.Types.Kind.Orders, page => page.Orders.Select(order => OrderBody.Of(order.ToFloor())));
}
