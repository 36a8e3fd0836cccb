using AreaActors.Domain.Coordination.Alarms;
using AreaActors.Domain.Coordination.Bags;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Calls;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Corrections;

/// <summary>
/// The coordinator's part when a person has moved a bag. First the bag's area stops it, and then the cell's area keeps the cell.
/// One entry here then lifts the bag and puts it down. An adoption has only the second half, and a removal only the first.
/// </summary>
internal sealed class Placing(
    Machine coordinator,
    Layout layout,
    Ledger ledger,
    CallChecks checks,
    Acceptance acceptance,
    Announcer announcer,
    AlarmList alarms,
    Sharing sharing
) : IAreaCall
{
    public string? CheckForm(Command command) =>
        CallChecks.Id("bag", command.Bag)
        ?? (command.Action == Action.Adopt ? CallChecks.Id("flight", command.Flight) : null)
        ?? checks.OnGrid(command.Cell)
        ?? (layout.Obstacles.Contains(command.Cell) ? $"The cell {command.Cell} is an obstacle. Check the cell." : null);

    /// <summary>A bag that is being unloaded passes at first, since a relocation ends its unload if that is overdue.</summary>
    public Reply? CheckState(Command command, bool hasAskedAreas) =>
        command.Action == Action.Adopt
            ? checks.NotInStore(command.Bag) ?? checks.Present(layout.AreaAt(command.X))
            : checks.InStore(command.Bag, evenIfUnloading: !hasAskedAreas)
                ?? checks.Present(layout.AreaAt(command.X))
                ?? CheckDeck(ledger.Bags[command.Bag], layout.DeckAt(command.X));

    public List<(int Area, Note? Note)> NotesFor(Call call, long ticket)
    {
        var command = call.Command;
        if (command.Action == Action.Adopt)
        {
            return [Keep(command, ticket, handOver: 0)];
        }

        var bag = ledger.Bags[command.Bag];
        var facts = bag.Facts.Clone();
        facts.Relocation = ticket;
        return [(bag.Area, new Note { ChangeBag = facts })];
    }

    public void Stopped(int area, Stopped stopped)
    {
        if (stopped.Stop == BagFacts.RemovalStop)
        {
            Lift(area, stopped, forGood: true);
        }
    }

    /// <summary>
    /// Has the new cell kept once the bag of a relocation has stopped. False if it has not, or the cell was asked for.
    /// </summary>
    public bool TryGoOn(PendingCall call)
    {
        if (call is not { Stopped: { } stopped, KeepsCell: false } || WhyNot(call) is not null)
        {
            return false;
        }

        var (area, note) = Keep(call.Call.Command, call.Ticket, stopped.HandOver);
        coordinator.Tell(area, note);
        return true;
    }

    /// <summary>Puts the bag on its new cell. If the call is refused, it lets the bag move again and frees the cell.</summary>
    public Reply Conclude(PendingCall call)
    {
        var command = call.Call.Command;
        var (refusal, target) = (WhyNot(call), layout.AreaAt(command.X));
        var stoppedBag =
            ledger.Bags.GetValueOrDefault(command.Bag) is { HasGone: false } bag && bag.Facts.Relocation == call.Ticket
                ? bag
                : null;
        coordinator.Record(new Event { Settled = call.Ticket });
        if (refusal is not null)
        {
            if (stoppedBag is not null)
            {
                coordinator.Tell(stoppedBag.Area, new Note { ChangeBag = stoppedBag.Facts });
            }

            if (call.KeepsCell)
            {
                coordinator.Tell(target, new Note { FreeCell = call.Ticket });
            }

            return refusal;
        }

        if (stoppedBag is not null)
        {
            Lift(stoppedBag.Area, call.Stopped, forGood: false);
        }

        return PutDown(call, target);
    }

    private Reply PutDown(PendingCall call, int target)
    {
        var command = call.Call.Command;
        acceptance.Accept(call.Call);
        var bag = ledger.Bags[command.Bag];
        coordinator.Tell(
            target,
            new Note
            {
                PutDown = new PutDown { Ticket = call.Ticket, Bag = bag.Facts },
            }
        );
        announcer.Announce(
            new Announcement
            {
                Topic = command.Action == Action.Adopt ? Topic.BagAdopted : Topic.BagRelocated,
                Bag = command.Bag,
                Flight = bag.Facts.Flight,
                X = command.X,
                Y = command.Y,
                By = call.Call.By,
            }
        );
        sharing.ShareOut(bag.Facts.Flight);
        var view = BagViews.View(bag);
        (view.X, view.Y) = command.Cell;
        return new Reply { Bag = view };
    }

    private void Lift(int area, Stopped stopped, bool forGood)
    {
        var lift = new Lift
        {
            Bag = stopped,
            TimeMs = coordinator.NowMs,
            ForGood = forGood,
        };
        sharing.DeadEnds.ForgetBag(ledger.Bags[stopped.Bag], _ => true);
        coordinator.Tell(area, new Note { Lift = lift });
        alarms.BagCorrected(stopped.Bag);
    }

    private (int Area, Note Note) Keep(Command command, long ticket, long handOver) =>
        (
            layout.AreaAt(command.X),
            new Note
            {
                KeepCell = new KeepCell
                {
                    Ticket = ticket,
                    Bag = command.Bag,
                    X = command.X,
                    Y = command.Y,
                    HandOver = handOver,
                },
            }
        );

    /// <summary>Refuses to move a bag off the deck on which a request with a named output counts on it.</summary>
    private Reply? CheckDeck(LedgerBag bag, int toDeck)
    {
        var deck = layout.DeckOf(bag.Area);
        var waiting =
            deck == toDeck ? null
            : bag.Facts.Fetched ? ledger.FetchOf(bag)
            : ledger.Decks.BoundTo(ledger.Flights[bag.Facts.Flight], deck).LastOrDefault();
        return waiting is { Output.Length: > 0 }
            ? Reply.Refuse(
                Refusal.Conflict,
                $"R{waiting.Id} counts on bag {bag.Facts.Id} being on deck {layout.Decks[deck].Id}. "
                    + "Remove the bag, and then adopt it on its new cell."
            )
            : null;
    }

    private Reply? WhyNot(PendingCall call)
    {
        var command = call.Call.Command;
        if (CheckState(command, hasAskedAreas: true) is { } refusal)
        {
            return refusal;
        }

        var conflict =
            command.Action == Action.Relocate && ledger.Bags[command.Bag].Facts.Relocation != call.Ticket
                ? $"Bag {command.Bag} has had a later correction, which counts in place of this one."
            : call.Stopped is { IsQueued: true }
                ? $"Bag {command.Bag} waits in a queue. If it stands on the grid, remove it and then adopt it."
            : call.Conflict;
        return conflict.Length > 0 ? Reply.Refuse(Refusal.Conflict, conflict)
            : call.Awaited.Count == 0 ? null
            : Reply.Refuse(
                Refusal.Unavailable,
                call.KeepsCell
                    ? $"The area of cell {command.Cell} does not answer. Nothing was changed. Try again once it does."
                    : $"Bag {command.Bag} has not come to rest. Nothing was changed. "
                        + "Try again once it has, or its order is overdue."
            );
    }
}
