using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers;
using AreaActors.Domain.HandOvers.Reasons;
using AreaActors.Domain.JointPlans;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>
/// Keeps the <see cref="Draft"/> a little ahead of the floor. Tasks are planned one after another on one board, so an earlier
/// phase gets the free cells and the right of way.
/// </summary>
internal sealed class AreaPlanner
{
    private readonly Draft draft;
    private readonly AreaState state;
    private readonly Needs needs;
    private readonly Overflow overflow;
    private readonly StoringNextDoor nextDoor;
    private readonly PushOnward onward;
    private readonly Admitting admitting;
    private readonly Delivering delivering;
    private readonly Lanes lanes;
    private readonly Loading loading;
    private readonly Deliveries deliveries;
    private readonly Staging staging;
    private readonly StuckBags stuckBags;

    public AreaPlanner(Draft draft)
    {
        (this.draft, state) = (draft, draft.State);
        needs = new Needs(draft);
        Sender = new Sender(draft);
        Receiver = new Receiver(draft, Sender);
        Balancing = new Balancing(draft, Sender);
        overflow = new Overflow(draft, Sender);
        nextDoor = new StoringNextDoor(draft, Sender, overflow);
        onward = new PushOnward(draft, Sender, Receiver);
        JointPlan = new JointPlanMember(draft, Sender, Receiver);
        delivering = new Delivering(draft, Sender, needs);
        admitting = new Admitting(draft, Receiver, needs, delivering);
        Sender.Reasons.AddRange(nextDoor, onward, delivering, JointPlan);
        lanes = new Lanes(draft, Sender, nextDoor, overflow);
        loading = new Loading(draft, Sender, nextDoor, Balancing, overflow);
        deliveries = new Deliveries(draft, needs);
        staging = new Staging(draft, needs);
        stuckBags = new StuckBags(draft, needs, delivering);
    }

    public Sender Sender { get; }

    public Receiver Receiver { get; }

    public Balancing Balancing { get; }

    public JointPlanMember JointPlan { get; }

    /// <summary>Plans whatever the state now calls for.</summary>
    public void Extend()
    {
        draft.Plan.NowMs = draft.NowMs;
        for (var isDue = draft.IsStale || draft.NowMs >= draft.WakeAtMs; isDue; isDue = draft.MustDrop)
        {
            if (draft.MustDrop)
            {
                draft.Drop();
            }

            if (!draft.TryBeginRound())
            {
                return;
            }

            TakeStock();
            if (JointPlan.StandsStill)
            {
                stuckBags.TellJoins();
                JointPlan.PlanRound();
            }
            else
            {
                KeepBagsMoving();
                ServeBorders();
                FreeLanes();
                ServePorts();
                SeeToWhatIsLeft();
            }
        }

        Receiver.AnnounceReadyRooms();
        delivering.AskWhenNear();
        JointPlan.Answer();
    }

