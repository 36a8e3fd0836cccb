using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>The ledger's bags by state and by flight, so that a page of a list costs the same in a store of any size.</summary>
internal sealed class BagIndex
{
    private static readonly BagStage[] States = [BagStage.Queued, BagStage.Stored, BagStage.Delivered, BagStage.Removed];

    private readonly Dictionary<BagStage, SortedSet<string>> byState = States.ToDictionary(
        state => state,
        _ => new SortedSet<string>(StringComparer.Ordinal)
    );
    private readonly Dictionary<string, HashSet<string>> byFlight = [];
    private readonly SortedSet<string> held = new(StringComparer.Ordinal);

    /// <summary>To a caller, a bag that is being unloaded is still stored.</summary>
    public static BagStage StateOf(BagStage stage) => stage == BagStage.Unloading ? BagStage.Stored : stage;

    public void Add(LedgerBag bag)
    {
        byState[StateOf(bag.Stage)].Add(bag.Facts.Id);
        AddToFlight(bag.Facts);
        _ = bag.IsHeld && held.Add(bag.Facts.Id);
    }

    public void Remove(LedgerBag bag)
    {
        byState[StateOf(bag.Stage)].Remove(bag.Facts.Id);
        RemoveFromFlight(bag.Facts);
    }

    public void Changed(LedgerBag bag, BagStage stageBefore, BagFacts factsBefore)
    {
        if (StateOf(stageBefore) != StateOf(bag.Stage))
        {
            byState[StateOf(stageBefore)].Remove(bag.Facts.Id);
            byState[StateOf(bag.Stage)].Add(bag.Facts.Id);
        }

        if (factsBefore.Held || bag.Facts.Held)
        {
            _ = bag.IsHeld ? held.Add(bag.Facts.Id) : held.Remove(bag.Facts.Id);
        }

        if (factsBefore.Flight != bag.Facts.Flight)
        {
            RemoveFromFlight(factsBefore);
            AddToFlight(bag.Facts);
        }
    }

    /// <summary>The first so many ids, in order, of the bags that a query for a list asks for.</summary>
    /// <param name="query">The page begins after the query's bag. An empty flight stands for any.</param>
    /// <param name="isWanted">Applies the query's filters. The index only narrows down which bags are tried.</param>
    /// <param name="most">The most ids to return.</param>
    public IEnumerable<string> Page(Query query, Func<string, bool> isWanted, int most)
    {
        IEnumerable<string> FirstOf(SortedSet<string> some) => After(some, query.Bag).Where(isWanted).Take(most);
        var ofFlight = byFlight.GetValueOrDefault(query.Flight) ?? [];
        var ids =
            query.Flight.Length > 0 ? ofFlight.Where(id => string.CompareOrdinal(id, query.Bag) > 0 && isWanted(id))
            : query.Held ? FirstOf(held)
            : States.Where(state => !query.HasState || (int)state == query.State).SelectMany(state => FirstOf(byState[state]));
        return ids.Order(StringComparer.Ordinal).Take(most);
    }

    private static IEnumerable<string> After(SortedSet<string> ids, string after) =>
        ids.Count > 0 && string.CompareOrdinal(ids.Max, after) > 0
            ? ids.GetViewBetween(after, ids.Max).Where(id => id != after)
            : [];

    private void AddToFlight(BagFacts bag)
    {
        if (!byFlight.TryGetValue(bag.Flight, out var ids))
        {
            byFlight[bag.Flight] = ids = [];
        }

        ids.Add(bag.Id);
    }

    private void RemoveFromFlight(BagFacts bag)
    {
        if (byFlight[bag.Flight] is var ids && ids.Remove(bag.Id) && ids.Count == 0)
        {
            byFlight.Remove(bag.Flight);
        }
    }
}
