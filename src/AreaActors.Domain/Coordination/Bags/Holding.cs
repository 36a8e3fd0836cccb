using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Bags;

/// <summary>
/// The calls that keep a bag from leaving, and let it go again. The bag's area hears of a hold while its flight is locked, so
/// before it can begin another unload. It then gives back any share for which it has no other bag.
/// </summary>
internal sealed class Holding(Ledger ledger, CallChecks checks, Acceptance acceptance, Announcer announcer) : ILedgerCall
{
    public string? CheckForm(Command command) => CallChecks.Id("bag", command.Bag);

    /// <summary>A bag in an area that is away can be held too, unless that area may be unloading it.</summary>
    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        checks.InStore(command.Bag) is { Refusal: not Reply.Types.Kind.Unavailable } refusal ? refusal : null;

    public List<string> FlightsToLock(Command command) => [ledger.Bags[command.Bag].Facts.Flight];

    public string? WhyNotYet(Command command, TakingBack takingBack) => takingBack.CheckNotUnloading(ledger.Bags[command.Bag]);

    public Reply Apply(Call call, TakingBack takingBack)
    {
        acceptance.Accept(call);
        var bag = acceptance.TellOwner(call.Command.Bag);
        announcer.Announce(
            new Announcement
            {
                Topic = bag.IsHeld ? Topic.BagHeld : Topic.BagReleased,
                Bag = bag.Facts.Id,
                Flight = bag.Facts.Flight,
                By = call.By,
                Text = call.Command.Reason,
            }
        );
        return new Reply { Bag = BagViews.View(bag) };
    }
}
