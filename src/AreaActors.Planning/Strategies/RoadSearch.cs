using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies;

/// <summary>
/// Dijkstra's search for the road of a bag that comes from a border or goes to one. Such roads are long and are used by one bag
/// after another, and clearing each of their cells uses up one of the area's free cells. So a road is short and straight, but
/// goes round a busy port.
/// </summary>
/// <param name="plan">The area's plan.</param>
/// <param name="overStorage">What the strategy adds for driving over a storage cell.</param>
internal sealed class RoadSearch(AreaPlan plan, int overStorage)
{
    /// <summary>The price of one step, in which the prices of a search's goals are given.</summary>
    public const int Step = 10;

    private const int Corner = 15;
    private const int Blocker = 8;
    private const int PerQueuedBag = 35;
    private const int LongQueue = 6;
    private const int PerPlannedUnload = 15;

    private readonly Board board = plan.Board;
    private readonly Grid grid = plan.Shape.Grid;

    /// <summary>Fills in the cheapest road from any of the goals to a wanted shuttle, which is its one rider.</summary>
    public bool TryFind(IEnumerable<Start> goals, Func<int, bool> isWanted, Road road)
    {
        var (price, nextOnRoad, heap) = (new int[grid.Size], new int[grid.Size], new CellHeap());
        Array.Fill(price, int.MaxValue);
        void Reach(int cell, int paid, int next)
        {
            if (board.IsOpen(cell) && paid < price[cell])
            {
                (price[cell], nextOnRoad[cell]) = (paid, next);
                heap.Push(cell, paid);
            }
        }

        foreach (var goal in goals)
        {
            Reach(goal.Cell, goal.Price, next: 0);
        }

        while (heap.TryPop(out var cell, out var paid))
        {
            if (!board.IsFree(cell) && isWanted(board[cell]))
            {
                Fill(road, cell, nextOnRoad);
                return true;
            }

            for (var d = 0; d < 4 && paid == price[cell]; d++)
            {
                var turns = nextOnRoad[cell] != 0 && cell - nextOnRoad[cell] != grid.Directions[d];
                Reach(cell + grid.Directions[d], paid + PriceOver(cell) + (turns ? Corner : 0), cell);
            }
        }

        return false;
    }

    private static void Fill(Road road, int rider, int[] nextOnRoad)
    {
        road.Riders.Clear();
        road.Riders.Add(rider);
        road.Cells.Clear();
        for (var cell = rider; cell != 0; cell = nextOnRoad[cell])
        {
            road.Cells.Add(cell);
        }

        road.Cells.Reverse();
    }

    private int PriceOver(int cell) =>
        Step
        + (board.IsFree(cell) ? 0 : Blocker)
        + (
            grid.IsStorage(cell) ? overStorage
            : plan.Shape.InputCells.Contains(cell) ? PerQueuedBag * Math.Min(plan.Queued, LongQueue)
            : Array.IndexOf(plan.Shape.OutputCells, cell) is >= 0 and var output ? PerPlannedUnload * plan.Unloads[output]
            : 0
        );
}
