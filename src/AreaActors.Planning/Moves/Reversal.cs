using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Moves;

/// <summary>
/// Hütter, "More Shuttles, Less Cost": undoing a clearing, for stores in which every shuttle has its own place.
/// </summary>
internal static class Reversal
{
    /// <summary>
    /// Adds the opposites of a range of the board's steps, last first. Every cell that those steps touched must hold
    /// what they left there.
    /// </summary>
    public static void Reverse(Board board, Range steps)
    {
        var (first, count) = steps.GetOffsetAndLength(board.Steps.Count);
        for (var i = first + count - 1; i >= first; i--)
        {
            var step = board.Steps[i];
            if (board[step.To] != step.Shuttle)
            {
                throw new InvalidOperationException(
                    $"Shuttle {step.Shuttle} has left {board.Grid.CellAt(step.To)}, so its step cannot be reversed."
                );
            }

            board.Step(step.To, step.From);
        }
    }

    /// <summary>
    /// Clears a road of two cells or more, drives the shuttle on its first cell to its last, and reverses the clearing.
    /// A taken destination is first freed by a push, which stays; all others return. On failure nothing moves.
    /// </summary>
    public static bool TryDeliver<TPrices>(Board board, Clearing clearing, ReadOnlySpan<int> road, TPrices prices)
        where TPrices : struct, IStepPrices
    {
        var start = board.Steps.Count;
        foreach (var cell in road)
        {
            if (!board.IsOpen(cell))
            {
                return false;
            }
        }

        // Both ends are out of the grid for the clearing, so its reversal does not care what stands on them.
        board.Close(road[0]);
        var destinationFree = clearing.TryClear(board, road[^1..], prices);
        var clearingStart = board.Steps.Count;
        board.Close(road[^1]);
        var roadFree = destinationFree && clearing.TryClear(board, road[1..^1], prices);
        board.Reopen(road[0]);
        board.Reopen(road[^1]);
        if (!roadFree)
        {
            board.UndoTo(start);
            return false;
        }

        var clearingEnd = board.Steps.Count;
        PushMove.Along(board, road);
        Reverse(board, clearingStart..clearingEnd);
        return true;
    }
}
