using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies;

/// <summary>
/// Hütter, "More Shuttles, Less Cost": the free cell with the least label, and output buffers column by column.
/// </summary>
internal sealed class PaperStrategy(AreaPlan plan) : Strategy(plan)
{
    /// <summary>The price of one unit of label. Smaller prices only choose among equal labels.</summary>
    private const int LabelUnit = 5_000;

    private readonly Road candidate = new();
    private readonly (bool Left, int Size)[] lastBranch = new (bool, int)[plan.Shape.Outputs.Count];

    /// <summary>One branch is prepared while the other is unloaded.</summary>
    public override bool NeedsRoad(int output) => Plan.Unloads[output] <= lastBranch[output].Size;

    /// <summary>
    /// For the oldest need, the column with the most of its bags, on the other side from the last if there is one.
    /// </summary>
    public override bool TryChooseRoad(int output, Demand demand, Road road)
    {
        var steps = StepsTo(output, out var toNearest);
        var outputX = Plan.Shape.Outputs[output].Cell.X;
        (int Need, bool SameSide, int FewerRiders, int Length) best = (int.MaxValue, true, 0, 0);
        foreach (var cell in Grid.StorageCells)
        {
            var need = demand.NeedOf(Board[cell]);
            if (need == Demand.NoNeed || need > best.Need || steps[cell] == Board.Unreachable || steps[cell] > toNearest[cell])
            {
                continue;
            }

            candidate.Descend(Grid, steps, cell);
            candidate.PickRiders(Board, demand, need);
            var left = Grid.CellAt(cell).X <= outputX;
            var rank = (need, left == lastBranch[output].Left, -candidate.Riders.Count, candidate.Cells.Count);
            if (rank.CompareTo(best) < 0)
            {
                best = rank;
                road.CopyFrom(candidate);
            }
        }

        if (best.Need == int.MaxValue)
        {
            return false;
        }

        lastBranch[output] = (best.SameSide == lastBranch[output].Left, road.Riders.Count);
        return true;
    }

    public override bool TryClear(ReadOnlySpan<int> cells) => Clearing.TryClear(Board, cells, new ClearingPrices(Grid));

    protected override bool TryFindPush(ReadOnlySpan<Start> starts, int goal, long dueMs, List<int> path) =>
        Search.Find(Board, starts, goal, new LabelPrices(Grid, Depth), path) != PushSearch.NoPath;

    protected override int EntryPrice(int cell, int stepsSoFar) =>
        ((stepsSoFar + Depth[cell]) * LabelUnit) + (Grid.IsStorage(cell) ? 0 : LabelUnit);

    /// <summary>
    /// A label is the steps so far plus the steps to the output, so it grows by two with each step away and not at all
    /// with a step toward. Among equal labels a push runs along a lane column and then along a storage row.
    /// </summary>
    private readonly struct LabelPrices(Grid grid, int[] depth) : IStepPrices
    {
        public int Step(int from, int to) =>
            (depth[to] > depth[from] && !grid.IsWall(to) ? 2 * LabelUnit : 0)
            + ((Math.Abs(to - from) == 1) == grid.IsStorage(to) ? 2 : 3);

        public int Landing(int cell) => grid.IsStorage(cell) ? 0 : IStepPrices.Forbidden;
    }

    /// <summary>Unit cost. Among equally short ways, one that keeps off the lanes holds up fewer bags.</summary>
    private readonly struct ClearingPrices(Grid grid) : IStepPrices
    {
        public int Step(int from, int to) => grid.IsStorage(to) ? 1000 : 1001;

        public int Landing(int cell) => grid.IsStorage(cell) ? 0 : IStepPrices.Forbidden;
    }
}
