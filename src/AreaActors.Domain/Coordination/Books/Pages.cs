using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Google.Protobuf;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>Cuts the ledger's lists into pages. A page goes on from an item's key, so no item that stays is skipped.</summary>
internal static class Pages
{
    /// <summary>Half a network frame, so that the item that takes a page over this limit still fits.</summary>
    private const int PageBytes = 64_000;

    public static IEnumerable<(long Key, T Item)> After<T>(SortedDictionary<long, T> items, long key) =>
        items.SkipWhile(item => item.Key <= key).Select(item => (item.Key, item.Value));

    /// <summary>A reply with as many of the items as fit. Its next offset is the last one's key if more follow.</summary>
    public static Reply Of<T>(Ledger ledger, Func<Reply, ICollection<T>> listOf, IEnumerable<(long Key, T Item)> items)
        where T : IMessage
    {
        var page = new Reply { LastEvent = ledger.LastAnnouncement };
        var (list, lastKey, bytes) = (listOf(page), 0L, 0);
        foreach (var (key, item) in items)
        {
            if (list.Count == MachineSettings.PageSize || bytes > PageBytes)
            {
                page.NextOffset = lastKey;
                break;
            }

            list.Add(item);
            (lastKey, bytes) = (key, bytes + item.CalculateSize());
        }

        return page;
    }
}
