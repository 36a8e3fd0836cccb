using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Reasons;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;
using Cause = AreaActors.Domain.Protocol.DeadEnd.Types.Kind;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>
/// Gives back the shares that the area cannot serve, and names their bags as dead ends. The area does not try again: what happens
/// next is up to the coordinator's ladder.
/// </summary>
internal sealed class StuckBags(Draft draft, Needs needs, Delivering delivering)
{
    private readonly AreaState state = draft.State;
    private readonly AreaPlan plan = draft.Plan;

    /// <summary>
    /// Tells the coordinator which cells are joined, if the closed ones have changed. That ends the deck's epoch.
    /// </summary>
    public void TellJoins()
    {
        if (Joins.ChecksumOf(plan.OutOfUse) != state.ClosedCellsTold)
        {
            draft.Tell(new Note { Joins = Joins.Of(state.Shape, plan.OutOfUse) });
        }
    }

    /// <summary>
    /// Gives back the part of each need for which only stuck bags are left. A bag that is shut in while border lines or rooms
    /// close some cells may get out once those cells reopen. Its share stays, and later needs add no bag to the lines meanwhile.
    /// </summary>
    public void GiveBack()
    {
        var (wasHindered, isCrowded) = (needs.Hindered is not null, delivering.HasLines || draft.Rooms.AreInUse);
        var isTroubled =
            plan.OutOfUse.Length + state.Shape.Layout.Obstacles.Count > 0 || needs.AnyIsStranded || delivering.HasRefusals;
        var makesSpace = state.HandOvers.Outgoing.Exists(static handOver =>
            handOver.Terms.Reason is HandOverReason.Overflow or HandOverReason.Onward
        );
        needs.Hindered = null;
        for (var need = 0; need < needs.Count; need++)
        {
            var (share, missing) = (needs[need].Share, needs.Demand.Remaining(need));
            var mayBeStuck = missing > 0 && (isTroubled || (makesSpace && share.IsEarly) || MayBeStuckOnAGoodFloor(share));
            if (!mayBeStuck || state.IsLocked(share.Flight))
            {
                continue;
            }

            var bags = needs.BagsFor(share).Where(bag => draft.Of(bag).Share is null).ToList();
            var stuck = bags.ConvertAll(bag => (Bag: bag, Cause: CauseOf(bag, share)))
                .FindAll(found => found.Cause != Cause.None);
            missing -= bags.Count - stuck.Count;
            var waiting = missing > 0 && isCrowded ? stuck.RemoveAll(found => IsStranded(found.Bag, share)) : 0;
            if (waiting > 0 && !share.IsEarly)
            {
                needs.Hindered ??= share;
            }

            if (missing > waiting)
            {
                stuck.ForEach(found => Name(found.Bag, share, found.Cause));
                needs.GiveBack(share, missing - waiting);
            }
        }

        if (delivering.HasRefusals)
        {
            delivering.ForgetRefusalsOfReturnedShares();
        }

        draft.WakeBy(wasHindered && needs.Hindered is null ? draft.NowMs + 1 : Machine.Never);
    }

    /// <summary>While the planner fails, no way leads through the area, and all its wanted bags are dead ends.</summary>
    public void GiveBackAllForFailure()
    {
        if (state.ClosedCellsTold != Joins.Nothing.Closed)
        {
            draft.Tell(new Note { Joins = Joins.Nothing });
        }

        foreach (var share in state.Shares.FindAll(share => !share.Cancelled && !state.IsLocked(share.Flight)))
        {
            needs.BagsFor(share).ToList().ForEach(bag => Name(bag, share, Cause.PlannerFailed));
        }

        needs.GiveBackAll(_ => true);
    }

    /// <summary>With nothing closed, only a line can keep a bag from an output here, or a missing way from one elsewhere.</summary>
    private bool MayBeStuckOnAGoodFloor(Share share) =>
        state.Shape.CellsOf(share.Output).Length > 0 ? delivering.HasLines : !state.Ways.ContainsKey(share.Output);

    private Cause CauseOf(AreaBag bag, Share share)
    {
        var cell = draft.CellOf(bag);
        if (draft.Overdue.Contains(bag.OrderId) || (cell > 0 && plan.OutOfUse.Contains(cell)))
        {
            return state.Blocks.ContainsKey(cell) ? Cause.Blocked
                : bag.Facts.Stop != 0 ? Cause.Relocating
                : Cause.Overdue;
        }

        // A bag that a push takes next door is soon another area's. If it came back before its turn, it would undo that push.
        return draft.Of(bag).Task == BagTask.Cross && share.IsEarly ? Cause.TooEarly
            : draft.Of(bag).Task != BagTask.Stay ? Cause.None
            : needs.Exits.From(cell, share.Output) is not { } exit ? Cause.CutOff
            : IsStranded(bag, share) ? (share.IsEarly ? Cause.TooEarly : Cause.ShutIn)
            : delivering.RefusalOf(share, exit);
    }

    private bool IsStranded(AreaBag bag, Share share) =>
        needs.StrandedFor(share).Contains(bag.Shuttle)
        || (
            delivering.HasLines
            && draft.CellOf(bag) is var cell
            && needs.Exits.From(cell, share.Output) == Side.Here
            && state.Shape.CellsOf(share.Output).All(output => plan.Board.SharedStepsFrom(output)[cell] == Board.Unreachable)
        );

    private void Name(AreaBag bag, Share share, Cause cause)
    {
        var deadEnd = new DeadEnd { Cause = cause, Bag = bag.Id, Way = state.WayTo(share.Output).Clone() };
        deadEnd.Way.Output = share.Output;
        var cell = draft.IsDropped ? 0 : draft.CellOf(bag);
        (deadEnd.X, deadEnd.Y) = cell > 0 ? state.Shape.Grid.CellAt(cell) : new Cell(bag.X, bag.Y);
        draft.Tell(new Note { DeadEnd = deadEnd });
    }
}
