using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Moves;

/// <summary>
/// Hütter, "More Shuttles, Less Cost", "Output Preparation": requested shuttles that stand closed up on a road, from its output
/// outward. A buffer's branches are planned one after another, and the plan graph runs them side by side.
/// </summary>
internal static class OutputBuffer
{
    /// <summary>Closes up the shuttles on a cleared road, given from the output outward, and gives their number.</summary>
    public static int CloseUp(Board board, ReadOnlySpan<int> road)
    {
        var filled = 0;
        for (var at = 0; at < road.Length; at++)
        {
            if (!board.IsFree(road[at]))
            {
                DriveToFirst(board, road[filled++..(at + 1)]);
            }
        }

        return filled;
    }

    /// <summary>After the shuttle on the output has left, moves each of the others on the branch up by one cell.</summary>
    public static void Refill(Board board, ReadOnlySpan<int> branch)
    {
        for (var at = 1; at < branch.Length; at++)
        {
            board.Step(branch[at], branch[at - 1]);
        }
    }

    /// <summary>Drives the shuttle on the last of the cells to the first.</summary>
    private static void DriveToFirst(Board board, ReadOnlySpan<int> cells)
    {
        for (var at = cells.Length - 1; at > 0; at--)
        {
            board.Step(cells[at], cells[at - 1]);
        }
    }
}
