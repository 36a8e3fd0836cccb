using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers;

/// <summary>
/// The coordinator's decisions: it finds each hand-over a receiver, and carries its steps between the two areas.
/// </summary>
internal sealed class Router(Machine coordinator, Ledger ledger, Presence presence, KnownWays ways)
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
                Refuse(handOver.Terms, note.RoomRefused.DeadEnd);
                break;
            case Note.BodyOneofCase.Crossed:
                var admit = new Admit { Id = id, Bag = ledger.Bags[note.Crossed.Bag].Facts };
                admit.IsDelivery = handOver.Terms.Reason == HandOverReason.Delivery;
                coordinator.Tell(handOver.Receiver!.Value, new Note { Admit = admit });
                break;
            case Note.BodyOneofCase.RoomUnused when handOver.Receiver is { } receiver:
                coordinator.Tell(receiver, new Note { DropRoom = new HandOverNews { Id = id } });
                break;
        }
    }

    /// <summary>
    /// Refuses the hand-overs to an area that is away, so that their senders can try elsewhere. A sender whose crossing is
    /// released goes on with the crossing.
    /// </summary>
    public void RefuseFor(int awayArea)
    {
        foreach (var handOver in ledger.HandOvers.RoutedTo(awayArea))
        {
            Refuse(handOver.Terms);
        }
    }

    /// <summary>A hand-over waits here only while no area that it could reach has space.</summary>
    public void RouteWaiting()
    {
        for (var i = 0; i < ledger.HandOvers.Unrouted.Count; i++)
        {
            var terms = ledger.HandOvers.Unrouted[i].Terms;
            if (!presence.IsAway(terms.Sender) && ChooseTarget(terms) is { } target)
            {
                Route(terms, target);
                i--;
            }
            else if (!terms.MayWait || MayPassThrough(terms) || presence.IsAway(terms.Sender))
            {
                Refuse(terms);
                i--;
            }
        }
    }

    /// <summary>
    /// For an overflow, the nearest area with space on an offered side; otherwise the neighbour that was asked for. A wanted bag
    /// crosses only at a door that leads nearer to its output.
    /// </summary>
    private int? ChooseTarget(HandOver terms)
    {
        var (sender, left, right) = (terms.Sender, terms.LeftSteps.Count > 0, terms.RightSteps.Count > 0);
        if (terms.Reason is not (HandOverReason.Overflow or HandOverReason.Onward))
        {
            var neighbour = sender + (int)terms.Heading;
            var mayCross =
                terms.Reason == HandOverReason.Delivery
                    ? terms.Share is { } share && ways.Doors(sender, share.Output).Contains(terms.Door)
                    : (left || right) && !presence.IsOutOfService(neighbour);
            return mayCross ? neighbour : null;
        }

        var (toLeft, toRight) = (
            left ? NearestWithSpace(sender, Side.Left) : null,
            right ? NearestWithSpace(sender, Side.Right) : null
        );
        if (toLeft is null || toRight is null)
        {
            return toLeft ?? toRight;
        }

        static int ToBorder(IEnumerable<int> rows) => rows.Where(steps => steps >= 0).Min();
        var leftWay = (Areas: sender - toLeft.Value, Steps: ToBorder(terms.LeftSteps));
        var rightWay = (Areas: toRight.Value - sender, Steps: ToBorder(terms.RightSteps));
        return leftWay.CompareTo(rightWay) < 0 ? toLeft : toRight;
    }

    /// <summary>A push cannot pass through an area that is out of service.</summary>
    private int? NearestWithSpace(int from, Side side)
    {
        var (first, last) = presence.WorkingAround(from);
        var (low, high) = side == Side.Left ? (first, from - 1) : (from + 1, last);
        if (low > high)
        {
            return null;
        }

        // An empty view gives 0 for both ends, and its Count would walk the whole view, so Contains tests for emptiness.
        var beyond = ledger.AreasWithSpace.GetViewBetween(low, high);
        return (side == Side.Left ? beyond.Max : beyond.Min) is var nearest && beyond.Contains(nearest) ? nearest : null;
    }

    /// <summary>
    /// The ledger knows nothing of blocked cells, so a receiver that seems to have space may have none. It may then push onward
    /// too, as long as there is space beyond it.
    /// </summary>
    private void Route(HandOver wanted, int target)
    {
        var terms = wanted.Clone();
        (target < terms.Sender ? terms.RightSteps : terms.LeftSteps).Clear();
        var receiver = terms.Sender + (int)terms.Heading;
        terms.Onward = target != receiver;
        terms.Share?.Doors.Add(ways.Doors(receiver, terms.Share.Output));
        terms.SpaceBeyond =
            terms.Reason is HandOverReason.Overflow or HandOverReason.Onward
            && NearestWithSpace(receiver, terms.Heading) is not null;
        coordinator.Tell(receiver, new Note { MakeRoom = terms });
    }

    private void Refuse(HandOver terms, DeadEnd.Types.Kind cause = default) =>
        coordinator.Tell(
            terms.Sender,
            new Note
            {
                RoomRefused = new HandOverNews
                {
                    Id = terms.Id,
                    Bag = terms.Bag,
                    Owed = MayPassThrough(terms),
                    DeadEnd = cause,
                },
            }
        );

    /// <summary>A queued bag that a request is waiting for may use the reserve.</summary>
    private bool MayPassThrough(HandOver terms) =>
        terms.Reason == HandOverReason.Overflow
        && ledger.Bags.GetValueOrDefault(terms.Bag) is { Stage: BagStage.Queued, Facts: var facts }
        && ledger
            .Flights[facts.Flight]
            .Open.Exists(request =>
                (
                    facts.Fetched
                        ? request.Bag == facts.Id
                        : !request.IsFetch && request.Shared < request.Debt && ledger.Decks.MayTake(request, terms.Sender) > 0
                )
                && !facts.IsHeldFrom(request.Terms)
                && ledger.IsDue(request)
            );
}
