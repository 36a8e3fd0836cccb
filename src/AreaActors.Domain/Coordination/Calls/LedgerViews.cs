using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Query.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>The coordinator's answers to queries.</summary>
internal static class LedgerViews
{
    public static Reply Answer(Ledger ledger, RequestWaits waits, Query query) =>
        query.Topic switch
        {
            Topic.Status => Status(ledger, query.Offset),
            Topic.Waits => new Reply { Status = new StatusView { Waiting = { waits.Waiting().Take(MachineSettings.PageSize) } } },
            Topic.Request when ledger.Requests.TryGetValue(query.Request, out var request) => LookUp(
                ledger,
                waits,
                request,
                (int)query.Offset
            ),
            Topic.Request => NoSuchRequest(query.Request),
            Topic.Bag when ledger.Bags.TryGetValue(query.Bag, out var bag) => new Reply { Bag = LookUp(ledger, waits, bag) },
            Topic.Bags or Topic.Requests or Topic.Blocked or Topic.Alarms or Topic.Find => new LedgerLists(ledger, waits).Answer(
                query
            ),
            _ => CallRules.Refuse(Reply.Types.Kind.NotFound, $"Bag {query.Bag} is not in the store, and has not left it lately."),
        };

    /// <summary>The bag with what only a look-up gives.</summary>
    public static BagView LookUp(Ledger ledger, RequestWaits waits, LedgerBag bag)
    {
        var view = View(bag);
        view.Vehicle = bag.HasGone ? "" : bag.Vehicle;
        (view.Output, view.Request, view.Waiting) = (
            bag.Output,
            bag.HasGone ? bag.Request : ledger.FetchOf(bag)?.Id ?? 0,
            waits.Of(bag) ?? ""
        );
        if (bag.IsFinished)
        {
            view.LeftMs = bag.FinishedMs;
        }

        return view;
    }

    /// <summary>Adds what only a look-up gives.</summary>
    public static RequestView Explain(this RequestView view, Ledger ledger, RequestWaits waits)
    {
        const int MostAreasAsked = 8;
        var request = ledger.Requests[view.Id];
        view.Waiting = waits.Of(request) ?? "";
        if (request.IsFinished)
        {
            view.FinishedMs = request.FinishedMs;
        }
        else if (view.Waiting.Length == 0)
        {
            var unloadingIn = request.Unloading > 0 ? ledger.Flights[request.Flight].UnloadingIn : [];
            view.Areas.Add(request.Shares.Select(share => share.Area).Union(unloadingIn).Take(MostAreasAsked));
        }

        return view;
    }

    public static Reply NoSuchRequest(long id) =>
        CallRules.Refuse(Reply.Types.Kind.NotFound, $"There is no request R{id}, or it finished too long ago.");

    public static BagView View(LedgerBag bag) =>
        new()
        {
            Id = bag.Facts.Id,
            Flight = bag.Facts.Flight,
            Stage = bag.Stage,
            Area = bag.Area,
            Input = bag.Facts.Input,
        };

    public static Reply Page(LedgerRequest request, int offset)
    {
        var view = View(request);
        view.Delivered.AddRange(request.Delivered.Skip(offset).Take(MachineSettings.PageSize));
        var next = offset + MachineSettings.PageSize;
        return new Reply { Request = view, NextOffset = next < request.Delivered.Count ? next : 0 };
    }

    public static RequestView View(LedgerRequest request) =>
        new()
        {
            Id = request.Id,
            Stage = request.Stage,
            Owed = request.Owed,
            DeliveredCount = request.Delivered.Count,
            Flight = request.Flight,
            Bag = request.Bag,
            MadeMs = request.MadeMs,
            Output = request.Output,
            Priority = request.Priority,
            Sequence = request.Sequence,
        };

    private static Reply LookUp(Ledger ledger, RequestWaits waits, LedgerRequest request, int offset)
    {
        var page = Page(request, offset);
        page.Request.Explain(ledger, waits);
        return page;
    }

    /// <summary>The offset is the last request of the page before.</summary>
    private static Reply Status(Ledger ledger, long offset)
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
                Open = { page.Take(MachineSettings.PageSize).Select(id => View(ledger.Requests[id])) },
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
