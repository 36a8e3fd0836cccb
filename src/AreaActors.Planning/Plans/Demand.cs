namespace AreaActors.Planning.Plans;

/// <summary>
/// What an area owes and has not planned. A need is so many out of a set of shuttles: one fetched bag, or a flight's share.
/// Needs are numbered from the most urgent.
/// </summary>
internal sealed class Demand
{
    public const int NoNeed = -1;

    private readonly List<int> remaining = [];
    private readonly List<int> marked = [];
    private int[] needPlusOne = new int[64];

    /// <summary>The first so many needs go first at any price: fetches, and those that have waited too long.</summary>
    public int UrgentCount { get; private set; }

    public int Total { get; private set; }

    public int Remaining(int need) => remaining[need];

    /// <summary>The need that the shuttle can serve, if that is not yet met.</summary>
    public int NeedOf(int shuttle)
    {
        var need = shuttle < needPlusOne.Length ? needPlusOne[shuttle] - 1 : NoNeed;
        return need != NoNeed && remaining[need] > 0 ? need : NoNeed;
    }

    public void AddNeed(int count, bool isUrgent)
    {
        remaining.Add(count);
        Total += count;
        UrgentCount += isUrgent ? 1 : 0;
    }

    /// <summary>Lets a shuttle serve the need added last.</summary>
    public void Offer(int shuttle)
    {
        if (shuttle >= needPlusOne.Length)
        {
            Array.Resize(ref needPlusOne, shuttle * 2);
        }

        needPlusOne[shuttle] = remaining.Count;
        marked.Add(shuttle);
    }

    public void Take(int shuttle)
    {
        remaining[NeedOf(shuttle)]--;
        Total--;
        PassOver(shuttle);
    }

    /// <summary>Leaves a shuttle out, without settling its need.</summary>
    public void PassOver(int shuttle) => needPlusOne[shuttle] = 0;

    public void Clear()
    {
        marked.ForEach(PassOver);
        marked.Clear();
        remaining.Clear();
        (Total, UrgentCount) = (0, 0);
    }
}
