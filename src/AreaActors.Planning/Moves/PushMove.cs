using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Moves;

/// <summary>Hütter, "More Shuttles, Less Cost", Algorithm 1.</summary>
internal static class PushMove
{
    /// <summary>
    /// Frees the path's first cell and fills its last, in one step for each edge. No other cell changes between free and
    /// taken, and no shuttle off the path moves.
    /// </summary>
    public static void Along(Board board, ReadOnlySpan<int> path)
    {
        var destination = path.Length - 1;
        for (var source = destination - 1; source >= 0; source--)
        {
            if (board.IsFree(path[source]))
            {
                continue;
            }

            for (var at = source; at < destination; at++)
            {
                board.Step(path[at], path[at + 1]);
            }

            destination = source;
        }
    }
}
