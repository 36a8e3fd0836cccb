using System.Runtime.CompilerServices;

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
    private readonly Dictionary<int, int> takenFor = [];
    private int[] needPlusOne = new int[64];
    private (int From, int To) open = (0, int.MaxValue);

    /// <summary>The first so many needs go first at any price: fetches, and those that have waited too long.</summary>
    public int UrgentCount { get; private set; }

    /// <summary>What remains of the needs that are open for serving.</summary>
    public int Total { get; private set; }

    public int Count => remaining.Count;

    public int Remaining(int need) => remaining[need];

    /// <summary>The need that the shuttle can serve, if that is not yet met.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NeedOf(int shuttle)
    {
        var need = shuttle < needPlusOne.Length ? needPlusOne[shuttle] - 1 : NoNeed;
        return need >= open.From && need < open.To && remaining[need] > 0 ? need : NoNeed;
    }

    public void AddNeed(int count, bool isUrgent)
    {
        remaining.Add(count);
        Total += count;
        UrgentCount += isUrgent ? 1 : 0;
    }

    /// <summary>Hides all but a run of the needs from the strategy.</summary>
    public void OpenOnly(int from, int to)
    {
        (open, Total) = ((from, to), 0);
        for (var need = from; need < to; need++)
        {
            Total += remaining[need];
        }
    }

    /// <summary>Counts one bag toward a need that is not open, since it is served elsewhere.</summary>
    public void Settle(int need) => remaining[need]--;

    /// <summary>Lets a shuttle serve a need, in place of any other.</summary>
    public void Offer(int shuttle, int need)
    {
        if (shuttle >= needPlusOne.Length)
        {
            Array.Resize(ref needPlusOne, shuttle * 2);
        }

        needPlusOne[shuttle] = need + 1;
        marked.Add(shuttle);
    }

    public void Take(int shuttle)
    {
        takenFor[shuttle] = NeedOf(shuttle);
        remaining[takenFor[shuttle]]--;
        Total--;
        PassOver(shuttle);
    }

    /// <summary>The need that a shuttle was taken for.</summary>
    public int TakenFor(int shuttle) => takenFor[shuttle];

    /// <summary>Leaves a shuttle out, without settling its need.</summary>
    public void PassOver(int shuttle)
    {
        if (shuttle < needPlusOne.Length)
        {
            needPlusOne[shuttle] = 0;
        }
    }

    public void Clear()
    {
        marked.ForEach(PassOver);
        marked.Clear();
        takenFor.Clear();
        remaining.Clear();
        (Total, UrgentCount, open) = (0, 0, (0, int.MaxValue));
    }
}
