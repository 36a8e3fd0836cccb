using AreaActors.Domain.Protocol;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;

namespace AreaActors.Domain.Coordination.Books;

// The events of removals, relocations, adoptions, pauses and drains.
internal sealed partial class Ledger
{
    private void Corrected(Command command, long timeMs)
    {
        switch (command.Action)
        {
            case Action.Remove:
                var removed = Bags[command.Bag];
                if (FetchOf(removed) is { } fetch)
                {
                    ReduceDebt(fetch, 1, timeMs);
                }

                StopWaitingFor(removed.Facts.Relocation);
                Rewrite(removed, timeMs, facts => facts.Removed = true);
                break;
            case Action.Relocate:
                MoveTo(Bags[command.Bag], layout.AreaAt(command.X));
                break;
            case Action.Drain:
                Decks.Draining.Add(layout.DeckNamed(command.Area)!.Value);
                break;
            case Action.Refill when layout.DeckNamed(command.Area) is { } deck:
                Decks.Draining.Remove(deck);
                break;
            case Action.Adopt:
                Came(
                    new LedgerBag
                    {
                        Facts = Booked(new BagFacts { Id = command.Bag }, command),
                        Stage = BagStage.Stored,
                        Area = layout.AreaAt(command.X),
                    },
                    timeMs
                );
                break;
        }
    }

    private void HeardOfCorrection(Note note)
    {
        if (note.Stopped is { } stopped && Pending.Find(call => call.Ticket == stopped.Stop) is { } relocation)
        {
            relocation.Stopped = stopped;
            relocation.Awaited.Clear();
        }
        else if (note.Delivered is { } delivered)
        {
            StopWaitingFor(Bags[delivered.Bag].Facts.Relocation);
        }
    }

    private void ToldOfPeople(int area, Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.SetPause:
                _ = note.SetPause.Paused ? Paused.Add(area) : Paused.Remove(area);
                break;
            case Note.BodyOneofCase.ChangeBag
                when Bags[note.ChangeBag.Id] is var bag && bag.Facts.Relocation != note.ChangeBag.Relocation:
                StopWaitingFor(bag.Facts.Relocation);
                bag.Facts = note.ChangeBag;
                break;
            case Note.BodyOneofCase.KeepCell:
                var call = Pending.Find(call => call.Ticket == note.KeepCell.Ticket)!;
                call.KeepsCell = true;
                call.Awaited.Clear();
                call.Awaited.Add(area);
                break;
            case Note.BodyOneofCase.Lift when note.Lift.ForGood:
                var lifted = Bags[note.Lift.Id];
                Change(lifted, BagStage.Removed, area, awaitsLift: false);
                lifted.FinishedMs = note.Lift.TimeMs;
                finishedBags.Enqueue(lifted);
                Pending
                    .FindAll(call => call.AwaitsLift && call.Call.Command.Bag == note.Lift.Id)
                    .ForEach(call => call.NotBeforeMs = lifted.FinishedMs + 1);
                break;
        }
    }

    /// <summary>
    /// Ends a relocation's wait for its bag to stop. The bag has gone or has a newer correction, so it will never stop for this
    /// relocation.
    /// </summary>
    private void StopWaitingFor(long relocation)
    {
        if (relocation != 0)
        {
            Pending.Find(call => call.Ticket == relocation)?.Awaited.Clear();
        }
    }

    private void EndRelocation(PendingCall call)
    {
        if (Bags.GetValueOrDefault(call.Call.Command.Bag) is { HasGone: false } bag && bag.Facts.Relocation == call.Ticket)
        {
            bag.Facts = bag.Facts.Clone();
            bag.Facts.Relocation = 0;
        }
    }

    /// <summary>Counts a bag as stored in an area, after a crossing or a relocation.</summary>
    private void MoveTo(LedgerBag bag, int area) => Advance(bag, BagStage.Stored, area);
}
