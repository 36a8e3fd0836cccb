using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Puzzles;

/// <summary>Clears cells of a puzzle, or says why that is impossible.</summary>
internal static class ClearingPlanner
{
    public static PuzzlePlan Plan(Board board, int[] cells)
    {
        var grid = board.Grid;
        if (!new Clearing(grid.Size).TryClear(board, cells, new UnitPrices(grid)))
        {
            throw new NoSolutionException(Shortage(board, cells));
        }

        // A shorter way back would, reversed, be a shorter clearing, so both plans are optimal.
        var steps = board.Steps.Count;
        Reversal.Reverse(board, ..);
        var restore = new PuzzlePlan(grid, Ticks.Pack(grid, board.Steps[steps..]), steps);
        return new PuzzlePlan(grid, Ticks.Pack(grid, board.Steps[..steps]), steps, restore);
    }

    private static string Shortage(Board board, int[] cells)
    {
        var unexplained = cells.ToList();
        while (true)
        {
            var first = unexplained[0];
            var part = new Sides(board, first);
            var (wanted, free) = (unexplained.RemoveAll(part.Contains), part.Cells.Count(board.IsFree));
            if (wanted > free)
            {
                var place =
                    part.Cells.Count == board.Grid.StorageCells.Length
                        ? "the grid"
                        : $"the walled-off part around {board.Grid.CellAt(first)}";
                return $"{wanted} {(wanted == 1 ? "cell" : "cells")} must end free, but {place} has {(free == 0 ? "no free cell" : $"only {free} free")}.";
            }
        }
    }
}
