using System.Runtime.CompilerServices;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>Where a bag's due time puts it among those in its area.</summary>
/// <param name="Lateness">From -0.5 for the bag that is due first to 0.5 for the last.</param>
/// <param name="Label">That of its cell if all stood packed in order of due time, or 0 for a bag without a hint.</param>
internal readonly record struct DueRank(float Lateness, int Label);

/// <summary>
/// Ranks the bags of an area. Hints are only compared with each other, so hints that are all shifted or missing do no harm:
/// a bag without one ranks in the middle.
/// </summary>
internal sealed class DueRanks(AreaPlan plan, LeanTerrain terrain)
{
    private const int RefreshMs = 60_000;

    private readonly long[] dues = new long[plan.Shape.Grid.StorageCells.Length];
    private (long DueMs, DueRank Rank)[] byShuttle = [];
    private int count;
    private int stored;
    private long refreshAtMs = long.MinValue;

    public void Refresh()
    {
        if (plan.NowMs < refreshAtMs)
        {
            return;
        }

        (refreshAtMs, count, stored) = (plan.NowMs + RefreshMs, 0, 0);
        Array.Fill(byShuttle, (AreaPlan.NoDue, default));
        foreach (var cell in plan.Shape.Grid.StorageCells)
        {
            stored += plan.Board.IsFree(cell) ? 0 : 1;
            if (!plan.Board.IsFree(cell) && plan.DueMs(plan.Board[cell]) is not AreaPlan.NoDue and var due)
            {
                dues[count++] = due;
            }
        }

        Array.Sort(dues, 0, count);
    }

    public DueRank Of(long dueMs)
    {
        if (dueMs == AreaPlan.NoDue || count == 0)
        {
            return default;
        }

        // Bags that are due together share the middle of their ranks.
        var (earlier, noLater) = (CountBefore(dueMs), CountBefore(Math.Min(dueMs, long.MaxValue - 1) + 1));
        var share = (earlier + noLater + 1) / (2.0 * (count + 1));
        return new DueRank((float)(share - 0.5), terrain.StorageLabels[(int)(share * stored)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DueRank OfShuttle(int shuttle)
    {
        var due = plan.DueMs(shuttle);
        return due == AreaPlan.NoDue ? default
            : shuttle < byShuttle.Length && byShuttle[shuttle].DueMs == due ? byShuttle[shuttle].Rank
            : Remember(shuttle, due);
    }

    private DueRank Remember(int shuttle, long dueMs)
    {
        if (shuttle >= byShuttle.Length)
        {
            var known = byShuttle.Length;
            Array.Resize(ref byShuttle, 2 * shuttle);
            byShuttle.AsSpan(known).Fill((AreaPlan.NoDue, default));
        }

        return (byShuttle[shuttle] = (dueMs, Of(dueMs))).Item2;
    }

    private int CountBefore(long dueMs)
    {
        // Halving with no branch on the data, which the processor could not predict.
        var low = 0;
        for (var length = count; length > 1; length -= length / 2)
        {
            low += (length / 2) * (dues[low + (length / 2) - 1] < dueMs ? 1 : 0);
        }

        return low + (dues[low] < dueMs ? 1 : 0);
    }
}
