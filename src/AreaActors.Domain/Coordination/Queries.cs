using AreaActors.Domain.Coordination.Bags;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Requests;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Query.Types.Kind;

namespace AreaActors.Domain.Coordination;

/// <summary>Answers the coordinator's queries: the status itself, and the rest by each feature's views.</summary>
internal sealed class Queries(Ledger ledger, BagViews bags, RequestViews requests, RequestWaits waits)
{
    public Reply Answer(Query query) =>
        query.Topic switch
        {
            Topic.Status => Status(query.Offset),
            Topic.Waits => new Reply { Status = new StatusView { Waiting = { waits.Waiting().Take(MachineSettings.PageSize) } } },
            Topic.Request => requests.LookUp(query.Request, (int)query.Offset),
            Topic.Requests => requests.List(query),
            Topic.WholeSequence => RequestViews.Sequence(ledger, query.Sequence),
            Topic.Bags => bags.List(query),
            Topic.Find => bags.Find(query.Text),
            Topic.Blocked => Pages.Of(ledger, page => page.Blocked, Pages.After(ledger.Notices.Blocked, query.Offset)),
            Topic.Cleared => Pages.Of(
                ledger,
                page => page.Cleared,
                Pages.After(ledger.Cleared.All, query.Offset).Select(cell => (cell.Key, cell.Item.Clone()))
            ),
            Topic.Alarms => Pages.Of(ledger, page => page.Alarms, Pages.After(ledger.Notices.Alarms, query.Offset)),
            _ => bags.LookUp(query.Bag),
        };

    /// <summary>The totals, and a page of the open requests whose numbers are above the offset.</summary>
    private Reply Status(long offset)
    {
        var page = ledger.OpenRequests.GetViewBetween(offset + 1, long.MaxValue).Take(MachineSettings.PageSize + 1).ToList();
        return new Reply
        {
            Status = new StatusView
            {
                Queued = ledger.Queued,
                Stored = ledger.Stored,
                Delivered = ledger.Delivered,
                OpenRequests = ledger.OpenRequests.Count,
                Open = { page.Take(MachineSettings.PageSize).Select(id => RequestViews.View(ledger.Requests[id])) },
                LastEvent = ledger.LastAnnouncement,
                HandOvers = ledger.HandOvers.Count,
                PausedAreas = { ledger.Paused },
                QueuedOnDecks = { ledger.Decks.Queued },
                StoredOnDecks = { ledger.Decks.Stored },
                DrainingDecks = { ledger.Decks.Draining },
                Alarms = { ledger.Notices.AlarmCounts },
                BlockedCells = ledger.Notices.Blocked.Count,
            },
            NextOffset = page.Count > MachineSettings.PageSize ? page[^2] : 0,
        };
    }
}
