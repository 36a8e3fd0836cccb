using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Tests;

/// <summary>Breadth-first search over every arrangement of a small board: the oracle for the planners.</summary>
internal static class Exhaustive
{
    public static int? StepsToClear(Board board, int[] cells) => Search(board, 0, (taken, _) => (taken & MaskOf(cells)) == 0);

    public static int? StepsToRetrieve(Board board, int target, int[] goals) =>
        Search(board, 1UL << target, (_, targets) => (targets & MaskOf(goals)) != 0);

    /// <summary>The fewest steps after which every target has reached an output, and left.</summary>
    public static int? StepsToRetrieveAll(Board board, int[] targets, int[] outputs) =>
        Search(board, MaskOf(targets), (_, left) => left == 0, MaskOf(outputs));

    public static int[] Shuttles(this Board board) => [.. Enumerable.Range(0, board.Grid.Size).Select(cell => board[cell])];

    public static int[] OpenCells(this Board board) => [.. board.Grid.StorageCells.Where(board.IsOpen)];

    public static int[] MovableCells(this Board board) => [.. board.OpenCells().Where(cell => !board.IsFree(cell))];

    private static ulong MaskOf(int[] cells) => cells.Aggregate(0UL, (mask, cell) => mask | (1UL << cell));

    private static int? Search(Board board, ulong targetMask, Func<ulong, ulong, bool> isDone, ulong outputMask = 0)
    {
        (ulong, ulong) AfterLeaving(ulong taken, ulong targets) => (taken & ~(targets & outputMask), targets & ~outputMask);
        var open = board.OpenCells();
        var openMask = MaskOf(open);
        List<(ulong Taken, ulong Targets)> layer =
        [
            AfterLeaving(MaskOf([.. board.Grid.StorageCells.Where(cell => !board.IsFree(cell))]), targetMask),
        ];
        var seen = layer.ToHashSet();
        for (var steps = 0; layer.Count > 0; steps++)
        {
            var nextLayer = new List<(ulong, ulong)>();
            foreach (var (taken, targets) in layer)
            {
                if (isDone(taken, targets))
                {
                    return steps;
                }

                foreach (var cell in open)
                {
                    foreach (var direction in board.Grid.Directions)
                    {
                        var (from, to) = (1UL << cell, 1UL << (cell + direction));
                        var next = AfterLeaving(taken ^ from ^ to, (targets & from) == 0 ? targets : targets ^ from ^ to);
                        if ((taken & from) != 0 && (openMask & ~taken & to) != 0 && seen.Add(next))
                        {
                            nextLayer.Add(next);
                        }
                    }
                }
            }

            layer = nextLayer;
        }

        return null;
    }
}
