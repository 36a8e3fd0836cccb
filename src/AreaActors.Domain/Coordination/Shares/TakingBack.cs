using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Shares;

/// <summary>
/// What a call can take back from the areas' shares at its instant. An area that has locked the flight can give up its share,
/// but for the unloads that are in doubt. A silent area may be unloading its share, so that share stays owed.
/// </summary>
/// <param name="coordinator">Tells the areas.</param>
/// <param name="layout">The store.</param>
/// <param name="ledger">The coordinator's ledger.</param>
/// <param name="locking">The areas that have confirmed the call's locks.</param>
internal sealed class TakingBack(Machine coordinator, Layout layout, Ledger ledger, IReadOnlyCollection<int> locking)
{
    public bool HasLocked(int area) => locking.Contains(area);

    /// <summary>The part of a request's debt that cannot be taken back now.</summary>
    public int Pinned(LedgerRequest request) => request.Shares.Sum(share => share.Count - Loose(share));

    /// <summary>The most that a new request of a flight can be owed, if it names this output or none.</summary>
    public int SpareFor(Flight flight, string output) =>
        ledger.Decks.BoundBy(output) is { } deck
            ? Math.Clamp(ledger.Decks.Unclaimed(flight, deck) - PinnedOn(flight, deck), 0, flight.Spare)
            : flight.Spare;

    /// <summary>Why it is not certain that a bag's unload has not begun, or null.</summary>
    public string? CheckNotUnloading(LedgerBag bag) =>
        bag.InDoubtFor != 0 ? $"The floor has not said whether bag {bag.Facts.Id} is being unloaded."
        : !HasLocked(bag.Area) && ledger.Flights[bag.Facts.Flight].AreasServing.Contains(bag.Area)
            ? $"Area {layout.Areas[bag.Area].Id} has not said whether it is unloading bag {bag.Facts.Id}."
        : null;

    /// <summary>Why a command cannot take its bag from the bag's flight now, or null.</summary>
    public string? CheckBag(Command command)
    {
        var bag = ledger.Bags[command.Bag];
        var flight = ledger.Flights[bag.Facts.Flight];
        if (CheckNotUnloading(bag) is { } doubt)
        {
            return doubt;
        }

        // The bag that must stand in for a bound request could be the one that a free request is being given.
        var deck = layout.DeckOf(bag.Area);
        if (
            ledger.Decks.HasClaims(flight, deck)
            && PinnedOn(flight, deck) is > 0 and var pinned
            && ledger.Decks.Unclaimed(flight, deck) <= pinned
        )
        {
            return Explain(ledger.Decks.FreeShares(flight, deck).First(free => free.Share.Count > Loose(free.Share)).Request);
        }

        return ledger.ShortenedBy(command) is { } shortened && Pinned(shortened) == shortened.Debt ? Explain(shortened) : null;
    }

    /// <summary>Says why part of the request is <see cref="Pinned"/>.</summary>
    public string Explain(LedgerRequest request) =>
        request.Shares.FirstOrDefault(share => !HasLocked(share.Area)) is { } silent
            ? $"Area {layout.Areas[silent.Area].Id} has not said what it is unloading for R{request.Id}."
            : $"The floor has not said whether a bag of R{request.Id} is being unloaded.";

    /// <summary>Withdraws shares until they add up to no more than the request's debt.</summary>
    public void WithdrawExcess(LedgerRequest request) => WithdrawDownTo(request, request.Debt);

    /// <param name="request">A request with at most <paramref name="bags"/> bags <see cref="Pinned"/>.</param>
    /// <param name="bags">How many bags the request's shares keep in all.</param>
    public void WithdrawDownTo(LedgerRequest request, int bags)
    {
        while (request.Shared > bags)
        {
            var share = request.Shares.Last(share => Loose(share) > 0);
            var count = Math.Min(Loose(share), request.Shared - bags);
            Withdraw(request, share.Area, count);
        }
    }

    /// <summary>Takes back from free requests the bags of a deck that the requests bound to it now need.</summary>
    public void WithdrawClaimed(string name)
    {
        if (layout.DeckCount == 1 || ledger.Flights.GetValueOrDefault(name) is not { } flight)
        {
            return;
        }

        foreach (var deck in flight.Open.Select(request => ledger.Decks.BoundBy(request.Output)).OfType<int>().Distinct())
        {
            foreach (var (request, share) in ledger.Decks.FreeShares(flight, deck).Reverse())
            {
                if (Math.Min(Loose(share), -ledger.Decks.LeftForFree(flight, deck)) is > 0 and var count)
                {
                    Withdraw(request, share.Area, count);
                }
            }
        }
    }

    /// <summary>How many bags of a share can be withdrawn.</summary>
    private int Loose(LedgerRequest.Types.AreaShare share) => HasLocked(share.Area) ? share.Count - share.InDoubt : 0;

    private void Withdraw(LedgerRequest request, int area, int count) =>
        coordinator.Tell(
            area,
            new Note
            {
                Withdraw = new Share { Request = request.Id, Count = count },
            }
        );

    private int PinnedOn(Flight flight, int deck) =>
        ledger.Decks.FreeShares(flight, deck).Sum(free => free.Share.Count - Loose(free.Share));
}
