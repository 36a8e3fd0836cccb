using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Puzzles;

/// <summary>A number of steps that no retrieval can beat. Every target must have a way to an output.</summary>
internal static class RetrievalBound
{
    // A cell that the target has left is two steps or more from a new one, unless the target went at least as far round.
    private const int StepsToReuse = 2;

    public static int Of(RetrievalTask task)
    {
        if (task.Targets.Length == 0)
        {
            return 0;
        }

        var board = task.NewBoard();
        var free = Array.FindAll(task.Grid.StorageCells, board.IsFree);

        // All targets drive their distance, and the ordinary shuttles on any one's way step aside.
        var pastBlockers = CheapestWays(task, board, cell => board.IsFree(cell) || task.IsTarget(board[cell]) ? 1 : 2);
        var together =
            task.Targets.Sum(cell => task.StepsToOutput[cell])
            + task.Targets.Max(cell => pastBlockers[cell] - task.StepsToOutput[cell]);

        // One target needs a free cell brought to each cell on its way. Other targets make new ones on the outputs.
        var toFree = board.StepsFrom(task.Targets.Length == 1 ? free : [.. free, .. task.Outputs]);
        var escorted = CheapestWays(task, board, cell => 1 + Math.Min(toFree[cell], StepsToReuse));
        var alone = task.Targets.Max(cell => escorted[cell] + Math.Max(0, toFree[cell] - 1 - StepsToReuse));
        return Math.Max(together, alone);
    }

    /// <summary>For each cell, the least sum of prices of the cells entered on a way to an output.</summary>
    private static int[] CheapestWays(RetrievalTask task, Board board, Func<int, int> priceOfEntering)
    {
        var costs = new int[task.Grid.Size];
        Array.Fill(costs, Board.Unreachable);
        var heap = new CellHeap();
        Array.ForEach(task.Outputs, output => heap.Push(output, 0));
        while (heap.TryPop(out var cell, out var cost))
        {
            if (costs[cell] == Board.Unreachable && board.IsOpen(cell))
            {
                costs[cell] = cost;
                foreach (var direction in task.Grid.Directions)
                {
                    heap.Push(cell + direction, cost + priceOfEntering(cell));
                }
            }
        }

        return costs;
    }
}
