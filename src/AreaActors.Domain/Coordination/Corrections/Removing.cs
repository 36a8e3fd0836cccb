using AreaActors.Domain.Coordination.Bags;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Corrections;

/// <summary>
/// The call by which a person takes a bag away. Its area stops the bag, and <see cref="Placing"/> has it lifted.
/// </summary>
internal sealed class Removing(Ledger ledger, CallChecks checks, Acceptance acceptance, Announcer announcer) : ILedgerCall
{
    public string? CheckForm(Command command) => CallChecks.Id("bag", command.Bag);

    /// <summary>A bag that is being unloaded passes at first, since the removal ends its unload if that is overdue.</summary>
    public Reply? CheckState(Command command, bool hasAskedAreas) => checks.InStore(command.Bag, evenIfUnloading: !hasAskedAreas);

    public List<string> FlightsToLock(Command command) => [ledger.Bags[command.Bag].Facts.Flight];

    public string? WhyNotYet(Command command, TakingBack takingBack) => takingBack.CheckBag(command);

    public Reply Apply(Call call, TakingBack takingBack)
    {
        acceptance.AcceptTakingBag(call);
        var bag = acceptance.TellOwner(call.Command.Bag);
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.BagRemoved,
                Bag = bag.Facts.Id,
                Flight = bag.Facts.Flight,
                By = call.By,
            }
        );
        return new Reply { Bag = BagViews.View(bag) };
    }
}
