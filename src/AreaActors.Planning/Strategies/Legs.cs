using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies;

/// <summary>
/// Drives one bag along a road that has more blockers than the area has free cells. The free cells beside the road open as much
/// of it as they can, which serves the next bag too. The rest is cleared in short legs, using the free cells that the bag leaves
/// behind.
/// </summary>
internal sealed class Legs(Board board, Strategy strategy)
{
    /// <summary>
    /// A longer leg is quicker, but costs more steps for each cell gained, since its free cells come from farther back.
    /// </summary>
    private const int CellsInLeg = 3;

    /// <summary>Takes the bag on the road's last cell to its first, or moves nothing.</summary>
    public bool TryDrive(Road road)
    {
        var (cells, stepsBefore) = (road.Cells, board.Steps.Count);
        var freeBeside = board.Grid.StorageCells.Count(cell => board.IsFree(cell) && board.IsOpen(cell) && !cells.Contains(cell));
        TryClearAhead(cells, cells.Count - 1, freeBeside);
        for (var at = cells.Count - 1; at > 0; at--)
        {
            if (!board.IsFree(cells[at - 1]) && !TryClearAhead(cells, at, CellsInLeg))
            {
                board.UndoTo(stepsBefore);
                return false;
            }

            board.Step(cells[at], cells[at - 1]);
        }

        return true;
    }

    /// <summary>Moves up to so many of the next blockers off the road, and keeps the free cells ahead of the bag free.</summary>
    private bool TryClearAhead(List<int> cells, int at, int blockers)
    {
        var isCleared = false;
        board.Close(cells[at]);
        for (; blockers > 0 && !isCleared; blockers /= 2)
        {
            var toClear = new List<int>();
            for (var (ahead, left) = (at - 1, blockers); ahead >= 0; ahead--)
            {
                if (board.IsFree(cells[ahead]) || left-- > 0)
                {
                    toClear.Add(cells[ahead]);
                }
            }

            isCleared = strategy.TryClear(CollectionsMarshal.AsSpan(toClear));
        }

        board.Reopen(cells[at]);
        return isCleared;
    }
}
