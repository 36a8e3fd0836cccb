using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>
/// Counts the bags on each deck, and how many of them are owed there. A request that names an output is <i>bound</i> to that
/// output's deck. A deck's waiting bags of a flight always cover the debts bound to it, together with the shares that free
/// requests have there.
/// </summary>
internal sealed class DeckBooks(Layout layout, IReadOnlyDictionary<string, Flight> flights)
{
    public int[] Queued { get; } = new int[layout.DeckCount];

    public int[] Stored { get; } = new int[layout.DeckCount];

    /// <summary>The decks that are left out when the store chooses an input.</summary>
    public SortedSet<int> Draining { get; } = [];

    /// <summary>The deck that an output binds a request to. Null for no output, and where there is only one deck.</summary>
    public int? BoundBy(string output) => layout.DeckCount > 1 && output.Length > 0 ? layout.DeckOfOutput(output) : null;

    /// <summary>
    /// The flight's requests that are bound to a deck, oldest first. A fetch has its own bag, and is not among them.
    /// </summary>
    public IEnumerable<LedgerRequest> BoundTo(Flight flight, int deck) =>
        flight.Open.Where(request => !request.IsFetch && BoundBy(request.Output) == deck);

    /// <summary>Whether any of the flight's requests is bound to the deck.</summary>
    public bool HasClaims(Flight flight, int deck) => layout.DeckCount > 1 && BoundTo(flight, deck).Any();

    /// <summary>The flight's waiting bags on a deck, less the debts that are bound to it.</summary>
    public int Unclaimed(Flight flight, int deck) =>
        flight.WaitingByDeck.GetValueOrDefault(deck) - BoundTo(flight, deck).Sum(request => request.Debt);

    /// <summary>The shares on a deck of the flight's requests that could be served on any.</summary>
    public IEnumerable<(LedgerRequest Request, LedgerRequest.Types.AreaShare Share)> FreeShares(Flight flight, int deck) =>
        from request in flight.Open
        where !request.IsFetch && request.Output.Length == 0
        from share in request.Shares
        where layout.DeckOf(share.Area) == deck
        select (request, share);

    /// <summary>
    /// How many more bags of a deck the free requests may be given. A negative result is the number that must be taken back.
    /// </summary>
    public int LeftForFree(Flight flight, int deck) =>
        HasClaims(flight, deck) ? Unclaimed(flight, deck) - FreeShares(flight, deck).Sum(free => free.Share.Count) : int.MaxValue;

    /// <summary>How many more bags a flight's request may be given in an area, going by decks alone.</summary>
    public int MayTake(LedgerRequest request, int area) =>
        layout.DeckCount == 1 ? int.MaxValue
        : BoundBy(request.Output) is { } deck ? (deck == layout.DeckOf(area) ? int.MaxValue : 0)
        : LeftForFree(flights[request.Flight], layout.DeckOf(area));

    /// <summary>
    /// The request that is owed one fewer once so many more of the flight's bags have gone from an area, or null if others stand
    /// in.
    /// </summary>
    public LedgerRequest? ShortAfter(Flight flight, int area, int going) =>
        layout.DeckOf(area) is var deck && HasClaims(flight, deck) && Unclaimed(flight, deck) < going
            ? BoundTo(flight, deck).Last()
        : flight.Spare < going ? flight.Open.FindLast(request => !request.IsFetch)
        : null;
}
