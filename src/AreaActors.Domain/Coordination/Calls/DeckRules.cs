using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>Refuses a call that would owe a bag to an output on another deck, or leave no deck to take bags.</summary>
internal sealed class DeckRules(Layout layout, Ledger ledger)
{
    private readonly DeckBooks decks = ledger.Decks;

    /// <param name="command">One that the other rules allow.</param>
    public Reply? Check(Command command)
    {
        if (command.Action is Action.Drain or Action.Refill && layout.DeckNamed(command.Area) is null)
        {
            var remedy = layout.Decks.Count == 0 ? "It is all one." : $"Use one such as '{layout.Decks[0].Id}'.";
            return new Reply { Refusal = Refusal.NotFound, Reason = $"The layout has no deck '{command.Area}'. {remedy}" };
        }

        var conflict = command.Action switch
        {
            Action.Fetch => CheckOutput(ledger.Bags[command.Bag], command.Output),
            Action.Redirect => CheckRedirect(ledger.Requests[command.Request], command.Output),
            Action.Relocate => CheckRelocation(ledger.Bags[command.Bag], layout.DeckAt(command.X)),
            Action.Drain
                when decks.Draining.Append(layout.DeckNamed(command.Area)!.Value).Distinct().Count() == layout.DeckCount =>
                $"Deck {command.Area} is the last that takes bags for the input *. Refill another deck first.",
            _ => null,
        };
        return conflict is null ? null : new Reply { Refusal = Refusal.Conflict, Reason = conflict };
    }

    private string? CheckOutput(LedgerBag bag, string output) =>
        decks.BoundBy(output) is { } deck && deck != layout.DeckOf(bag.Area)
            ? $"Bag {bag.Facts.Id} is on deck {NameOf(layout.DeckOf(bag.Area))}, and output {output} is on deck {NameOf(deck)}. Name an output on the bag's deck, or none."
            : null;

    private string? CheckRedirect(LedgerRequest request, string output) =>
        request.IsFetch ? CheckOutput(ledger.Bags[request.Bag], output)
        : decks.BoundBy(request.Output) == decks.BoundBy(output) ? null
        : $"{RequestNames.Of(request.Id)} is owed bags of {(decks.BoundBy(request.Output) is { } deck ? $"deck {NameOf(deck)}" : "any deck")}, "
            + $"and output {output} is on deck {NameOf(layout.DeckOfOutput(output))}. Cancel it, and make a new request with that output.";

    private string? CheckRelocation(LedgerBag bag, int toDeck)
    {
        var deck = layout.DeckOf(bag.Area);
        var waiting =
            deck == toDeck ? null
            : bag.Facts.Fetched ? ledger.FetchOf(bag)
            : decks.BoundTo(ledger.Flights[bag.Facts.Flight], deck).LastOrDefault();
        return waiting is { Output.Length: > 0 }
            ? $"{RequestNames.Of(waiting.Id)} counts on bag {bag.Facts.Id} being on deck {NameOf(deck)}. Remove the bag, and then adopt it on its new cell."
            : null;
    }

    private string NameOf(int deck) => layout.Decks[deck].Id;
}
