using System.Runtime.CompilerServices;
using AreaActors.Planning;

namespace AreaActors.Simulation;

/// <summary>Every span of time in which a shuttle covered part of a cell, and the check that those on one cell never clash.</summary>
internal sealed class CellUses(FloorPlan plan, int mostUses, FaultLog faults)
{
    // Cells between the centres of two shuttles in a convoy: one, less what rounded times can cost.
    private const double LeastGap = 0.99;
    private const int GapSamples = 12;

    private readonly Use[] uses = new Use[mostUses];
    private int count;

    /// <summary>Notes that a bag starts onto a cell, by a move or else by loading. Returns the entry to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Begin(Cell cell, double time, BagVisit bag, DrivenMove? move)
    {
        uses[count] = new Use { Cell = plan.IndexOf(cell), From = time, Until = double.PositiveInfinity, Bag = bag, Inward = move };
        return count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(int use, double time, DrivenMove? move) => (uses[use].Until, uses[use].Outward) = (time, move);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Check()
    {
        // A counting sort by cell, after which ends[cell] is where that cell's entries end.
        var ends = new int[plan.CellCount + 1];
        for (var i = 0; i < count; i++)
        {
            ends[uses[i].Cell + 1]++;
        }

        for (var cell = 1; cell < ends.Length; cell++)
        {
            ends[cell] += ends[cell - 1];
        }

        var (order, times) = (new int[count], new long[count]);
        for (var i = 0; i < count; i++)
        {
            var place = ends[uses[i].Cell]++;
            (order[place], times[place]) = (i, (long)(uses[i].From * 1e8));
        }

        for (int cell = 0, start = 0; start < count; start = ends[cell++])
        {
            StableSort.ByKey(times.AsSpan(start..ends[cell]), order.AsSpan(start..ends[cell]));
            for (var i = start + 1; i < ends[cell]; i++)
            {
                CheckTurn(in uses[order[i - 1]], in uses[order[i]]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool StaysBehind(DrivenMove follower, DrivenMove leader, double from, double until)
    {
        if (follower.Start == leader.Start && follower.End == leader.End && follower.Steps == leader.Steps)
        {
            return true;
        }

        for (var i = 0; i <= GapSamples; i++)
        {
            var time = from + ((until - from) * i / GapSamples);
            if (leader.PositionAt(time) - follower.PositionAt(time) < LeastGap)
            {
                return false;
            }
        }

        return true;
    }

    // A move may start only if the cell's last shuttle has left it, or is driving out the same way and stays a cell ahead.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckTurn(in Use last, in Use next)
    {
        var setOff = next.Inward?.Start ?? next.From;
        if (last.Bag == next.Bag || last.Until <= setOff + Verifier.Tolerance)
        {
            return;
        }

        var cell = plan.CellAt(next.Cell);
        if (next.Inward is not { } follower)
        {
            faults.Add(setOff, $"{next.Bag} enters on {cell}, which {last.Bag} has not left");
        }
        else if (last.Outward is not { } leader || leader.StepX != follower.StepX || leader.StepY != follower.StepY || leader.Start > setOff + Verifier.Tolerance)
        {
            faults.Add(setOff, $"{next.Bag} starts a move over {cell}, which {last.Bag} has not left");
        }
        else if (last.Until > next.From && !StaysBehind(follower, leader, next.From, last.Until))
        {
            faults.Add(next.From, $"{next.Bag} catches up with {last.Bag} on {cell}");
        }
    }

    private struct Use
    {
        public int Cell;
        public double From;
        public double Until;
        public BagVisit Bag;
        public DrivenMove? Inward;
        public DrivenMove? Outward;
    }
}
