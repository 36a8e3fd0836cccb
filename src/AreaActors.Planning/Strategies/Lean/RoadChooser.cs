using System.Runtime.CompilerServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// Finds the wanted bag that is cheapest to fetch, and its road. A quick estimate of what each blocker costs ranks all staircases
/// at once; the few best are then priced exactly by the clearing itself, where blockers compete for the free cells.
/// Each instance makes one choice.
/// </summary>
internal sealed class RoadChooser(Board board, SearchScratch scratch, LeanPricing pricing, LeanWeights weights)
{
    private const int Dear = 200 * PriceTable.Unit;

    /// <summary>Keeps the sum over a very long road within an int.</summary>
    private const int DearestRoad = 1000 * Dear;
    private const int Unlisted = -1;
    private const int BagsPricedExactly = 3;
    private const int PerNewerNeed = 20 * PriceTable.Unit;

    private readonly Grid grid = board.Grid;
    private readonly int[] toFreeCell = scratch.Roads.ToFreeCell;
    private readonly int[] estimate = scratch.Roads.Estimate;
    private readonly int[] nextOnRoad = scratch.Roads.NextOnRoad;
    private readonly int[] farthestFirst = scratch.Roads.FarthestFirst;
    private readonly Road candidate = scratch.Roads.Candidate;
    private readonly List<(int Score, int Cell)> targets = [];
    private readonly List<int> priced = [];
    private PriceTable prices;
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
                targets.Add((-steps[cell], cell));
            }
        }

        if (targets.Count == 0)
        {
            return false;
        }

        prices = pricing.PriceMakingWay();
        PriceWaysToFreeCells();
        EstimateRoads(exit, steps, demand);
        for (var i = 0; i < targets.Count; i++)
        {
            targets[i] = (estimate[targets[i].Cell] + Bias(targets[i].Cell, steps, demand), targets[i].Cell);
        }

        targets.Sort();
        for (var i = 0; i < Math.Min(targets.Count, BagsPricedExactly) && targets[i].Score < bestScore; i++)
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
            detour += Toll(cell);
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

    /// <summary>For each cell, a cheap push from it to a free storage cell. One pass each way finds nearly all that a search would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceWaysToFreeCells()
    {
        var (ways, table, stride) = (toFreeCell, prices, grid.Stride);
        Array.Fill(ways, Dear);
        for (var cell = stride; cell < ways.Length - stride; cell++)
        {
            if (board.IsOpen(cell))
            {
                ways[cell] = board.IsFree(cell) && table.Landing(cell) is >= 0 and var landing ? landing : Dear;
                Improve(ways, table, cell, cell - 1);
                Improve(ways, table, cell, cell - stride);
            }
        }

        for (var cell = ways.Length - stride - 1; cell >= stride; cell--)
        {
            if (board.IsOpen(cell))
            {
                Improve(ways, table, cell, cell + 1);
                Improve(ways, table, cell, cell + stride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Improve(int[] ways, in PriceTable table, int cell, int next)
    {
        if (ways[next] < ways[cell])
        {
            ways[cell] = Math.Min(ways[cell], ways[next] + table.Step(cell, next));
        }
    }

    /// <summary>Outward from the exit, over the cells that lie before a wanted bag. A blocker costs half of its cheapest way aside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateRoads(int exit, int[] steps, Demand demand)
    {
        // Going inward from the bags, a cell is listed after every cell that is farther out.
        ReadOnlySpan<int> columnFirst = [-grid.Stride, grid.Stride, -1, 1];
        Array.Fill(estimate, Unlisted);
        targets.Sort();
        var (listed, end, target) = (0, 0, 0);
        for (var distance = steps[targets[0].Cell]; distance > 0; distance--)
        {
            for (; target < targets.Count && steps[targets[target].Cell] == distance; target++)
            {
                List(targets[target].Cell, ref end);
            }

            for (var last = end; listed < last; listed++)
            {
                foreach (var direction in columnFirst)
                {
                    if (steps[farthestFirst[listed] + direction] == distance - 1)
                    {
                        List(farthestFirst[listed] + direction, ref end);
                        if (!weights.Staircases)
                        {
                            break;
                        }
                    }
                }
            }
        }

        (estimate[exit], nextOnRoad[exit]) = (0, exit);
        while (--listed >= 0)
        {
            var cell = farthestFirst[listed];
            foreach (var direction in columnFirst)
            {
                var next = cell + direction;
                if (steps[next] == steps[cell] - 1 && estimate[next] != Unlisted)
                {
                    var isClear = board.IsFree(next) || demand.NeedOf(board[next]) != Demand.NoNeed;
                    var through = Math.Min(estimate[next], DearestRoad) + Toll(next) + (isClear ? 0 : WayAside(next, cell) / 2);
                    (estimate[cell], nextOnRoad[cell]) = through < estimate[cell] ? (through, next) : (estimate[cell], nextOnRoad[cell]);
                }
            }
        }
    }

    private void List(int cell, ref int end)
    {
        if (estimate[cell] == Unlisted)
        {
            (estimate[cell], farthestFirst[end++]) = (int.MaxValue, cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

        public int[] FarthestFirst { get; } = new int[size];

        public Road Candidate { get; } = new();
    }
}