    /// <summary>Brings the draft in line with a note that the state has just taken in.</summary>
    /// <param name="note">From the coordinator.</param>
    /// <param name="isStopEnded">Whether the note has ended a correction's stop, so that the bag may move again.</param>
    public void Hear(Note note, bool isStopEnded)
    {
        draft.Reconsider();
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.Enqueue:
                draft.Of(state.Bags[note.Enqueue.Id]) = default;
                break;
            case Note.BodyOneofCase.SetBlock:
                BlocksChanged();
                break;
            case Note.BodyOneofCase.RecallEarly when state.Shares.Exists(share => IsEarly(share, note.RecallEarly)):
                draft.Drop();
                needs.GiveBackAll(share => IsEarly(share, note.RecallEarly));
                break;
            case Note.BodyOneofCase.PutDown:
                draft.Of(state.Bags[note.PutDown.Bag.Id]) = default;
                draft.Drop();
                break;
            case Note.BodyOneofCase.SetPause or Note.BodyOneofCase.FreeCell or Note.BodyOneofCase.Lift:
            case Note.BodyOneofCase.Share when (note.Share.HasTerms || needs.HaveTerms) && IsOvertakenBy(note.Share):
            case Note.BodyOneofCase.ChangeTerms when note.ChangeTerms.HasTerms:
            case Note.BodyOneofCase.ChangeTerms when note.ChangeTerms.After != 0 && IsUnloadPlanned(note.ChangeTerms.Request):
            case Note.BodyOneofCase.Share when note.Share.After != 0 && IsUnloadPlanned(note.Share.Request):
            case Note.BodyOneofCase.Withdraw:
            case Note.BodyOneofCase.Cancel when state.CancelledShares > 0:
                draft.Drop();
                break;
            case Note.BodyOneofCase.ChangeBag when state.Bags.TryGetValue(note.ChangeBag.Id, out var bag):
                draft.Plan.SetDue(bag.Shuttle, bag.DueMs);
                if (draft.Of(bag).Share is not null || bag.Facts.Stop != 0 || isStopEnded)
                {
                    draft.Drop();
                }

                break;
            case Note.BodyOneofCase.Admit:
                draft.Of(state.Bags[note.Admit.Bag.Id]) = default;
                draft.OnTheMove.AddRange(note.Admit.IsDelivery ? [state.Bags[note.Admit.Bag.Id]] : []);
                Receiver.Ended(note.Admit.Id);
                if (note.Admit.Bag.Stop != 0)
                {
                    draft.Drop();
                }
                else if (!draft.IsDropped)
                {
                    draft.PutOnBoard(state.Bags[note.Admit.Bag.Id]);
                }

                break;
            case Note.BodyOneofCase.DropRoom:
                Receiver.Ended(note.DropRoom.Id);
                break;
            case Note.BodyOneofCase.RoomRefused:
                Sender.Refused(note.RoomRefused);
                break;
            case Note.BodyOneofCase.JointStep:
                JointPlan.Hear(note.JointStep);
                break;
        }
    }

    /// <summary>For an area that plans nothing for now: drops its plan, and hands back all the work that others could do.</summary>
    public void DeclineWork()
    {
        if (!draft.IsDropped)
        {
            draft.Drop();
        }

        JointPlan.BreakOff();
        Sender.GiveUpAllButReleased();
        if (state.IsPaused)
        {
            needs.GiveBackAll(share => !share.IsFetch);
        }
        else
        {
            stuckBags.GiveBackAllForFailure();
        }

        Receiver.RefuseAll();
    }

    public void BlocksChanged()
    {
        Receiver.RevokeBlockedRooms();
        draft.Drop();
    }

    /// <summary>What cannot go on, and why.</summary>
    public IEnumerable<Holdup> Waiting() =>
        new QueueWaits(draft, Sender, loading, overflow).Waiting().Concat(Receiver.Waiting());

    private static bool IsEarly(Share share, string flight) =>
        share is { IsFetch: false, IsEarly: true } && share.Flight == flight;

    private bool IsUnloadPlanned(long request) => SharesPlannedFor(BagTask.Unload).Any(share => share.Request == request);

    /// <summary>
    /// Whether a new share has a higher priority than a share that is already planned. Bags that line up for a border count too,
    /// since they use the same lanes as bags for an output. A share for another area's output overtakes nothing.
    /// </summary>
    private bool IsOvertakenBy(Share urgent) =>
        state.Shape.CellsOf(urgent.Output).Length > 0
        && urgent.After != Share.NotOpen
        && SharesPlannedFor(BagTask.Unload)
            .Concat(SharesPlannedFor(BagTask.QueueAtBorder))
            .Any(share => share.Priority < urgent.Priority);

    private IEnumerable<Share> SharesPlannedFor(BagTask task) =>
        from bag in state.Bags.Values
        where bag.Stage == AreaBag.Types.Kind.Stored && draft.Of(bag).Task == task
        select draft.Of(bag).Share!;

    /// <summary>Counts what is owed, what is queued and what space is left. Every later phase goes by these.</summary>
    private void TakeStock()
    {
        if (draft.IsDropped)
        {
            draft.StartAfresh();
            overflow.Reset();
            Receiver.Reset();
            Sender.Reset();
            delivering.Reset();
        }

        // A bag may have left the area, or be off the board because its order is overdue.
        draft.OnTheMove.RemoveAll(bag => !ReferenceEquals(state.Bags.GetValueOrDefault(bag.Id), bag) || draft.CellOf(bag) <= 0);
        needs.Recount();
        draft.CountSpaceAndQueues();
    }

    /// <summary>This phase comes first, so that no push moves a wanted bag back or aside on its way over a border.</summary>
    private void KeepBagsMoving()
    {
        Sender.PlanCrossings(delivering);
        if (draft.OnTheMove.Count > 0)
        {
            deliveries.ServeFromLanes();
            delivering.LineUpFromLanes();
            draft.OnTheMove.Clear();
        }
    }

    /// <summary>
    /// This phase comes early, because another area waits for each room, and has a cell reserved for each crossing.
    /// </summary>
    private void ServeBorders()
    {
        Receiver.MakeRooms();
        Sender.PlanCrossings(onward);
        Sender.PlanCrossings(nextDoor);
        Sender.PlanCrossings(JointPlan);
    }

    /// <summary>
    /// This phase comes before the ports, whose tasks drive over the lanes. A wanted bag goes out, and any other into storage.
    /// </summary>
    private void FreeLanes()
    {
        deliveries.ServeFromLanes();
        delivering.LineUpFromLanes();
        lanes.Clear();
    }

    /// <summary>
    /// Inputs come before outputs, since a push is short and a road is long. Escort moves may leave bags on lanes.
    /// </summary>
    private void ServePorts()
    {
        loading.LoadQueues();
        admitting.MakeRooms();
        deliveries.ServeOutputs();
        delivering.LineUpFromStorage();
        lanes.Clear();
    }

    /// <summary>
    /// This phase comes last, because the others show what the area cannot do alone, and which rooms it did not use.
    /// </summary>
    private void SeeToWhatIsLeft()
    {
        stuckBags.TellJoins();
        stuckBags.GiveBack();
        lanes.SendOffWhatHasNoPlace();
        nextDoor.GiveUpIdleRooms();
        loading.WakeForFreedInputs();
        staging.MoveBagsNearer();
    }
}
