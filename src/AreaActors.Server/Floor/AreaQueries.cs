using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain.Protocol;
using AreaActors.Web.Floor;
using Microsoft.Extensions.Options;

namespace AreaActors.Server.Floor;

/// <summary>Asks areas for routes that read many of them. An area that is away gives null, and not an error.</summary>
internal sealed class AreaQueries(IAreaAccess node, IOptions<ShuttleStoreOptions> options)
{
    /// <summary>Shorter than a call's time-out: one area that is away should hardly hold up the news of the others.</summary>
    private readonly TimeSpan askTimeout = TimeSpan.FromSeconds(Math.Max(1, options.Value.CallTimeout.TotalSeconds / 5));

    /// <summary>One page of an area's answer, or null if the area is away.</summary>
    public async Task<Reply?> TryAskAsync(int area, Query.Types.Kind topic, long offset = 0, bool byController = false)
    {
        using var timeout = new CancellationTokenSource(askTimeout);
        try
        {
            return (
                await node.AskAreaAsync(
                    area,
                    new Query
                    {
                        Topic = topic,
                        Offset = offset,
                        ByController = byController,
                    },
                    timeout.Token
                )
            ).Value;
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
        bool byController = false
    )
    {
        var items = new List<T>();
        var offset = 0L;
        do
        {
            if (await TryAskAsync(area, topic, offset, byController) is not { } page)
            {
                return null;
            }

            items.AddRange(itemsOf(page));
            offset = page.NextOffset;
        } while (offset != 0);
        return items;
    }

    /// <summary>An area takes a controller's question as a sign of life from the floor, but not the live page's.</summary>
    public Task<List<OrderBody>?> TryListOrdersAsync(int area, bool byController = false) =>
        TryListAsync(
            area,
            Query.Types.Kind.Orders,
            page => page.Orders.Select(order => OrderBody.Of(order.ToFloor())),
            byController
        );
}
