using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>Uses the rooms that <see cref="Balancing"/> and <see cref="Overflow"/> ask for, and gives up the idle ones.</summary>
internal sealed class StoringNextDoor(Draft draft, Sender sender, Overflow overflow) : IHandOverReason
{
    private readonly AreaState state = draft.State;
    private readonly Dictionary<long, long> giveUpAtMs = [];

    public bool Covers(HandOverReason reason) => reason is HandOverReason.Balance or HandOverReason.Overflow;

    /// <summary>Sends on a bag that is already loaded. A queued bag uses its room when its load is planned.</summary>
    public CrossingPlan PlanCrossing(OutgoingHandOver handOver) =>
        handOver.Stage == SenderStage.Asked || LaneCellOf(handOver) is not (> 0 and var cell) ? CrossingPlan.NotYet
        : draft.Plan.Board.IsOpen(cell) && sender.TryPushOut(handOver, cell) ? CrossingPlan.Planned
        : CrossingPlan.Abandoned;

    public void Failed(HandOver terms, DeadEnd.Types.Kind cause)
    {
        if (terms.Reason == HandOverReason.Overflow)
        {
            overflow.Failed(terms);
        }
    }

    /// <summary>
    /// Whether a bag stays on its input for a cheaper place. That is worth a short wait, but not once the bag is loaded and
    /// others queue behind it.
    /// </summary>
    public bool IsAwaitedBy(AreaBag bag) =>
        sender.UnusedBy(bag) is { Terms.Reason: HandOverReason.Balance } handOver
        && draft.NowMs < giveUpAtMs.GetValueOrDefault(handOver.Id, Machine.Never)
        && (bag.Stage != AreaBag.Types.Kind.Stored || draft.Plan.Queued == 0);

    /// <summary>Gives up the hand-overs of bags that have found another place, or that have waited too long.</summary>
    public void GiveUpIdleRooms()
    {
        var outgoing = state.HandOvers.Outgoing;
        for (var i = outgoing.Count - 1; i >= 0; i--)
        {
            if (Covers(outgoing[i].Terms.Reason) && !sender.IsUsed(outgoing[i]))
            {
                GiveUpIfIdle(outgoing[i]);
            }
        }

        foreach (var id in giveUpAtMs.Keys)
        {
            if (state.HandOvers.FindOutgoing(id) is null)
            {
                giveUpAtMs.Remove(id);
            }
        }
    }

    private void GiveUpIfIdle(OutgoingHandOver handOver)
    {
        var isQueued =
            state.Bags.GetValueOrDefault(handOver.Terms.Bag) is { Stage: AreaBag.Types.Kind.Queued } bag
            && !draft.Of(bag).IsLoadPlanned;
        if (isQueued ? handOver.Stage == SenderStage.RoomReady : handOver.Terms.Reason == HandOverReason.Balance)
        {
            giveUpAtMs.TryAdd(handOver.Id, draft.NowMs + (isQueued ? draft.Waits.KeepRoomMs : draft.Waits.OnInputMs));
        }

        var deadlineMs = giveUpAtMs.GetValueOrDefault(handOver.Id, Machine.Never);
        if ((!isQueued && LaneCellOf(handOver) == 0) || draft.NowMs >= deadlineMs)
        {
            sender.GiveUp(handOver);
            deadlineMs = isQueued ? draft.NowMs + 1 : Machine.Never;
        }

        draft.WakeBy(deadlineMs);
    }

    /// <summary>The lane cell on which the plan leaves the hand-over's bag, or 0.</summary>
    private int LaneCellOf(OutgoingHandOver handOver)
    {
        var cell = state.Bags.TryGetValue(handOver.Terms.Bag, out var bag) ? draft.CellOf(bag) : 0;
        return cell > 0 && !state.Shape.Grid.IsStorage(cell) ? cell : 0;
    }
}
