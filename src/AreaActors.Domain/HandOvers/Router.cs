using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.HandOvers;

/// <summary>The coordinator's decisions: it finds each hand-over a receiver, and carries its steps between the two areas.</summary>
internal sealed class Router(Machine coordinator, Ledger ledger)
{
    /// <param name="handOver">Looked up before the note took effect, which may have ended it.</param>
    /// <param name="note">An area's news of it.</param>
    public void PassOn(CoordinatedHandOver handOver, Note note)
    {
        var id = handOver.Terms.Id;
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.RoomReady:
                coordinator.Tell(handOver.Terms.Sender, note);
                break;
            case Note.BodyOneofCase.RoomRefused:
                Refuse(handOver.Terms);
                break;
            case Note.BodyOneofCase.Crossed:
                var admit = new Admit { Id = id, Bag = ledger.Bags[note.Crossed.Bag].Facts };
                coordinator.Tell(handOver.Receiver!.Value, new Note { Admit = admit });
                break;
            case Note.BodyOneofCase.RoomUnused when handOver.Receiver is { } receiver:
                coordinator.Tell(receiver, new Note { DropRoom = new HandOverNews { Id = id } });
                break;
        }
    }

    /// <summary>A hand-over waits here only while no area that it could reach has space.</summary>
    public void RouteWaiting()
    {
        for (var i = 0; i < ledger.HandOvers.Unrouted.Count; i++)
        {
            var terms = ledger.HandOvers.Unrouted[i].Terms;
            if (ChooseTarget(terms) is { } target)
            {
                Route(terms, target);
                i--;
            }
            else if (!terms.MayWait || MayPassThrough(terms))
            {
                Refuse(terms);
                i--;
            }
        }
    }

    /// <summary>
    /// For an overflow, the nearest area with space on an offered side; otherwise the neighbour that was asked for.
    /// </summary>
    private int? ChooseTarget(HandOver terms)
    {
        var (sender, left, right) = (terms.Sender, terms.LeftSteps.Count > 0, terms.RightSteps.Count > 0);
        if (terms.Reason is not (HandOverReason.Overflow or HandOverReason.Onward))
        {
            return left || right ? sender + (int)terms.Heading : null;
        }

        var withSpace = ledger.AreasWithSpace;
        int? toLeft = left && withSpace.Count > 0 && withSpace.Min < sender ? withSpace.GetViewBetween(0, sender - 1).Max : null;
        int? toRight =
            right && withSpace.Count > 0 && withSpace.Max > sender ? withSpace.GetViewBetween(sender + 1, withSpace.Max).Min : null;
        if (toLeft is null || toRight is null)
        {
            return toLeft ?? toRight;
        }

        static int ToBorder(IEnumerable<int> rows) => rows.Where(steps => steps >= 0).Min();
        var leftWay = (Areas: sender - toLeft.Value, Steps: ToBorder(terms.LeftSteps));
        var rightWay = (Areas: toRight.Value - sender, Steps: ToBorder(terms.RightSteps));
        return leftWay.CompareTo(rightWay) < 0 ? toLeft : toRight;
    }

    private void Route(HandOver wanted, int target)
    {
        var terms = wanted.Clone();
        (target < terms.Sender ? terms.RightSteps : terms.LeftSteps).Clear();
        terms.Onward = Math.Abs(target - terms.Sender) > 1;
        coordinator.Tell(terms.Sender + (int)terms.Heading, new Note { MakeRoom = terms });
    }

    private void Refuse(HandOver terms) =>
        coordinator.Tell(
            terms.Sender,
            new Note
            {
                RoomRefused = new HandOverNews
                {
                    Id = terms.Id,
                    Bag = terms.Bag,
                    Owed = MayPassThrough(terms),
                },
            }
        );

    /// <summary>A queued bag that a request is waiting for may use the reserve.</summary>
    private bool MayPassThrough(HandOver terms) =>
        terms.Reason == HandOverReason.Overflow
        && ledger.Bags.GetValueOrDefault(terms.Bag) is { Stage: BagStage.Queued, Facts: var facts }
        && (
            facts.Fetched
            || ledger.Flights[facts.Flight].Open.Exists(request => !request.IsFetch && request.Shared < request.Debt)
        );
}
