using System.Runtime.CompilerServices;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>What a bag's hint says of it.</summary>
/// <param name="Lateness">About -0.5 for the bag that is due first, and 0.5 or more for the last.</param>
/// <param name="Claim">How much it needs its way out kept free: 1 for the first bag, and soon next to nothing.</param>
internal readonly record struct DueRank(float Lateness, float Claim);

/// <summary>
/// How late a bag is due among those in the area. Hints are only compared with each other, so hints that are all
/// shifted or missing do no harm: a bag without one ranks in the middle.
/// </summary>
internal sealed class DueRanks(AreaPlan plan, LeanWeights weights)
{
    private const int RefreshMs = 60_000;

    private readonly long[] dues = new long[plan.Shape.Grid.StorageCells.Length];
    private (long DueMs, DueRank Rank)[] byShuttle = [];
    private int count;
    private long refreshAtMs = long.MinValue;

    public void Refresh()
    {
        if (plan.NowMs < refreshAtMs)
        {
            return;
        }

        (refreshAtMs, count) = (plan.NowMs + RefreshMs, 0);
        Array.Fill(byShuttle, (AreaPlan.NoDue, default));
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DueRank OfShuttle(int shuttle)
    {
        var due = plan.DueMs(shuttle);
        return due == AreaPlan.NoDue ? default
            : shuttle < byShuttle.Length && byShuttle[shuttle].DueMs == due ? byShuttle[shuttle].Rank
            : Remember(shuttle, due);
    }

    public DueRank RankOf(long dueMs)
    {
        if (dueMs == AreaPlan.NoDue || count == 0)
        {
            return default;
        }

        var (rank, span) = (Of(dueMs), (double)dues[count * 9 / 10] - dues[count / 10]);
        var claim = (1 - rank) * (1 - rank) * (1 - rank) * (1 - rank);
        var byTime = span > 0 ? 0.8 * Math.Clamp(((double)dueMs - dues[count / 2]) / span, -1, 2) : rank - 0.5;
        var lateness = ((1 - weights.ByTime) * (rank - 0.5)) + (weights.ByTime * byTime) - (weights.Imminent * (claim - 0.2));
        return new DueRank((float)lateness, (float)claim);
    }

    private DueRank Remember(int shuttle, long dueMs)
    {
        if (shuttle >= byShuttle.Length)
        {
            var known = byShuttle.Length;
            Array.Resize(ref byShuttle, 2 * shuttle);
            byShuttle.AsSpan(known).Fill((AreaPlan.NoDue, default));
        }

        return (byShuttle[shuttle] = (dueMs, RankOf(dueMs))).Item2;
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
