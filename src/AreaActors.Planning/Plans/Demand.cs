namespace AreaActors.Planning.Plans;

/// <summary>
/// What an area owes and has not planned. A claim is so many out of a set of shuttles: one fetched bag, or a flight's share.
/// Claims are numbered from the most urgent.
/// </summary>
internal sealed class Demand
{
    public const int NoClaim = -1;

    private readonly List<int> remaining = [];
    private readonly List<int> marked = [];
    private int[] claimPlusOne = new int[64];

    /// <summary>The first so many claims are fetches.</summary>
    public int FetchCount { get; private set; }

    public int Total { get; private set; }

    public int Remaining(int claim) => remaining[claim];

    /// <summary>The claim that the shuttle can serve, if that is still owed anything.</summary>
    public int ClaimOf(int shuttle)
    {
        var claim = shuttle < claimPlusOne.Length ? claimPlusOne[shuttle] - 1 : NoClaim;
        return claim != NoClaim && remaining[claim] > 0 ? claim : NoClaim;
    }

    public void AddClaim(int count, bool isFetch)
    {
        remaining.Add(count);
        Total += count;
        FetchCount += isFetch ? 1 : 0;
    }

    /// <summary>Lets a shuttle serve the claim added last.</summary>
    public void Offer(int shuttle)
    {
        if (shuttle >= claimPlusOne.Length)
        {
            Array.Resize(ref claimPlusOne, shuttle * 2);
        }

        claimPlusOne[shuttle] = remaining.Count;
        marked.Add(shuttle);
    }

    public void Take(int shuttle)
    {
        remaining[ClaimOf(shuttle)]--;
        Total--;
        PassOver(shuttle);
    }

    /// <summary>Leaves a shuttle out, without settling its claim.</summary>
    public void PassOver(int shuttle) => claimPlusOne[shuttle] = 0;

    public void Clear()
    {
        marked.ForEach(PassOver);
        marked.Clear();
        remaining.Clear();
        (Total, FetchCount) = (0, 0);
    }
}
