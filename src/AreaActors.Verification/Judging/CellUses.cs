using System.Runtime.CompilerServices;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>
/// The spans of time in which shuttles cover part of each cell, and the check that they never clash. A move that starts later may
/// reach a cell sooner, so each cell keeps a short list in order of time, and a pair is judged once no later record can come
/// between them.
/// </summary>
internal sealed class CellUses(FloorPlan plan, FaultLog faults, ClearedSpells? cleared)
{
    // Cells between the centres of two shuttles in a convoy: one, less what rounded times can cost.
    private const double LeastGap = 0.99;
    private const int GapSamples = 12;
    private const int None = 0;

    // For each cell, the two ends of its list, as indexes into uses. Entries that have been judged are used again.
    private readonly int[] earliest = new int[plan.CellCount];
    private readonly int[] latest = new int[plan.CellCount];
    private Use[] uses = new Use[1024];
    private int count = 1;
    private int spare = None;

    /// <summary>
    /// Notes that a bag starts onto a cell, by a move or else by loading. Calls come in the order of setting off. Returns the
    /// entry to end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Begin(Cell cell, double time, BagVisit bag, DrivenMove? move)
    {
        var index = plan.IndexOf(cell);
        CheckBefore(index, (move?.Start ?? time) - (2 * Verifier.Tolerance));
        var (before, after, use) = (latest[index], None, Allot());
        while (before != None && uses[before].From > time)
        {
            (before, after) = (uses[before].Before, before);
        }

        uses[use] = new Use
        {
            From = time,
            Until = double.PositiveInfinity,
            Bag = bag,
            Inward = move,
            Before = before,
            After = after,
        };
        (before == None ? ref earliest[index] : ref uses[before].After) = use;
        (after == None ? ref latest[index] : ref uses[after].Before) = use;
        cleared?.Begin(use, cell, time, bag);
        return use;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(int use, double time, DrivenMove? move)
    {
        (uses[use].Until, uses[use].Outward) = (time, move);
        cleared?.End(use, time);
    }

    /// <summary>Judges what is left when the trace has ended.</summary>
    public void CheckRest()
    {
        for (var index = 0; index < earliest.Length; index++)
        {
            CheckBefore(index, double.PositiveInfinity);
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

    private int Allot()
    {
        if (spare is var use and not None)
        {
            spare = uses[use].After;
            return use;
        }

        if (count == uses.Length)
        {
            Array.Resize(ref uses, 2 * count);
        }

        return count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckBefore(int index, double time)
    {
        while (
            earliest[index] is var first and not None && uses[first].After is var second and not None && uses[second].From < time
        )
        {
            // Corrections can share an instant. A bag that was put down and lifted again in it was there before the one that stays.
            if (uses[second] is { Inward: null, Outward: null } fleeting && fleeting.Until <= uses[first].From)
            {
                uses[first].After = fleeting.After;
                (fleeting.After == None ? ref latest[index] : ref uses[fleeting.After].Before) = first;
                continue;
            }

            CheckTurn(index, in uses[first], in uses[second]);
            (earliest[index], uses[second].Before) = (second, None);

            // A bag that was run into while it stood still holds its entry.
            if (double.IsFinite(uses[first].Until))
            {
                (uses[first].After, spare) = (spare, first);
            }
        }
    }

    // A move may start only if the cell's last shuttle has left it and the planner can know that. With convoys, that
    // shuttle may also be driving out the same way, if it stays a cell ahead.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckTurn(int index, in Use last, in Use next)
    {
        var setOff = next.Inward?.Start ?? next.From;
        var wait = next.Inward is null || last.Outward is null ? 0 : plan.RoundTripSeconds;
        if (last.Bag == next.Bag || last.Until + wait <= setOff + Verifier.Tolerance)
        {
            return;
        }

        if (next.Inward is not { } follower)
        {
            faults.Add(setOff, $"{next.Bag} enters on {plan.CellAt(index)}, which {last.Bag} has not left");
        }
        else if (
            !plan.HasConvoys
            || last.Outward is not { } leader
            || leader.StepX != follower.StepX
            || leader.StepY != follower.StepY
            || leader.Start > setOff + Verifier.Tolerance
        )
        {
            var when = last.Until <= setOff ? "left less than a round trip ago" : "has not left";
            faults.Add(setOff, $"{next.Bag} starts a move over {plan.CellAt(index)}, which {last.Bag} {when}");
        }
        else if (last.Until > next.From && !StaysBehind(follower, leader, next.From, last.Until))
        {
            faults.Add(next.From, $"{next.Bag} catches up with {last.Bag} on {plan.CellAt(index)}");
        }
    }

    private struct Use
    {
        public double From;
        public double Until;
        public BagVisit Bag;
        public DrivenMove? Inward;
        public DrivenMove? Outward;
        public int Before;
        public int After;
    }
}
