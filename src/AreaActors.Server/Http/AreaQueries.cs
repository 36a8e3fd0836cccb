using AreaActors.Actors;
using AreaActors.Domain.Protocol;

namespace AreaActors.Server;

internal static class AreaQueries
{
    /// <summary>Shorter than a call's time-out: one area that is away should hardly hold up the news of the others.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>One page of an area's answer, or null if the area is away.</summary>
    public static async Task<Reply?> TryAskAsync(this IStoreNode node, int area, Query.Types.Kind topic, long offset = 0)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return (await node.AskAreaAsync(area, new Query { Topic = topic, Offset = offset }, patience.Token)).Value;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>The items of all the pages of an area's answer, or null if the area is away.</summary>
    public static async Task<List<T>?> TryListAsync<T>(this IStoreNode node, int area, Query.Types.Kind topic, Func<Reply, IEnumerable<T>> itemsOf)
    {
        var items = new List<T>();
        var offset = 0L;
        do
        {
            if (await node.TryAskAsync(area, topic, offset) is not { } page)
            {
                return null;
            }

            items.AddRange(itemsOf(page));
            offset = page.NextOffset;
        }
        while (offset != 0);
        return items;
    }

    public static Task<List<OrderBody>?> TryListOrdersAsync(this IStoreNode node, int area) =>
        node.TryListAsync(area, Query.Types.Kind.Orders, page => page.Orders.Select(order => OrderBody.Of(order.ToFloor())));
}
