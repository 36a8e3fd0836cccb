using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>
/// Journals a call as accepted. The <see cref="Ledger"/> changes by that event, and an export makes a row of it.
/// </summary>
internal sealed class Acceptance(Machine coordinator, Ledger ledger)
{
    /// <param name="call">A call that has passed its checks.</param>
    /// <param name="outcome">What was decided beyond the command itself, if anything.</param>
    public void Accept(Call call, Accepted? outcome = null)
    {
        var accepted = outcome ?? new Accepted();
        (accepted.Command, accepted.By, accepted.TimeMs) = (call.Command, call.By, coordinator.NowMs);
        accepted.Request = call.Command.Action is Action.Request or Action.Fetch ? ledger.LastRequest + 1 : 0;
        accepted.StillHeld =
            call.Command.Action is Action.Arrive or Action.Adopt
            && ledger.Bags.GetValueOrDefault(call.Command.Bag)?.Hold is not null;
        coordinator.Record(new Event { Accepted = accepted });
    }

    /// <summary>Accepts a fetch, a rebook or a removal, which may leave a request of the bag's flight owed one fewer.</summary>
    public void AcceptTakingBag(Call call, int owed = 0)
    {
        var shortened = ledger.ShortenedBy(call.Command);
        Accept(
            call,
            new Accepted
            {
                Owed = owed,
                Shortened = shortened?.Id ?? 0,
                Keeps = shortened?.Owed - 1 ?? 0,
            }
        );
    }

    /// <summary>Sends a bag's facts to its area, after a call has changed them.</summary>
    public LedgerBag TellOwner(string id)
    {
        var bag = ledger.Bags[id];
        coordinator.Tell(bag.Area, new Note { ChangeBag = bag.Facts });
        return bag;
    }
}
