using AreaActors.Domain.Protocol;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas;

/// <summary>Plans the output preparation task: turns the area's shares into a demand, and the demand into unloads.</summary>
internal sealed class Deliveries(Area area, Strategy strategy, Retrieval retrieval)
{
    private readonly AreaState state = area.State;
    private readonly AreaPlan plan = area.Plan;
    private readonly List<Share> claims = [];
    private int onGridWhenStranded;

    public Demand Demand { get; } = new();

    /// <summary>For each claim of the demand, its oldest share.</summary>
    public IReadOnlyList<Share> Claims => claims;

    /// <summary>Shuttles that no sequence of moves gets to an output, until something changes.</summary>
    public HashSet<int> Stranded { get; } = [];

    public static bool Serves(AreaBag bag, Share claim) => claim.IsFetch ? bag.Id == claim.Bag : !bag.Facts.Fetched;

    public static bool IsPartOf(Share share, Share claim) =>
        claim.IsFetch ? share.Request == claim.Request : !share.IsFetch && share.Flight == claim.Flight;

    public void Reset() => Stranded.Clear();

    /// <summary>Gives back what the area has no bags for, and counts what is owed beyond the planned unloads.</summary>
    public void TakeStock()
    {
        if (state.OnGrid + state.Incoming.Count != onGridWhenStranded)
        {
            onGridWhenStranded = state.OnGrid + state.Incoming.Count;
            Stranded.Clear();
        }

        Demand.Clear();
        claims.Clear();
        foreach (var share in state.Shares)
        {
            if (share.IsFetch)
            {
                claims.Insert(claims.FindLastIndex(static claim => claim.IsFetch) + 1, share);
            }
            else if (!claims.Exists(claim => IsPartOf(share, claim)))
            {
                claims.Add(share);
            }
        }

        claims.ForEach(AddClaim);
    }

    /// <summary>
    /// Gives back so many of a claim, from its newest shares. A held flight's shares stay as the coordinator knows them.
    /// </summary>
    public void GiveBack(Share claim, int count, bool cutOff, bool givenUp = false)
    {
        for (var i = state.Shares.Count - 1; i >= 0 && count > 0 && !state.IsHeld(claim.Flight); i--)
        {
            var share = state.Shares[i];
            if (IsPartOf(share, claim) && (!cutOff || share.CutOff == givenUp))
            {
                var returned = share.Clone();
                (returned.Count, returned.CutOff, returned.GivenUp) = (Math.Min(count, share.Count), cutOff, givenUp);
                count -= returned.Count;
                area.Tell(new Note { Returned = returned });
            }
        }
    }

    /// <summary>
    /// A wanted bag on a lane, such as one in a buffer when the plan was dropped, goes out before anything else.
    /// </summary>
    public void ServeFromLanes()
    {
        while (Demand.Total > 0 && NearestWantedOnLane() is > 0 and var cell)
        {
            retrieval.FromLane(cell, Demand, Stranded);
        }

        MarkOutbound();
    }

    public void ServeOutputs()
    {
        for (var output = 0; output < plan.Unloads.Length; output++)
        {
            while (Demand.Total > 0 && strategy.NeedsRoad(output) && retrieval.TryNextRoad(output, Demand, Stranded))
            {
                MarkOutbound();
            }
        }

        if (Demand.Total > 0)
        {
            strategy.Prepare(Demand);
        }
    }

    private void AddClaim(Share claim)
    {
        var (owed, present, planned) = (0, 0, 0);
        foreach (var share in state.Shares)
        {
            owed += IsPartOf(share, claim) ? share.Count : 0;
        }

        var bags = state.StoredOf(claim.Flight);
        for (var i = 0; i < bags.Count; i++)
        {
            present += Serves(bags[i], claim) ? 1 : 0;
            planned += Serves(bags[i], claim) && bags[i].Fate == Fate.Unload ? 1 : 0;
        }

        GiveBack(claim, owed - present, cutOff: false);
        Demand.AddNeed(Math.Min(owed, present) - planned, claim.IsFetch);
        for (var i = 0; i < bags.Count; i++)
        {
            if (Serves(bags[i], claim) && bags[i].Fate == Fate.Stay && !Stranded.Contains(bags[i].Shuttle))
            {
                Demand.Offer(bags[i].Shuttle);
            }
        }
    }

    private int NearestWantedOnLane()
    {
        var nearest = 0;
        foreach (var cell in state.Shape.Grid.LaneCells)
        {
            if (Demand.NeedOf(plan.Board[cell]) != Demand.NoNeed && plan.StepsToOutput[cell] < plan.StepsToOutput[nearest])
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
            state.BagOn(shuttle).Fate = Fate.Unload;
        }

        plan.Outbound.Clear();
    }
}
