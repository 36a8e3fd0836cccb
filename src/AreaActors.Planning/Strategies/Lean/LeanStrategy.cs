namespace AreaActors.Planning;

internal sealed class LeanStrategy : Strategy
{
    private const int Unit = PriceTable.Unit;

    private readonly LeanTuning tuning;
    private readonly LeanTerrain terrain;
    private readonly DueRanks ranks;
    private readonly PriceTable storing;
    private readonly PriceTable makingWay;
    private readonly RoadChooser roads;
    private readonly int[] cells;
    private readonly int[] aisle;
    private readonly Dictionary<int, (int Cell, int Label)[]> byLabelFrom = [];

    public LeanStrategy(AreaPlan plan, LeanTuning tuning)
        : base(plan)
    {
        this.tuning = tuning;
        terrain = new LeanTerrain(plan.Shape, Depth);
        ranks = new DueRanks(plan);
        (storing, makingWay) = (new PriceTable(Depth), new PriceTable(Depth));
        roads = new RoadChooser(Board, Clearing, makingWay, tuning);
        cells = [.. Grid.StorageCells, .. Grid.LaneCells];
        aisle = new int[Grid.Size];
        foreach (var cell in Grid.LaneCells)
        {
            makingWay.EnterAlongRow[cell] = makingWay.EnterAlongColumn[cell] = (int)(tuning.LaneStep * Unit);
        }

        foreach (var cell in Grid.StorageCells)
        {
            aisle[cell] = (int)(Unit * Math.Max(0, 1 - (terrain.Offset[cell] / tuning.AisleWidth)));
        }
    }

    private double Fill => Math.Clamp(1 - ((double)Plan.Space / Math.Max(1, Plan.Shape.Capacity)), 0, 1);

    public override bool NeedsRoad(int output) => Plan.Unloads[output] < tuning.Ahead;

    public override bool TryChooseRoad(int output, Demand demand, Road road)
    {
        var steps = StepsTo(output, out var toNearest);
        PriceMakingWay();
        return roads.TryChoose(Plan.Shape.OutputCells[output], steps, toNearest, demand, road);
    }

    public override bool TryClear(ReadOnlySpan<int> cells)
    {
        PriceMakingWay();
        return Clearing.TryClear(Board, cells, makingWay);
    }

    public override void Quote(Side side, ICollection<int> prices)
    {
        var x = side == Side.Left ? Grid.FromX : Grid.ToX;
        var y = Plan.Shape.Outputs[0].Cell.Y;
        if (PriceFrom(Grid.IndexOf(new Cell(x, y))) is { } price)
        {
            prices.Add(price);
            prices.Add(y);
        }
    }

    public override Side ChooseSide(int input, long dueMs, IReadOnlyList<int> leftQuote, IReadOnlyList<int> rightQuote)
    {
        var from = Plan.Shape.Inputs[input].Cell;
        int Across(IReadOnlyList<int> quote, int x) => quote.Count < 2 ? int.MaxValue : quote[0] + (from.StepsTo(new Cell(x, quote[1])) * Unit) + (int)(tuning.Cross * Unit);
        var (here, left, right) = (PriceFrom(Plan.Shape.InputCells[input]) ?? int.MaxValue, Across(leftQuote, Grid.FromX - 1), Across(rightQuote, Grid.ToX + 1));
        return here <= Math.Min(left, right) ? Side.Here : left < right ? Side.Left : Side.Right;
    }

    protected override bool TryFindPush(ReadOnlySpan<Start> starts, int goal, long dueMs, List<int> path)
    {
        ranks.Refresh();
        var fill = Fill;
        var tier = tuning.FarOffset + (tuning.FarScale * Math.Pow(ranks.Of(dueMs), tuning.FarPower) * fill * terrain.Tiers);
        foreach (var cell in cells)
        {
            var late = Board.IsFree(cell) ? 0 : (int)(tuning.StoreSorting * Unit * (ranks.OfShuttle(Board[cell]) - 0.5));
            var delay = (int)(tuning.Delay * Math.Max(0, Plan.Forecast.BusyUntilMs(cell) - Plan.NowMs - 3000));
            var isStorage = Grid.IsStorage(cell);
            storing.Away[cell] = Math.Max(1, (2 * Unit) - late);
            storing.Toward[cell] = Math.Max(1, (int)(tuning.StoreToward * Unit) + late);
            storing.EnterAlongRow[cell] = delay + (isStorage ? 0 : 5);
            storing.EnterAlongColumn[cell] = delay + (isStorage ? 5 : 0);
            if (isStorage)
            {
                storing.Land[cell] = (int)((tuning.FarPull * Unit * Math.Max(0, tier - terrain.Tier[cell])) + (tuning.Aisle * aisle[cell] * Math.Max(0, (fill * terrain.Tiers) - (tuning.AisleRows * terrain.Tier[cell]))));
            }
        }

        return Search.Find(Board, starts, goal, storing, path) != PushSearch.NoPath;
    }

    protected override int EntryPrice(int cell, int stepsSoFar) => ((stepsSoFar + Depth[cell]) * Unit) + (Grid.IsStorage(cell) ? 0 : Unit);

    private void PriceMakingWay()
    {
        ranks.Refresh();
        var fill = Fill;
        foreach (var cell in cells)
        {
            var late = Board.IsFree(cell) ? 0 : (int)(tuning.Sorting * Unit * (ranks.OfShuttle(Board[cell]) - 0.5));
            makingWay.Away[cell] = Math.Max(10, (int)((2 - tuning.Toward) * Unit) - late);
            makingWay.Toward[cell] = Math.Max(10, (int)(tuning.Toward * Unit) + late);
            if (Grid.IsStorage(cell))
            {
                makingWay.Land[cell] = (int)(tuning.ClearAisle * aisle[cell] * fill * terrain.Tiers);
            }
        }
    }

    private int? PriceFrom(int start)
    {
        if (Plan.Space <= 0 || Plan.StepsToOutput[start] == Board.Unreachable)
        {
            return null;
        }

        if (!byLabelFrom.TryGetValue(start, out var labels))
        {
            labels = byLabelFrom[start] = [.. Grid.StorageCells.Select(cell => (Cell: cell, Label: Grid.CellAt(start).StepsTo(Grid.CellAt(cell)) + Depth[cell])).OrderBy(entry => entry.Label)];
        }

        foreach (var (cell, label) in labels)
        {
            if (Board.IsFree(cell) && Board.IsOpen(cell) && (tuning.Aisle == 0 || aisle[cell] == 0))
            {
                return (int)((label + (tuning.Fill * Math.Pow(Fill, tuning.FillPower))) * Unit);
            }
        }

        return null;
    }
}
