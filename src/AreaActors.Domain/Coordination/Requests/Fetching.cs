using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>The call that asks for one bag by name.</summary>
internal sealed class Fetching(Layout layout, Ledger ledger, CallChecks checks, Acceptance acceptance, Announcer announcer)
    : ILedgerCall
{
    public string? CheckForm(Command command) => CallChecks.Id("bag", command.Bag) ?? checks.SoundTerms(command.Terms);

    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        checks.InStoreAndNotFetched(command.Bag) ?? CheckDeck(ledger.Bags[command.Bag], command.Output);

    public List<string> FlightsToLock(Command command) => [ledger.Bags[command.Bag].Facts.Flight];

    public string? WhyNotYet(Command command, TakingBack takingBack) => takingBack.CheckBag(command);

    public Reply Apply(Call call, TakingBack takingBack)
    {
        acceptance.AcceptTakingBag(call, owed: 1);
        var request = ledger.Requests[ledger.LastRequest];
        acceptance.TellOwner(request.Bag);
        announcer.Announce(Topic.RequestOpened, request);
        return RequestViews.Page(request);
    }

    /// <summary>A refused fetch still takes a request number, as its row in a workload does.</summary>
    public void Refused(Call call, Reply refusal)
    {
        if (refusal.Refusal != Refusal.Unavailable)
        {
            acceptance.Accept(call);
        }
    }

    /// <summary>Refuses an output on another deck than the bag's.</summary>
    public Reply? CheckDeck(LedgerBag bag, string output) =>
        ledger.Decks.BoundBy(output) is { } deck && layout.DeckOf(bag.Area) is var own && deck != own
            ? Reply.Refuse(
                Refusal.Conflict,
                $"Bag {bag.Facts.Id} is on deck {layout.Decks[own].Id}, and output {output} is on deck {layout.Decks[deck].Id}. "
                    + "Name an output on the bag's deck, or none."
            )
            : null;
}
