using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Escorts;

/// <summary>
/// Finds the cells that a target must visit, backing into side ways where free cells have to get past it.
/// Other shuttles are alike, so on each side of the target only the number of free cells matters. A state is the target's
/// last step and the range of numbers that can lie ahead of it; how those are shared among the sides ahead is left open,
/// because it could still be chosen before that step. The states are few, so the search needs no budget.
/// </summary>
internal sealed class EscortRoute(Board board, Sides sides, int[] goals)
{
    private const int None = -1;

    // What it takes to bring the free cell behind the target to its front again, on an open floor.
    private const int StepsRoundCorner = 2;
    private const int StepsRoundStraight = 4;

    private readonly List<State> states = [];
    private readonly CellHeap heap = new();

    // For each step, the last state expanded with it; each such state links to the one before.
    private readonly int[] lastExpanded = new int[4 * board.Grid.Size];
    private readonly int[] stepsToFree = board.StepsFrom([.. sides.Cells.Where(board.IsFree)]);
    private readonly int[] stepsToGoal = board.StepsFrom(goals);
    private readonly int freeCells = sides.Cells.Count(board.IsFree);

    /// <summary>The target's cells from where it stands to a goal, or null if no plan takes it to one.</summary>
    public List<int>? Find(int target)
    {
        if (stepsToGoal[target] == Board.Unreachable)
        {
            return null;
        }

        Array.Fill(lastExpanded, None);
        var directions = board.Grid.Directions;
        for (var d = 0; d < 4; d++)
        {
            var next = target + directions[d];
            if (sides.Contains(next))
            {
                var free = sides.FreeCells(board, target, next);
                Offer(None, target, d, new CountRange(free, free), sides.SizeOf(target, next), stepsToFree[next]);
            }
        }

        while (heap.TryPop(out var index, out var estimate))
        {
            var state = states[index];
            if (stepsToGoal[state.Cell] == 0)
            {
                return CellsTo(index, target);
            }

            if (!IsCovered(state))
            {
                states[index] = state with { ExpandedBefore = lastExpanded[state.Step] };
                lastExpanded[state.Step] = index;
                Expand(index, estimate - stepsToGoal[state.Cell]);
            }
        }

        return null;
    }

    private void Expand(int index, int cost)
    {
        var (cell, cameBy, ahead) = (states[index].Cell, states[index].CameBy, states[index].Ahead);
        var directions = board.Grid.Directions;
        var before = cell - directions[cameBy];
        for (var d = 0; d < 4; d++)
        {
            var next = cell + directions[d];
            if (!sides.Contains(next))
            {
                continue;
            }

            if (sides.AreJoined(cell, before, next))
            {
                var round =
                    next == before ? 0
                    : d == cameBy ? StepsRoundStraight
                    : StepsRoundCorner;
                Offer(
                    index,
                    cell,
                    d,
                    ahead.RestOf(freeCells),
                    sides.SizeOf(cell, before),
                    cost + Math.Min(round, stepsToFree[next])
                );
            }
            else
            {
                Offer(index, cell, d, ahead, sides.SizeAhead(before, cell), cost + stepsToFree[next]);
            }
        }
    }

    private void Offer(int parent, int from, int direction, CountRange pool, int poolSize, int cost)
    {
        var to = from + board.Grid.Directions[direction];
        var state = new State((4 * to) + direction, pool.AfterStep(poolSize, sides.SizeAhead(from, to)), parent, None);
        if (!state.Ahead.IsEmpty && !IsCovered(state))
        {
            heap.Push(states.Count, cost + 1 + stepsToGoal[to]);
            states.Add(state);
        }
    }

    /// <summary>Whether an expanded state could already do all that this one can.</summary>
    private bool IsCovered(State state)
    {
        for (var earlier = lastExpanded[state.Step]; earlier != None; earlier = states[earlier].ExpandedBefore)
        {
            if (states[earlier].Ahead.Covers(state.Ahead))
            {
                return true;
            }
        }

        return false;
    }

    private List<int> CellsTo(int index, int target)
    {
        var cells = new List<int>();
        for (; index != None; index = states[index].Parent)
        {
            cells.Add(states[index].Cell);
        }

        cells.Add(target);
        cells.Reverse();
        return cells;
    }

    private readonly record struct State(int Step, CountRange Ahead, int Parent, int ExpandedBefore)
    {
        public int Cell => Step / 4;

        public int CameBy => Step % 4;
    }
}
