using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Coordination.Books;

// Holds, and what a bag keeps from its earlier visit.
internal sealed partial class Ledger
{
    /// <summary>Whether every bag that the request could still get is held.</summary>
    public bool IsStoppedByHolds(LedgerRequest request) =>
        request.Debt > 0
        && (
            request.IsFetch
                ? Bags[request.Bag].Facts.IsHeldFrom(request.Terms)
                : Flights[request.Flight] is var flight && flight.Held.Count == flight.Waiting
        );

    /// <summary>A second hold of a bag takes the place of the first.</summary>
    private void HoldChanged(Accepted accepted)
    {
        var (bag, isHeld) = (Bags[accepted.Command.Bag], accepted.Command.Action == Command.Types.Kind.Hold);
        Rewrite(bag, accepted.TimeMs, facts => facts.Held = isHeld);
        bag.Hold = isHeld
            ? new BagHold
            {
                By = accepted.By,
                Reason = accepted.Command.Reason,
                SinceMs = accepted.TimeMs,
            }
            : null;
    }

    /// <summary>
    /// Enters a bag that has arrived or been adopted. Only a release ends a hold, so a bag that left while held is still held.
    /// </summary>
    private void Came(LedgerBag bag, long timeMs)
    {
        bag.Hold = Bags.GetValueOrDefault(bag.Facts.Id)?.Hold;
        (bag.Facts.Held, bag.ArrivedMs) = (bag.Hold is not null, timeMs);
        Add(bag);
    }
}
