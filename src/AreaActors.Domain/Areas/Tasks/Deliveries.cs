using AreaActors.Domain.Areas.Drafts;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>Plans the output preparation task: turns the area's needs into roads and unloads.</summary>
internal sealed class Deliveries(Draft draft, Needs needs)
{
    private readonly AreaPlan plan = draft.Plan;
    private readonly Demand demand = needs.Demand;

    /// <summary>A wanted bag on a lane, such as one in a buffer when the plan was dropped, goes out from there.</summary>
    public void ServeFromLanes()
    {
        while (demand.Total > 0 && NearestWantedOnLane() is > 0 and var cell)
        {
            draft.Retrieval.FromLane(cell, demand, needs.Stranded);
        }

        MarkOutbound();
    }

    public void ServeOutputs()
    {
        for (var output = 0; output < plan.Unloads.Length; output++)
        {
            while (
                demand.Total > 0
                && draft.Strategy.NeedsRoad(output)
                && draft.Retrieval.TryNextRoad(output, demand, needs.Stranded)
            )
            {
                MarkOutbound();
            }
        }

        if (demand.Total > 0)
        {
            draft.Strategy.Prepare(demand);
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
            draft.Of(draft.State.BagOn(shuttle)).Task = BagTask.Unload;
        }

        plan.Outbound.Clear();
    }
}
