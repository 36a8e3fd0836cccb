using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Moves;

/// <summary>A cell where a push may begin, and the price of getting a bag there.</summary>
internal readonly record struct Start(int Cell, int Price);

/// <summary>
/// Dijkstra's search for the cheapest path of a push move. Shuttles are no obstacle, since they are pushed along.
/// </summary>
/// <param name="size">The <see cref="Grid.Size"/> of the boards that it is used on.</param>
internal sealed class PushSearch(int size)
{
    /// <summary>As a goal: whichever free cell is cheapest to fill.</summary>
    public const int AnyLanding = 0;

    public const int NoPath = int.MaxValue;

    private readonly int[] price = new int[size];
    private readonly int[] cameFrom = new int[size];
    private readonly int[] driver = new int[size];
    private readonly CellHeap heap = new();

    /// <summary>For the prices, during a search: the shuttle that would drive on from a cell. It is the last one on the path so far, if any.</summary>
    public int DriverFrom(int cell) => driver[cell];

    /// <summary>Fills the path from a start to the goal and returns its price, or returns <see cref="NoPath"/>.</summary>
    public int Find<TPrices>(Board board, ReadOnlySpan<Start> starts, int goal, TPrices prices, List<int> path)
        where TPrices : struct, IStepPrices
    {
        Array.Fill(price, NoPath);
        heap.Clear();
        foreach (var start in starts)
        {
            Reach(start.Cell, start.Price, from: 0);
        }

        var (best, end) = (NoPath, 0);
        while (heap.TryPop(out var cell, out var paid) && paid < best)
        {
            if (paid > price[cell])
            {
                continue;
            }

            driver[cell] = board.IsFree(cell) ? driver[cameFrom[cell]] : board[cell];
            var landing =
                cell == goal ? 0
                : goal == AnyLanding && board.IsFree(cell) ? prices.Landing(cell)
                : IStepPrices.Forbidden;
            if (landing != IStepPrices.Forbidden && paid + landing < best)
            {
                (best, end) = (paid + landing, cell);
            }

            foreach (var direction in board.Grid.Directions)
            {
                var next = cell + direction;
                if (price[next] > paid && board.IsOpen(next) && prices.Step(cell, next) is not IStepPrices.Forbidden and var step)
                {
                    Reach(next, paid + step, cell);
                }
            }
        }

        path.Clear();
        for (var cell = end; cell != 0; cell = cameFrom[cell])
        {
            path.Add(cell);
        }

        path.Reverse();
        return best;
    }

    private void Reach(int cell, int paid, int from)
    {
        if (paid < price[cell])
        {
            (price[cell], cameFrom[cell]) = (paid, from);
            heap.Push(cell, paid);
        }
    }
}
