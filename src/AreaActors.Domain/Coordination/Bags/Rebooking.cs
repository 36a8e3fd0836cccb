using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Bags;

/// <summary>The call that gives a bag another flight or due time.</summary>
internal sealed class Rebooking(Ledger ledger, CallChecks checks, Acceptance acceptance, Announcer announcer) : ILedgerCall
{
    public string? CheckForm(Command command) => CallChecks.Id("bag", command.Bag) ?? CallChecks.Id("flight", command.Flight);

    public Reply? CheckState(Command command, bool hasAskedAreas) => checks.InStoreAndNotFetched(command.Bag);

    public List<string> FlightsToLock(Command command) => [ledger.Bags[command.Bag].Facts.Flight];

    public string? WhyNotYet(Command command, TakingBack takingBack) => takingBack.CheckBag(command);

    public Reply Apply(Call call, TakingBack takingBack)
    {
        acceptance.AcceptTakingBag(call);
        announcer.Announce(
            new Announcement
            {
                Topic = Topic.BagRebooked,
                By = call.By,
                Bag = call.Command.Bag,
                Flight = call.Command.Flight,
            }
        );
        return new Reply { Bag = BagViews.View(acceptance.TellOwner(call.Command.Bag)) };
    }
}
