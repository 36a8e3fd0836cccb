using System.Runtime.CompilerServices;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// How late a bag is due among those in the area. Hints are only compared with each other, so hints that are all
/// shifted or missing do no harm: a bag without one ranks in the middle.
/// </summary>
internal sealed class DueRanks(AreaPlan plan)
{
    private const int RefreshMs = 60_000;

    private readonly long[] dues = new long[plan.Shape.Grid.StorageCells.Length];
    private (long DueMs, float Lateness)[] byShuttle = [];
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

    /// <summary>From -0.5 for the bag that is due first to 0.5 for the last.</summary>
    public float LatenessOf(long dueMs)
    {
        if (dueMs == AreaPlan.NoDue)
        {
            return 0;
        }

        // Bags that are due together share the middle of their ranks.
        var (earlier, noLater) = (CountBefore(dueMs), CountBefore(Math.Min(dueMs, long.MaxValue - 1) + 1));
        return (float)(((earlier + noLater + 1) / (2.0 * (count + 1))) - 0.5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float LatenessOfShuttle(int shuttle)
    {
        var due = plan.DueMs(shuttle);
        return due == AreaPlan.NoDue ? 0
            : shuttle < byShuttle.Length && byShuttle[shuttle].DueMs == due ? byShuttle[shuttle].Lateness
            : Remember(shuttle, due);
    }

    private float Remember(int shuttle, long dueMs)
    {
        if (shuttle >= byShuttle.Length)
        {
            var known = byShuttle.Length;
            Array.Resize(ref byShuttle, 2 * shuttle);
            byShuttle.AsSpan(known).Fill((AreaPlan.NoDue, default));
        }

        return (byShuttle[shuttle] = (dueMs, LatenessOf(dueMs))).Item2;
    }

    private int CountBefore(long dueMs)
    {
        // Halving with no branch on the data, which the processor could not predict.
        var low = 0;
        for (var length = count; length > 1; length -= length / 2)
        {
            low += (length / 2) * (dues[low + (length / 2) - 1] < dueMs ? 1 : 0);
        }

        return low + (count > 0 && dues[low] < dueMs ? 1 : 0);
    }
}
