using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// Stores and fetches by what each step wastes. It sees only the present grid and the due hints. See docs/planning.md.
/// </summary>
internal sealed class LeanStrategy : Strategy
{
    private const int Unit = PriceTable.Unit;

    private readonly LeanWeights weights;
    private readonly LeanPricing pricing;
    private readonly int unloadsAhead;
    private readonly int[] storageAsLaidOut;
    private readonly Dictionary<int, int[]> byLabelFrom = [];

    public LeanStrategy(AreaPlan plan, LeanWeights weights)
        : base(plan)
    {
        (this.weights, pricing) = (weights, new LeanPricing(plan, new LeanTerrain(plan.Shape, Depth), weights));
        storageAsLaidOut = Grid.StorageCells;

        // Planning far ahead keeps a fetch waiting behind what is planned, so there are bounds.
        var pace = new Pace(plan.Shape.Layout);
        RoomsAhead = Math.Clamp(pace.LoadsIn(weights.MovesToMakeRoom), 2, 12);
        LoadsAhead = Math.Clamp(pace.LoadsIn(weights.MovesToFreeInput), 1, RoomsAhead);
        unloadsAhead = Math.Clamp(pace.UnloadsIn(weights.MovesToClearRoad), 2, 24);
    }

    public override int RoomsAhead { get; }

    public override int LoadsAhead { get; }

    public override bool NeedsRoad(int output) => Plan.Unloads[output] < unloadsAhead;

    public override bool TryChooseRoad(int output, Demand demand, Road road)
    {
        var steps = StepsTo(output, out var toNearest);
        var scratch = SearchScratch.For(Grid);
        var roads = new RoadChooser(Board, scratch, pricing, weights);
        return roads.TryChoose(Plan.Shape.OutputCells[output], steps, toNearest, demand, road);
    }

    public override bool TryClear(ReadOnlySpan<int> cells) => Clearing.TryClear(Board, cells, pricing.PriceMakingWay());

    /// <summary>A price and a row: what a bag costs from the border cell in the row of the first output.</summary>
    public override void Quote(Side side, ICollection<int> prices)
    {
        var border = new Cell(side == Side.Left ? Grid.FromX : Grid.ToX, Plan.Shape.Outputs[0].Cell.Y);
        if (PriceFrom(Grid.IndexOf(border)) is { } price)
        {
            prices.Add(price);
            prices.Add(border.Y);
        }
    }

    public override Side ChooseSide(int input, Neighbour left, Neighbour right) => CheapestSide(input, left, right).Side;

    public override void QuoteInputs(Neighbour left, Neighbour right, ICollection<int> prices)
    {
        for (var input = 0; input < Plan.Shape.Inputs.Count; input++)
        {
            prices.Add(CheapestSide(input, left, right).Price is var price and < int.MaxValue ? (int)(100L * price / Unit) : -1);
        }
    }

    private (Side Side, int Price) CheapestSide(int input, Neighbour left, Neighbour right)
    {
        int Across(Neighbour next, int x) =>
            next.Quote is [var price, var y] && weights.BothSides
                ? price + (Plan.Shape.Inputs[input].Cell.StepsTo(new Cell(x, y)) * Unit) + pricing.NextDoor(next.MoreOfFlight)
                : int.MaxValue;

        var (toLeft, toRight) = (Across(left, Grid.FromX - 1), Across(right, Grid.ToX + 1));
        var here = PriceFrom(Plan.Shape.InputCells[input]) ?? int.MaxValue;
        return here <= Math.Min(toLeft, toRight) ? (Side.Here, here)
            : toLeft < toRight ? (Side.Left, toLeft)
            : (Side.Right, toRight);
    }

    protected override bool TryFindPush(ReadOnlySpan<Start> starts, int goal, long dueMs, List<int> path) =>
        Search.Find(Board, starts, goal, pricing.PriceStoring(Search, dueMs), path) != PushSearch.NoPath;

    protected override int EntryPrice(int cell, int stepsSoFar) =>
        ((stepsSoFar + Depth[cell]) * Unit) + (Grid.IsStorage(cell) ? 0 : Unit);

    /// <summary>
    /// The least label of a free cell as seen from a start, plus the price of crowding. Null if the area should get no more.
    /// </summary>
    private int? PriceFrom(int start)
    {
        if (Plan.Space <= 0 || Plan.StepsToOutput.AsSpan().IndexOf(0) < 0)
        {
            return null;
        }

        foreach (var cell in byLabelFrom.TryGetValue(start, out var known) ? known : byLabelFrom[start] = SortByLabel(start))
        {
            if (Board.IsFree(cell) && Board.IsOpen(cell) && Grid.IsStorage(cell))
            {
                return (Label(start, cell) * Unit) + pricing.Crowding;
            }
        }

        return null;
    }

    private int[] SortByLabel(int start) =>
        Plan.Shape.Layout.Tables.Share([.. storageAsLaidOut.OrderBy(cell => Label(start, cell))]);

    private int Label(int start, int cell) => Grid.CellAt(start).StepsTo(Grid.CellAt(cell)) + Depth[cell];
}
