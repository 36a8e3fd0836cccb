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

    /// <summary>To a caller, a bag that is being unloaded is still stored.</summary>
    public static BagStage StateOf(BagStage stage) => stage == BagStage.Unloading ? BagStage.Stored : stage;

    public void Add(LedgerBag bag)
    {
        byState[StateOf(bag.Stage)].Add(bag.Facts.Id);
        AddToFlight(bag.Facts);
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

        if (factsBefore.Flight != bag.Facts.Flight)
        {
            RemoveFromFlight(factsBefore);
            AddToFlight(bag.Facts);
        }
    }

    /// <summary>The first so many ids after one, in order. An empty flight and a null state stand for any.</summary>
    public IEnumerable<string> Page(string after, string flight, BagStage? state, int most)
    {
        var ids =
            flight.Length > 0
                ? (byFlight.GetValueOrDefault(flight) ?? []).Where(id =>
                    string.CompareOrdinal(id, after) > 0 && (state is null || byState[state.Value].Contains(id))
                )
                : States.Where(some => some == (state ?? some)).SelectMany(some => After(byState[some], after).Take(most));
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
