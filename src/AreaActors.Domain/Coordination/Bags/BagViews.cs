using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Text;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Bags;

/// <summary>Answers the queries about bags.</summary>
internal sealed class BagViews(Ledger ledger, Presence presence, DeadEnds deadEnds)
{
    private const int MostFound = 20;

    /// <summary>The bag as the answer to a call shows it.</summary>
    public static BagView View(LedgerBag bag) =>
        new()
        {
            Id = bag.Facts.Id,
            Flight = bag.Facts.Flight,
            Stage = bag.Stage,
            Area = bag.Area,
            Input = bag.Facts.Input,
            Hold = bag.IsHeld ? bag.Hold : null,
        };

    public Reply LookUp(string id) =>
        ledger.Bags.TryGetValue(id, out var bag)
            ? new Reply { Bag = Detailed(bag) }
            : Reply.Refuse(Refusal.NotFound, $"Bag {id} is not in the store, and has not left it lately.");

    public Reply List(Query query)
    {
        var ids = ledger.BagIndex.Page(query, id => Matches(ledger.Bags[id], query), MachineSettings.PageSize + 1);

        // The next page starts after the last bag's id, so the offset says only that there are more.
        return Pages.Of(ledger, page => page.Shuttles, ids.Select(id => (1L, Detailed(ledger.Bags[id]))));
    }

    /// <summary>A few bags and flights whose names contain the text.</summary>
    public Reply Find(string text)
    {
        IEnumerable<string> Like(IEnumerable<string> names, bool isExact) =>
            names
                .Where(name => name.Contains(text, StringComparison.OrdinalIgnoreCase))
                .Take(MostFound)
                .Union(isExact ? [text] : [])
                .OrderBy(name => (name != text, name.Length))
                .ThenBy(name => name, StringComparer.Ordinal)
                .Take(MostFound);

        var found = new Reply { LastEvent = ledger.LastAnnouncement };
        found.Shuttles.Add(Like(ledger.Bags.Keys, ledger.Bags.ContainsKey(text)).Select(id => View(ledger.Bags[id])));
        found.Flights.Add(Like(ledger.Flights.Keys, ledger.Flights.ContainsKey(text)));
        if (found.Flights.Count == 0 && Wording.Nearest(text, ledger.Flights.Keys) is { } nearest)
        {
            found.Flights.Add(nearest);
        }

        return found;
    }

    private static bool Matches(LedgerBag bag, Query query) =>
        (!query.HasState || (int)BagIndex.StateOf(bag.Stage) == query.State)
        && (!query.HasHeld || bag.IsHeld == query.Held)
        && (!query.HasDueBeforeMs || (bag.Facts.HasDueMs && bag.Facts.DueMs < query.DueBeforeMs))
        // A bag of an older format has no time of arrival, and came before any that has.
        && (!query.HasArrivedBeforeMs || !bag.HasArrivedMs || bag.ArrivedMs < query.ArrivedBeforeMs);

    /// <summary>The bag as the answer to a query shows it.</summary>
    private BagView Detailed(LedgerBag bag)
    {
        var view = View(bag);
        view.Vehicle = bag.HasGone ? "" : bag.Vehicle;
        view.Request = bag.HasGone ? bag.Request : ledger.FetchOf(bag)?.Id ?? 0;
        (view.Output, view.Waiting, view.AreaIsAway) = (bag.Output, Waiting(bag), presence.IsAway(bag.Area));
        if (bag.IsFinished)
        {
            view.LeftMs = bag.FinishedMs;
        }

        if (bag.Facts.HasDueMs)
        {
            view.DueMs = bag.Facts.DueMs;
        }

        if (bag.HasArrivedMs)
        {
            view.ArrivedMs = bag.ArrivedMs;
        }

        return view;
    }

    /// <summary>What the bag waits for, if only the coordinator knows that. Its area explains the rest.</summary>
    private string Waiting(LedgerBag bag) =>
        bag.IsFinished ? ""
        : presence.IsAway(bag.Area) ? $"Bag {bag.Facts.Id} waits for {presence.Describe(bag.Area)}."
        : bag.AwaitsLift ? $"Bag {bag.Facts.Id} counts as lifted once it is at rest, or its order is overdue."
        : deadEnds.Explain(bag) ?? "";
}
