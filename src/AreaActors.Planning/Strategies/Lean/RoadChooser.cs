using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// Finds the wanted bag that is cheapest to fetch, and its road. A quick estimate of what each blocker costs ranks all staircases
/// at once; the few best are then priced exactly by the clearing itself, where blockers compete for the free cells.
/// Each instance makes one choice.
/// </summary>
internal sealed class RoadChooser(Board board, SearchScratch scratch, PriceTable prices, LeanWeights weights)
{
    private const int Dear = 200 * PriceTable.Unit;
    private const int BagsPricedExactly = 3;
    private const int PerNewerNeed = 20 * PriceTable.Unit;

    private readonly Grid grid = board.Grid;
    private readonly int[] toFreeCell = scratch.Roads.ToFreeCell;
    private readonly int[] estimate = scratch.Roads.Estimate;
    private readonly int[] nextOnRoad = scratch.Roads.NextOnRoad;
    private readonly CellHeap heap = scratch.Roads.Heap;
    private readonly Road candidate = scratch.Roads.Candidate;
    private readonly List<(int Score, int Cell)> targets = [];
    private readonly List<int> priced = [];
    private int bestScore = int.MaxValue;

    /// <param name="exit">The output's cell.</param>
    /// <param name="steps">Each cell's steps to it.</param>
    /// <param name="toNearest">
    /// Each cell's steps to the nearest output. A bag that is nearer to another is left to that one.
    /// </param>
    /// <param name="demand">What is owed.</param>
    /// <param name="road">Filled in with the choice.</param>
    public bool TryChoose(int exit, int[] steps, int[] toNearest, Demand demand, Road road)
    {
        foreach (var cell in grid.StorageCells)
        {
            if (demand.NeedOf(board[cell]) != Demand.NoNeed && steps[cell] != Board.Unreachable && steps[cell] == toNearest[cell])
            {
                targets.Add((0, cell));
            }
        }

        if (targets.Count == 0)
        {
            return false;
        }

        PriceWaysToFreeCells();
        EstimateRoads(exit, steps, demand);
        for (var i = 0; i < targets.Count; i++)
        {
            targets[i] = (estimate[targets[i].Cell] + Bias(targets[i].Cell, steps, demand), targets[i].Cell);
        }

        targets.Sort();
        for (var i = 0; i < Math.Min(targets.Count, BagsPricedExactly); i++)
        {
            if (weights.Staircases)
            {
                FollowEstimate(targets[i].Cell, exit);
                Consider(steps, demand, road);
            }

            candidate.Descend(grid, steps, targets[i].Cell);
            Consider(steps, demand, road);
        }

        return true;
    }

    private void Consider(int[] steps, Demand demand, Road best)
    {
        candidate.PickRiders(board, demand);
        var name = 0;
        foreach (var cell in candidate.Cells)
        {
            name = (name * 7919) + cell;
        }

        if (priced.Contains(name))
        {
            return;
        }

        priced.Add(name);
        var price = scratch.Clearing.Price(board, candidate.Pin(board), prices);
        candidate.Unpin(board);
        var bias = int.MaxValue;
        foreach (var rider in candidate.Riders)
        {
            bias = Math.Min(bias, Bias(rider, steps, demand));
        }

        var detour = (candidate.Cells.Count - 1 - steps[candidate.Cells[^1]]) * PriceTable.Unit;
        foreach (var cell in candidate.Cells)
        {
            detour += Toll(cell) - (board.IsFree(cell) || candidate.Riders.Contains(cell) ? 0 : prices.Cells[cell].Opening);
        }

        var score = (price == Clearing.Impossible ? Dear * 20 : price) + detour + bias;
        if (score < bestScore)
        {
            bestScore = score;
            best.CopyFrom(candidate);
        }
    }

