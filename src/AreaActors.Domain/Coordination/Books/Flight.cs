using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>
/// The ledger's index of one flight. It is derived from the bags and requests, and dropped when it has neither.
/// </summary>
internal sealed class Flight
{
    /// <summary>Queued and stored bags that a request for the flight may take.</summary>
    public int Waiting { get; set; }

    /// <summary>The number of waiting bags on each deck that has any. It is kept only where there are several decks.</summary>
    public SortedList<int, int> WaitingByDeck { get; } = [];

    /// <summary>How many waiting bags have each due time.</summary>
    public SortedList<long, int> WaitingByDue { get; } = [];

    /// <summary>The ids of the held bags. They count towards what a request is owed, but no area is asked for them.</summary>
    public List<string> Held { get; } = [];

    /// <summary>The number of stored bags that are not held, in each area that has any.</summary>
    public SortedList<int, int> StoredByArea { get; } = [];

    /// <summary>
    /// The area of each of its bags that is being unloaded. If the unload fails, the area has a share again before the ledger
    /// knows.
    /// </summary>
    public List<int> UnloadingIn { get; } = [];

    /// <summary>The areas that may begin to unload a bag of the flight.</summary>
    public IEnumerable<int> AreasServing =>
        Open.SelectMany(request => request.Shares).Select(share => share.Area).Union(UnloadingIn.Order());

    /// <summary>The requests and fetches with a debt, oldest first.</summary>
    public List<LedgerRequest> Open { get; } = [];

    /// <summary>The calls that wait for areas to lock this flight.</summary>
    public int Locks { get; set; }

    /// <summary>The waiting bags that are not yet owed to anyone.</summary>
    public int Spare => Waiting - Open.Sum(request => request.IsFetch ? 0 : request.Debt);

    public bool IsUnused => Waiting == 0 && Open.Count == 0 && Locks == 0 && UnloadingIn.Count == 0;

    public void CountStored(int area, int change) => Count(StoredByArea, area, change);

    public void CountOnDeck(int deck, int change) => Count(WaitingByDeck, deck, change);

    public void CountDue(long dueMs, int change) => Count(WaitingByDue, dueMs, change);

    public void CountHeld(string bag, int change)
    {
        if (change > 0)
        {
            Held.Add(bag);
        }
        else
        {
            Held.Remove(bag);
        }
    }

    private static void Count<T>(SortedList<T, int> counts, T place, int change)
        where T : notnull
    {
        if ((counts[place] = counts.GetValueOrDefault(place) + change) == 0)
        {
            counts.Remove(place);
        }
    }
}
