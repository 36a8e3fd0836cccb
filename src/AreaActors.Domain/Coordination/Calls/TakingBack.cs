using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>
/// What a cancel, fetch, rebook or removal can take back at its instant. A share can be taken from an area that has confirmed the hold,
/// but for the unloads that are in doubt. A silent area may be unloading its share, so that stays owed.
/// </summary>
/// <param name="layout">The store.</param>
/// <param name="ledger">The coordinator's.</param>
/// <param name="holding">The areas that have confirmed the call's hold.</param>
internal sealed class TakingBack(Layout layout, Ledger ledger, IReadOnlyCollection<int> holding)
{
    /// <summary>How many of a share can be withdrawn.</summary>
    public int Loose(LedgerRequest.Types.AreaShare share) => holding.Contains(share.Area) ? share.Count - share.InDoubt : 0;

    /// <summary>The part of a request's debt that cannot be taken back now.</summary>
    public int Pinned(LedgerRequest request) => request.Shares.Sum(share => share.Count - Loose(share));

    /// <summary>The most that a new request of a flight can be owed, if it names this output or none.</summary>
    public int SpareFor(Flight flight, string output) =>
        ledger.Decks.BoundBy(output) is { } deck
            ? Math.Clamp(ledger.Decks.Unclaimed(flight, deck) - PinnedOn(flight, deck), 0, flight.Spare)
            : flight.Spare;

    /// <summary>Why the command cannot take effect now, or null. A plain cancel always can: it leaves what is pinned.</summary>
    public Reply? Check(Command command)
    {
        var reason = command.Action switch
        {
            Action.Fetch or Action.Rebook or Action.Remove => CheckBag(ledger.Bags[command.Bag], command),
            Action.Sequence => CheckSequence(command),
            Action.Redirect when ledger.Requests[command.Request] is var request => Pinned(request) > 0 ? Explain(request)
            : ledger.Flights[request.Flight].UnloadingIn.Except(holding).Any() ? "An area has not said what it is unloading."
            : null,
            Action.Cancel when command.HasCount && ledger.Requests[command.Request] is var request => Pinned(request)
            > request.DebtIfOwed(command.Count)
                ? Explain(request)
                : null,
            _ => null,
        };
        return reason is null
            ? null
            : CallRules.Refuse(Refusal.Unavailable, $"{reason} Nothing was changed. Try again once it has.");
    }

    /// <summary>Together its bags may shorten more requests than each alone, so no pinned one may be among those.</summary>
    private string? CheckSequence(Command command) =>
        command
            .Bags.Select(id => CheckBag(ledger.Bags[id], new Command { Action = Action.Fetch, Bag = id }))
            .Concat(
                from taken in command.Bags.CountBy(id => ledger.Bags[id].Facts.Flight)
                let flight = ledger.Flights[taken.Key]
                from request in flight.Open
                let mayShorten = taken.Value > Math.Max(1, flight.Spare)
                    || (taken.Value > 1 && flight.Open.Exists(open => ledger.Decks.BoundBy(open.Output) is not null))
                where mayShorten && !request.IsFetch && Pinned(request) > 0
                select Explain(request)
            )
            .FirstOrDefault(reason => reason is not null);

    private string? CheckBag(LedgerBag bag, Command command)
    {
        var flight = ledger.Flights[bag.Facts.Flight];
        if (bag.InDoubtFor != 0)
        {
            return $"The floor has not said whether bag {bag.Facts.Id} is being unloaded.";
        }

        if (!holding.Contains(bag.Area) && flight.AreasServing.Contains(bag.Area))
        {
            return $"Area {layout.Areas[bag.Area].Id} has not said whether it is unloading bag {bag.Facts.Id}.";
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

    private int PinnedOn(Flight flight, int deck) =>
        ledger.Decks.FreeShares(flight, deck).Sum(free => free.Share.Count - Loose(free.Share));

    private string Explain(LedgerRequest request) =>
        request.Shares.FirstOrDefault(share => !holding.Contains(share.Area)) is { } silent
            ? $"Area {layout.Areas[silent.Area].Id} has not said what it is unloading for R{request.Id}."
            : $"The floor has not said whether a bag of R{request.Id} is being unloaded.";
}
