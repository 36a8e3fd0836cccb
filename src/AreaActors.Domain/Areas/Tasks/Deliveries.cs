using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>Plans the output preparation task: roads and unloads for the area's needs, batch by batch.</summary>
internal sealed class Deliveries(Draft draft, Needs needs)
{
    private readonly AreaState state = draft.State;
    private readonly AreaPlan plan = draft.Plan;
    private readonly Demand demand = needs.Demand;

    /// <summary>
    /// Plans the way out for each wanted bag that has come over a border or stands on a lane. A dropped plan, for example, leaves
    /// bags on the lane before an output.
    /// </summary>
    public void ServeFromLanes()
    {
        for (var (first, end) = (0, 0); TryOpenNextBatch(ref first, ref end);)
        {
            var share = needs[first].Share;
            foreach (var bag in draft.OnTheMove)
            {
                if (demand.NeedOf(bag.Shuttle) != Demand.NoNeed)
                {
                    draft.Retrieval.FromBorder(draft.CellOf(bag), demand, needs.StrandedFor(share));
                }
            }

            while (demand.Total > 0 && NearestWantedOnLane() is > 0 and var cell)
            {
                draft.Retrieval.FromLane(cell, demand, needs.StrandedFor(share));
            }

            MarkOutbound();
            if (IsAwaitedOnALane(share))
            {
                ServeFromStorage(first, end, evenIfBusy: true);
            }
        }
    }

    public void ServeOutputs()
    {
        for (var (first, end) = (0, 0); TryOpenNextBatch(ref first, ref end);)
        {
            ServeFromStorage(first, end, evenIfBusy: false);
            if (demand.Total > 0)
            {
                draft.Strategy.Prepare(demand);
            }
        }
    }

    /// <summary>Passes over the needs that leave by another area, and those whose turn has not come.</summary>
    private bool TryOpenNextBatch(ref int first, ref int end)
    {
        for (first = end; first < needs.Count; first = end)
        {
            end = needs.EndOfBatch(first);
            var share = needs[first].Share;
            if (state.Shape.CellsOf(share.Output) is { Length: > 0 } outputs && IsNext(share))
            {
                plan.Exits = outputs;
                needs.Open(first, end);
                return true;
            }
        }

        plan.Exits = state.Shape.OutputCells;
        return false;
    }

    /// <summary>
    /// Whether a share's bag may be planned: its turn has come, or it follows the fetch ahead of it to the same output. A bag
    /// that follows cannot reach the output until the bag ahead has left.
    /// </summary>
    private bool IsNext(Share share)
    {
        if (share.After == 0)
        {
            return true;
        }

        var ahead = state.Orders.Find(open => open.Order.Request == share.After && !draft.Overdue.Contains(open))?.Share
            ?? (
                state.FindShare(share.After) is { } waiting
                && state.Bags.TryGetValue(waiting.Bag, out var bag)
                && draft.Of(bag).Task == BagTask.Unload
                    ? waiting
                    : null
            );
        return ahead is { IsFetch: true }
            && (state.Shape.Outputs.Count == 1 || (share.Output.Length > 0 && share.Output == ahead.Output));
    }

    /// <summary>Whether a later bag of the sequence stands on a lane, and would be put into storage if this one waited.</summary>
    private bool IsAwaitedOnALane(Share share) =>
        share.Sequence.Length > 0
        && demand.Total > 0
        && state.Shares.Find(next => next.After == share.Request) is { } next
        && state.Bags.TryGetValue(next.Bag, out var bag)
        && draft.CellOf(bag) is > 0 and var cell
        && !state.Shape.Grid.IsStorage(cell);

    private void ServeFromStorage(int first, int end, bool evenIfBusy)
    {
        bool Yields(int output) =>
            needs.Incoming.Count > 0
            && needs.YieldsToIncoming(
                Enumerable.Range(first, end - first).First(need => demand.Remaining(need) > 0),
                Exit.Here(output)
            );
        for (var output = 0; output < plan.Unloads.Length; output++)
        {
            while (
                demand.Total > 0
                && plan.Exits.Contains(state.Shape.OutputCells[output])
                && (evenIfBusy || (draft.Strategy.NeedsRoad(output) && !Yields(output)))
                && draft.Retrieval.TryNextRoad(output, demand, needs.StrandedFor(needs[first].Share))
            )
            {
                MarkOutbound();
            }
        }
    }

    private int NearestWantedOnLane()
    {
        var nearest = 0;
        foreach (var cell in plan.Shape.Grid.LaneCells)
        {
            if (demand.NeedOf(plan.Board[cell]) != Demand.NoNeed && plan.StepsToOutput[cell] < plan.StepsToOutput[nearest])
            {
                nearest = cell;
            }
        }

        return nearest;
    }

    private void MarkOutbound()
    {
        foreach (var shuttle in plan.Outbound)
        {
            var bag = state.BagOn(shuttle);
            (draft.Of(bag).Task, draft.Of(bag).Share) = (BagTask.Unload, needs[demand.TakenFor(shuttle)].Share);
        }

        plan.Outbound.Clear();
    }
}
