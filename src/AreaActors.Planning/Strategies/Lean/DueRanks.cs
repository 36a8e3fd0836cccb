using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// How late a bag is due among those in the area, from 0 to 1. Only how the hints rank counts, so hints that are all
/// shifted or missing do no harm: a bag without one ranks in the middle.
/// </summary>
internal sealed class DueRanks(AreaPlan plan)
{
    private const int RefreshMs = 60_000;

    private readonly long[] dues = new long[plan.Shape.Grid.StorageCells.Length];
    private readonly List<(long DueMs, double Rank)> byShuttle = [];
    private int count;
    private long refreshAtMs = long.MinValue;

    public void Refresh()
    {
        if (plan.NowMs < refreshAtMs)
        {
            return;
        }

        (refreshAtMs, count) = (plan.NowMs + RefreshMs, 0);
        byShuttle.Clear();
        foreach (var cell in plan.Shape.Grid.StorageCells)
        {
            if (!plan.Board.IsFree(cell) && plan.DueMs(plan.Board[cell]) is not AreaPlan.NoDue and var due)
            {
                dues[count++] = due;
            }
        }

        Array.Sort(dues, 0, count);
    }

    public double Of(long dueMs)
    {
        if (dueMs == AreaPlan.NoDue)
        {
            return 0.5;
        }

        // Bags that are due together share the middle of their ranks.
        var (earlier, noLater) = (CountBefore(dueMs), CountBefore(Math.Min(dueMs, long.MaxValue - 1) + 1));
        return (earlier + noLater + 1) / (2.0 * (count + 1));
    }

    public double OfShuttle(int shuttle)
    {
        while (byShuttle.Count <= shuttle)
        {
            byShuttle.Add((AreaPlan.NoDue, 0.5));
        }

        var due = plan.DueMs(shuttle);
        if (byShuttle[shuttle].DueMs != due)
        {
            byShuttle[shuttle] = (due, Of(due));
        }

        return byShuttle[shuttle].Rank;
    }

    private int CountBefore(long dueMs)
    {
        var (low, high) = (0, count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = dues[middle] < dueMs ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
