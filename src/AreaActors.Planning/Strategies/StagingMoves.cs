using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies;

/// <summary>Rates storage cells by how quickly a bag leaves from them, and takes a stored bag to a better one.</summary>
internal sealed class StagingMoves(AreaPlan plan, Strategy strategy)
{
    /// <summary>What a storage cell on a bag's way costs, in steps over a lane, since its shuttle must make way first.</summary>
    public const int StoragePrice = 6;

    private readonly Board board = plan.Board;
    private readonly Grid grid = plan.Shape.Grid;
    private readonly CellHeap heap = new();
    private readonly Road road = new();

    /// <summary>For each cell, the price of the cheapest way to one of the outputs, or <see cref="Board.Unreachable"/>.</summary>
    public int[] PricesTo(int[] outputs) => Search(outputs, cell => grid.IsStorage(cell) ? StoragePrice : 1, out _);

    /// <summary>Whether the strategy would free the cell for a bag.</summary>
    public bool MayUse(int cell) => board.IsOpen(cell) && (strategy.MakesWay || board.IsFree(cell));

    /// <summary>Plans a bag's way to a cell, which moves no shuttle on a kept cell. False if there is none.</summary>
    public bool TryMove(int from, int to, List<int> kept)
    {
        kept.ForEach(board.Close);
        int Price(int cell) =>
            cell == from || board.IsFree(cell) ? 1
            : MayUse(cell) ? StoragePrice
            : Board.Unreachable;
        var isMoved = Search([to], Price, out var next)[from] != Board.Unreachable && TryDrive(from, next);
        kept.ForEach(board.Reopen);
        plan.Adopt();
        return isMoved;
    }

    private bool TryDrive(int from, int[] next)
    {
        road.Cells.Clear();
        for (var cell = from; cell != 0; cell = next[cell])
        {
            road.Cells.Add(cell);
        }

        road.Riders.Clear();
        road.Riders.Add(from);
        var isClear = strategy.TryClear(road.Pin(board));
        road.Unpin(board);
        if (isClear)
        {
            PushMove.Along(board, CollectionsMarshal.AsSpan(road.Cells));
        }

        return isClear;
    }

    /// <summary>Dijkstra's search over the open cells. It also gives each cell's next one on its way to a goal.</summary>
    private int[] Search(int[] goals, Func<int, int> priceOf, out int[] next)
    {
        var prices = new int[grid.Size];
        next = new int[grid.Size];
        Array.Fill(prices, Board.Unreachable);
        heap.Clear();
        foreach (var goal in goals.Where(board.IsOpen))
        {
            heap.Push(goal, prices[goal] = 0);
        }

        while (heap.TryPop(out var cell, out var paid))
        {
            foreach (var direction in paid == prices[cell] ? grid.Directions : [])
            {
                var other = cell + direction;
                if (board.IsOpen(other) && priceOf(other) is var price && price < prices[other] - paid)
                {
                    next[other] = cell;
                    heap.Push(other, prices[other] = paid + price);
                }
            }
        }

        return prices;
    }
}
