using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>Asks for a room for a queued bag that the strategy would rather store next door, going by the quotes.</summary>
internal sealed class Balancing(Draft draft, Sender sender)
{
    private Quote leftQuote = new();
    private Quote rightQuote = new();
    private bool quotesInputs;

    public void ReadQuotes(Packet packet) =>
        (leftQuote, rightQuote, quotesInputs) = (
            packet.LeftQuote ?? leftQuote,
            packet.RightQuote ?? rightQuote,
            packet.WantsInputQuotes
        );

    public Quote OwnQuote()
    {
        var quote = new Quote();
        draft.Strategy.Quote(Side.Left, quote.FromLeft);
        draft.Strategy.Quote(Side.Right, quote.FromRight);
        if (quotesInputs)
        {
            draft.Strategy.QuoteInputs(
                new Neighbour(leftQuote.FromRight, 0),
                new Neighbour(rightQuote.FromLeft, 0),
                quote.FromInputs
            );
        }

        return quote;
    }

    /// <summary>Each bag is considered once, so a bag that is refused next door is stored here.</summary>
    public void Consider(int input, AreaBag bag)
    {
        if (draft.Of(bag).IsSideChosen)
        {
            return;
        }

        draft.Of(bag).IsSideChosen = true;
        var side = draft.Strategy.ChooseSide(
            input,
            new Neighbour(leftQuote.FromRight, bag.Facts.MoreLeft),
            new Neighbour(rightQuote.FromLeft, bag.Facts.MoreRight)
        );
        if (side != Side.Here)
        {
            sender.Ask(HandOver.For(HandOverReason.Balance), bag, draft.State.Shape.InputCells[input], [side]);
        }
    }
}
