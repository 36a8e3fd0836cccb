using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Moves;

/// <summary>
/// Hütter, "More Shuttles, Less Cost", "(Path-) Clearing Algorithm": a least-cost matching of the cells to clear with free
/// cells, and a push move for each pair. The matching is found as a least-cost flow over the grid itself, by successive
/// shortest paths, which needs no table of distances. Closed cells take no part.
/// </summary>
/// <param name="size">The <see cref="Grid.Size"/> of the boards that it is used on.</param>
internal sealed class Clearing(int size)
{
    public const int Impossible = -1;

    // flow[4 * cell + d] shuttles leave the cell in direction d.
    private readonly int[] flow = new int[4 * size];
    private readonly int[] potential = new int[size];
    private readonly int[] distance = new int[size];
    private readonly byte[] cameBy = new byte[size];
    private readonly bool[] mustEndFree = new bool[size];
    private readonly bool[] filled = new bool[size];
    private readonly List<int> settled = [];
    private readonly List<int> path = [];
    private readonly CellHeap heap = new();

    /// <summary>The least price of freeing all the cells, or <see cref="Impossible"/>. Nothing moves.</summary>
    public int Price<TPrices>(Board board, ReadOnlySpan<int> cells, TPrices prices)
        where TPrices : struct, IStepPrices
    {
        Array.Clear(flow);
        Array.Clear(potential);
        Array.Clear(filled);
        Array.Clear(mustEndFree);
        foreach (var cell in cells)
        {
            mustEndFree[cell] = true;
        }

        var total = 0;
        foreach (var cell in cells)
        {
            if (!board.IsFree(cell))
            {
                var price = board.IsOpen(cell) ? Augment(board, cell, prices) : Impossible;
                if (price == Impossible)
                {
                    return Impossible;
                }

                total += price;
            }
        }

        return total;
    }

    /// <summary>Frees all the cells, which must be distinct, at the least price. If that is impossible, nothing moves.</summary>
    public bool TryClear<TPrices>(Board board, ReadOnlySpan<int> cells, TPrices prices)
        where TPrices : struct, IStepPrices
    {
        if (Price(board, cells, prices) == Impossible)
        {
            return false;
        }

        foreach (var cell in cells)
        {
            if (!board.IsFree(cell))
            {
                TakePathFrom(board.Grid.Directions, cell);
                PushMove.Along(board, CollectionsMarshal.AsSpan(path));
            }
        }

        return true;
    }

    /// <summary>
    /// Sends one more shuttle from the source to the cheapest free cell, undoing earlier choices where that pays.
    /// </summary>
    private int Augment<TPrices>(Board board, int source, TPrices prices)
        where TPrices : struct, IStepPrices
    {
        var directions = board.Grid.Directions;
        Array.Fill(distance, int.MaxValue);
        settled.Clear();
        heap.Clear();
        distance[source] = 0;
        heap.Push(source, 0);
        var (best, landing) = (int.MaxValue, 0);
        while (heap.TryPop(out var cell, out var cost) && cost < best)
        {
            if (cost > distance[cell])
            {
                continue;
            }

            settled.Add(cell);
            if (
                board.IsFree(cell)
                && !mustEndFree[cell]
                && !filled[cell]
                && prices.Landing(cell) is >= 0 and var price
                && cost + price + potential[cell] < best
            )
            {
                (best, landing) = (cost + price + potential[cell], cell);
            }

            for (var d = 0; d < 4; d++)
            {
                var next = cell + directions[d];
                if (!board.IsOpen(next))
                {
                    continue;
                }

                var undoes = flow[(4 * next) + 3 - d] > 0;
                var step = undoes ? -prices.Step(next, cell) : prices.Step(cell, next);
                var reduced = cost + step + potential[cell] - potential[next];
                if ((undoes || step != IStepPrices.Forbidden) && reduced < Math.Min(best, distance[next]))
                {
                    (distance[next], cameBy[next]) = (reduced, (byte)d);
                    heap.Push(next, reduced);
                }
            }
        }

        if (best == int.MaxValue)
        {
            return Impossible;
        }

        var paid = best - potential[source];
        foreach (var cell in settled)
        {
            potential[cell] += distance[cell] - best;
        }

        AddFlow(directions, source, landing);
        return paid;
    }

    private void AddFlow(int[] directions, int source, int landing)
    {
        filled[landing] = true;
        for (var cell = landing; cell != source; cell -= directions[cameBy[cell]])
        {
            int d = cameBy[cell];
            if (flow[(4 * cell) + 3 - d] > 0)
            {
                flow[(4 * cell) + 3 - d]--;
            }
            else
            {
                flow[(4 * (cell - directions[d])) + d]++;
            }
        }
    }

    /// <summary>Takes one shuttle's worth out of the flow, going straight where it can so that the pushes form convoys.</summary>
    private void TakePathFrom(int[] directions, int cell)
    {
        path.Clear();
        path.Add(cell);
        for (var d = 0; !filled[cell]; path.Add(cell))
        {
            while (flow[(4 * cell) + d] == 0)
            {
                d = (d + 1) % 4;
            }

            flow[(4 * cell) + d]--;
            cell += directions[d];
        }

        filled[cell] = false;
    }
}
