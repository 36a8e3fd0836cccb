using AreaActors.Domain.Protocol;
using Reason = AreaActors.Domain.Protocol.HandOver.Types.Reason;

namespace AreaActors.Domain.Coordination;

/// <summary>
/// Finds each hand-over a receiver, and carries its stages between the two areas. The ledger's entry is the change of owner.
/// </summary>
internal sealed class HandOverDesk(Coordinator coordinator)
{
    private readonly Ledger ledger = coordinator.Ledger;

    public void PassOn(LedgerHandOver handOver, Note note)
    {
        var (id, sender) = (handOver.Terms.Id, handOver.Terms.Sender);
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.RoomReady:
                coordinator.Tell(sender, note);
                break;
            case Note.BodyOneofCase.RoomRefused:
                Refuse(handOver.Terms);
                break;
            case Note.BodyOneofCase.Crossed:
                coordinator.Tell(
                    handOver.Receiver,
                    new Note
                    {
                        Admit = new Admit { Id = id, Bag = ledger.Bags[note.Crossed.Bag].Facts },
                    }
                );
                break;
            case Note.BodyOneofCase.RoomUnused when handOver is { HasReceiver: true, Receiver: >= 0 }:
                coordinator.Tell(handOver.Receiver, new Note { DropRoom = new HandOverStage { Id = id } });
                break;
        }
    }

    /// <summary>A hand-over waits here only while no area that it could reach has room.</summary>
    public void RouteWaiting()
    {
        for (var i = 0; i < ledger.Unrouted.Count; i++)
        {
            var terms = ledger.Unrouted[i].Terms;
            if (ChooseTarget(terms) is { } target)
            {
                Route(terms, target);
                i--;
            }
            else if (!terms.Patient || MayPassThrough(terms))
            {
                Refuse(terms);
                i--;
            }
        }
    }

    /// <summary>
    /// For an overflow, the nearest area with room on an offered side; otherwise the neighbour that was asked for.
    /// </summary>
    private int? ChooseTarget(HandOver terms)
    {
        var (sender, left, right) = (terms.Sender, terms.LeftSteps.Count > 0, terms.RightSteps.Count > 0);
        if (terms.Purpose != Reason.Overflow)
        {
            return left || right ? sender + (int)terms.Heading : null;
        }

        var withRoom = ledger.AreasWithRoom;
        int? toLeft = left && withRoom.Count > 0 && withRoom.Min < sender ? withRoom.GetViewBetween(0, sender - 1).Max : null;
        int? toRight =
            right && withRoom.Count > 0 && withRoom.Max > sender ? withRoom.GetViewBetween(sender + 1, withRoom.Max).Min : null;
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
                RoomRefused = new HandOverStage
                {
                    Id = terms.Id,
                    Bag = terms.Bag,
                    Owed = MayPassThrough(terms),
                },
            }
        );

    /// <summary>A queued bag that a request is waiting for may use the reserve.</summary>
    private bool MayPassThrough(HandOver terms) =>
        terms.Purpose == Reason.Overflow
        && ledger.Bags.GetValueOrDefault(terms.Bag) is { Stage: BagStage.Queued, Facts: var facts }
        && (
            facts.Fetched
            || ledger.Flights[facts.Flight].Open.Exists(request => !request.IsFetch && request.Shared < request.Debt)
        );
}
