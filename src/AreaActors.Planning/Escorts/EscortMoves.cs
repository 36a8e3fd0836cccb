using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Escorts;

/// <summary>
/// Gue and Kim, "Puzzle-based storage systems": free cells escort a shuttle one step at a time. This form is complete on any
/// shape of floor and with any number of free cells.
/// </summary>
internal static class EscortMoves
{
    /// <summary>
    /// Moves the shuttle on <paramref name="target"/> to one of the goals, if any plan can, and otherwise moves nothing.
    /// Any open cell may be left filled, lanes too. A goal may be an open, free cell of the rim, which only the target enters.
    /// The search needs no budget, so false proves that there is no plan.
    /// </summary>
    public static bool TryRetrieve(Board board, int target, ReadOnlySpan<int> goals, out int reachedGoal)
    {
        var grid = board.Grid;
        reachedGoal = target;
        if (board.IsFree(target))
        {
            throw new ArgumentException($"No shuttle stands on {grid.CellAt(target)}.", nameof(target));
        }

        if (goals.Contains(target))
        {
            return true;
        }

        if (!board.IsOpen(target))
        {
            return false;
        }

        if (IsRim(grid, target))
        {
            throw new ArgumentException($"{grid.CellAt(target)} lies outside the grid.", nameof(target));
        }

        var goalFrom = LastInnerCells(board, goals);
        var last = goalFrom.ContainsKey(target) ? target : DriveInside(board, target, [.. goalFrom.Keys]);
        if (last is not { } end)
        {
            return false;
        }

        reachedGoal = goalFrom[end];
        if (reachedGoal != end)
        {
            board.Step(end, reachedGoal);
        }

        return true;
    }

    private static bool IsRim(Grid grid, int cell) => !grid.Contains(grid.CellAt(cell));

    /// <summary>The goal for each cell where the search may end: a goal itself, or the cell beside a goal on the rim.</summary>
    private static Dictionary<int, int> LastInnerCells(Board board, ReadOnlySpan<int> goals)
    {
        var grid = board.Grid;
        var goalFrom = new Dictionary<int, int>();
        foreach (var goal in goals)
        {
            if (!IsRim(grid, goal))
            {
                goalFrom[goal] = goal;
            }
            else if (board.IsOpen(goal) && board.IsFree(goal))
            {
                var outside = grid.CellAt(goal);
                var inside = new Cell(Math.Clamp(outside.X, grid.FromX, grid.ToX), Math.Clamp(outside.Y, 1, grid.Height));
                if (inside.StepsTo(outside) == 1)
                {
                    goalFrom.TryAdd(grid.IndexOf(inside), goal);
                }
            }
        }

        return goalFrom;
    }

    private static int? DriveInside(Board board, int target, int[] goals)
    {
        var openRim = Enumerable.Range(0, board.Grid.Size).Where(cell => board.IsOpen(cell) && IsRim(board.Grid, cell)).ToList();
        openRim.ForEach(board.Close);
        try
        {
            var sides = new Sides(board, target);
            if (new EscortRoute(board, sides, goals).Find(target) is not { } route)
            {
                return null;
            }

            new EscortDrive(board, sides, route).Run();
            return route[^1];
        }
        finally
        {
            openRim.ForEach(board.Reopen);
        }
    }
}
