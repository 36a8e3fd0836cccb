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
}
