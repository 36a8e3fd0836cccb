using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Switches;

/// <summary>The call that leaves a deck out when the store chooses an input. A refill of the deck ends that.</summary>
internal sealed class Draining(Layout layout, Ledger ledger, Acceptance acceptance, Announcer announcer) : ILedgerCall
{
    public string? CheckForm(Command command) => CallChecks.Id("deck", command.Area);

    public Reply? CheckState(Command command, bool hasAskedAreas)
    {
        if (layout.DeckNamed(command.Area) is not { } deck)
        {
            var remedy = layout.Decks.Count == 0 ? "It is all one." : $"Use one such as '{layout.Decks[0].Id}'.";
            return Reply.Refuse(Refusal.NotFound, $"The layout has no deck '{command.Area}'. {remedy}");
        }

        return ledger.Decks.Draining.Append(deck).Distinct().Count() == layout.DeckCount
            ? Reply.Refuse(
                Refusal.Conflict,
                $"Deck {command.Area} is the last that takes bags for the input *. Refill another deck first."
            )
            : null;
    }

    public Reply Apply(Call call, TakingBack takingBack)
    {
        acceptance.Accept(call);
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.DeckDraining,
                Area = call.Command.Area,
                By = call.By,
            }
        );
        return new Reply();
    }
}
