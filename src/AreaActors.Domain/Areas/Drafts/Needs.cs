using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>
/// What the area owes beyond its planned unloads. Each fetch is a need of its own, and all shares of one flight make one.
/// </summary>
internal sealed class Needs(Draft draft)
{
    private readonly AreaState state = draft.State;
    private readonly List<Share> oldestShares = [];
    private int bagsWhenStranded;

    public Demand Demand { get; } = new();

    /// <summary>For each need of the demand, its oldest share.</summary>
    public IReadOnlyList<Share> Shares => oldestShares;

    /// <summary>Shuttles that no sequence of moves gets to an output, until something changes.</summary>
    public HashSet<int> Stranded { get; } = [];

    public static bool IsPartOf(Share share, Share need) =>
        need.IsFetch ? share.Request == need.Request : !share.IsFetch && share.Flight == need.Flight;

    /// <summary>Counts the needs anew, fetches first, and gives back what the area has no bags for.</summary>
    public void Count()
    {
        if (state.OnGrid + state.HandOvers.Incoming.Count != bagsWhenStranded)
        {
            bagsWhenStranded = state.OnGrid + state.HandOvers.Incoming.Count;
            Stranded.Clear();
        }

        Demand.Clear();
        oldestShares.Clear();
        foreach (var share in state.Shares)
        {
            if (share.IsFetch)
            {
                oldestShares.Insert(oldestShares.FindLastIndex(static need => need.IsFetch) + 1, share);
            }
            else if (!oldestShares.Exists(need => IsPartOf(share, need)))
            {
                oldestShares.Add(share);
            }
        }

        oldestShares.ForEach(Add);
    }

    /// <summary>
    /// Gives back so many of a need, from its newest shares. A held flight's shares stay as the coordinator knows them.
    /// </summary>
    public void GiveBack(Share need, int count, bool cutOff, bool givenUp = false)
    {
        for (var i = state.Shares.Count - 1; i >= 0 && count > 0 && !state.IsHeld(need.Flight); i--)
        {
            var share = state.Shares[i];
            if (IsPartOf(share, need) && (!cutOff || share.CutOff == givenUp))
            {
                var returned = share.Clone();
                (returned.Count, returned.CutOff, returned.GivenUp) = (Math.Min(count, share.Count), cutOff, givenUp);
                count -= returned.Count;
                draft.Tell(new Note { Returned = returned });
            }
        }
    }

    private void Add(Share need)
    {
        var (owed, present, planned) = (0, 0, 0);
        foreach (var share in state.Shares)
        {
            owed += IsPartOf(share, need) ? share.Count : 0;
        }

        var bags = state.StoredOf(need.Flight);
        for (var i = 0; i < bags.Count; i++)
        {
            present += need.Accepts(bags[i]) ? 1 : 0;
            planned += need.Accepts(bags[i]) && draft.Of(bags[i]).Task == BagTask.Unload ? 1 : 0;
        }

        GiveBack(need, owed - present, cutOff: false);
        Demand.AddNeed(Math.Min(owed, present) - planned, need.IsFetch);
        for (var i = 0; i < bags.Count; i++)
        {
            if (need.Accepts(bags[i]) && draft.Of(bags[i]).Task == BagTask.Stay && !Stranded.Contains(bags[i].Shuttle))
            {
                Demand.Offer(bags[i].Shuttle);
            }
        }
    }
}
