using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Text;
using Google.Protobuf;
using Topic = AreaActors.Domain.Protocol.Query.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>Pages of the ledger's lists. Each goes on from the key of an item, so nothing that stays is skipped between pages.</summary>
internal sealed class LedgerLists(Ledger ledger, RequestWaits waits)
{
    /// <summary>Half a network frame, which leaves room for the item that passes this.</summary>
    private const int PageBytes = 64_000;
    private const int MostFound = 20;

    public Reply Answer(Query query)
    {
        var page = new Reply { LastEvent = ledger.LastAnnouncement };
        switch (query.Topic)
        {
            case Topic.Bags:
                var ids = ledger.BagIndex.Page(
                    query.Bag,
                    query.Flight,
                    query.HasState ? (BagStage)query.State : null,
                    MachineSettings.PageSize + 1
                );

                // Bags go on from the id of the last, so the offset says only that there are more.
                page.NextOffset = Fill(page.Shuttles, ids.Select(id => (1L, LedgerViews.LookUp(ledger, waits, ledger.Bags[id]))));
                break;
            case Topic.Requests:
                page.NextOffset = Fill(page.Requests, Requests(query).Select(request => (request.Id, request)));
                break;
            case Topic.Blocked:
                page.NextOffset = Fill(page.Blocked, After(ledger.Notices.Blocked, query.Offset));
                break;
            case Topic.Alarms:
                page.NextOffset = Fill(page.Alarms, After(ledger.Notices.Alarms, query.Offset));
                break;
            default:
                Find(query.Text, page);
                break;
        }

        return page;
    }

    private static IEnumerable<(long Key, T Item)> After<T>(SortedDictionary<long, T> items, long key) =>
        items.SkipWhile(item => item.Key <= key).Select(item => (item.Key, item.Value));

    /// <returns>The key of the last item if more follow, or else 0.</returns>
    private static long Fill<T>(ICollection<T> page, IEnumerable<(long Key, T Item)> items)
        where T : IMessage
    {
        var (lastKey, bytes) = (0L, 0);
        foreach (var (key, item) in items)
        {
            if (page.Count == MachineSettings.PageSize || bytes > PageBytes)
            {
                return lastKey;
            }

            page.Add(item);
            (lastKey, bytes) = (key, bytes + item.CalculateSize());
        }

        return 0;
    }

    private IEnumerable<RequestView> Requests(Query query) =>
        from id in (
            query is { HasState: true, State: (int)RequestView.Types.Kind.Open } ? ledger.OpenRequests : ledger.RequestNumbers
        ).GetViewBetween(query.Offset, long.MaxValue)
        where id > query.Offset && (!query.HasState || (int)ledger.Requests[id].Stage == query.State)
        select LedgerViews.Page(ledger.Requests[id], 0).Request.Explain(ledger, waits);

    private void Find(string text, Reply found)
    {
        IEnumerable<string> Like(IEnumerable<string> names, bool isExact) =>
            names
                .Where(name => name.Contains(text, StringComparison.OrdinalIgnoreCase))
                .Take(MostFound)
                .Union(isExact ? [text] : [])
                .OrderBy(name => (name != text, name.Length))
                .ThenBy(name => name, StringComparer.Ordinal)
                .Take(MostFound);

        found.Shuttles.Add(Like(ledger.Bags.Keys, ledger.Bags.ContainsKey(text)).Select(id => LedgerViews.View(ledger.Bags[id])));
        found.Flights.Add(Like(ledger.Flights.Keys, ledger.Flights.ContainsKey(text)));
        if (found.Flights.Count == 0 && Wording.Nearest(text, ledger.Flights.Keys) is { } nearest)
        {
            found.Flights.Add(nearest);
        }
    }
}