    /// <summary>An urgent need goes first at any price; an older request unless it is far dearer.</summary>
    private int Bias(int cell, int[] steps, Demand demand)
    {
        var need = demand.NeedOf(board[cell]);
        return need < demand.UrgentCount
            ? (Math.Min(need, 100) - 101) * Dear * 30
            : (Math.Min(need, 100) * PerNewerNeed) + (int)(steps[cell] * weights.FromExit * PriceTable.Unit);
    }

    /// <summary>For driving over a cell. A road keeps to the lanes where it can, but off an input that has a queue.</summary>
    private int Toll(int cell) =>
        grid.IsStorage(cell) ? 3
        : prices.Cells[cell].AlongRow > PriceTable.Unit ? prices.Cells[cell].AlongRow
        : 1;

    private void FollowEstimate(int cell, int exit)
    {
        candidate.Cells.Clear();
        for (; cell != exit; cell = nextOnRoad[cell])
        {
            candidate.Cells.Add(cell);
        }

        candidate.Cells.Add(exit);
        candidate.Cells.Reverse();
    }

    /// <summary>For each cell, the cheapest push from it to a free storage cell.</summary>
    private void PriceWaysToFreeCells()
    {
        Array.Fill(toFreeCell, Dear);
        heap.Clear();
        foreach (var cell in grid.StorageCells)
        {
            if (board.IsFree(cell) && board.IsOpen(cell))
            {
                toFreeCell[cell] = prices.Landing(cell);
                if (
                    !board.IsFree(cell - 1)
                    || !board.IsFree(cell + 1)
                    || !board.IsFree(cell - grid.Stride)
                    || !board.IsFree(cell + grid.Stride)
                )
                {
                    heap.Push(cell, toFreeCell[cell]);
                }
            }
        }

        while (heap.TryPop(out var cell, out var price))
        {
            if (price > toFreeCell[cell])
            {
                continue;
            }

            foreach (var direction in grid.Directions)
            {
                var from = cell + direction;
                if (board.IsOpen(from) && price + prices.Step(from, cell) is var through && through < toFreeCell[from])
                {
                    heap.Push(from, toFreeCell[from] = through);
                }
            }
        }
    }

    /// <summary>
    /// Outward from the exit. A step that gets no nearer costs two, and a blocker half of its cheapest way aside.
    /// </summary>
    private void EstimateRoads(int exit, int[] steps, Demand demand)
    {
        Array.Fill(estimate, int.MaxValue);
        heap.Clear();
        heap.Push(exit, estimate[exit] = 0);
        nextOnRoad[exit] = exit;
        var unseen = targets.Count;
        while (unseen > 0 && heap.TryPop(out var cell, out var price))
        {
            if (price > estimate[cell])
            {
                continue;
            }

            var isWanted = demand.NeedOf(board[cell]) != Demand.NoNeed;
            unseen -= isWanted && targets.Contains((0, cell)) ? 1 : 0;
            foreach (var direction in grid.Directions)
            {
                var from = cell + direction;
                if (!board.IsOpen(from))
                {
                    continue;
                }

                var through =
                    price
                    + (steps[from] < steps[cell] ? 2 * PriceTable.Unit : 0)
                    + Toll(cell)
                    + (board.IsFree(cell) || isWanted ? 0 : WayAside(cell, from) / 2);
                if (through < estimate[from])
                {
                    nextOnRoad[from] = cell;
                    heap.Push(from, estimate[from] = through);
                }
            }
        }
    }

    private int WayAside(int blocker, int behind)
    {
        var cheapest = Dear;
        foreach (var direction in grid.Directions)
        {
            var aside = blocker + direction;
            if (aside != behind && aside != nextOnRoad[blocker] && board.IsOpen(aside))
            {
                cheapest = Math.Min(cheapest, prices.Step(blocker, aside) + toFreeCell[aside]);
            }
        }

        return cheapest;
    }

    public sealed class Tables(int size)
    {
        public int[] ToFreeCell { get; } = new int[size];

        public int[] Estimate { get; } = new int[size];

        public int[] NextOnRoad { get; } = new int[size];

        public CellHeap Heap { get; } = new();

        public Road Candidate { get; } = new();
    }
}
