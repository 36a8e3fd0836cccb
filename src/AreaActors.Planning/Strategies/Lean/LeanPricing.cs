using System.Runtime.CompilerServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// The lean strategy's prices. A step toward the output must be made some day anyway, so it is nearly free, and a step away
/// costs two. <see cref="LeanWeights"/> has the corrections to that.
/// </summary>
internal sealed class LeanPricing(AreaPlan plan, LeanTerrain terrain, LeanWeights weights)
{
    private const int Unit = PriceTable.Unit;

    /// <summary>A queue of this length gets the inputs all the priority that they can have.</summary>
    private const double LongQueue = 6;

    private readonly Board board = plan.Board;
    private readonly Grid grid = plan.Shape.Grid;
    private readonly DueRanks ranks = new(plan, terrain);
    private readonly long harmlessWaitMs = new Pace(plan.Shape.Layout).LoadAndMovesMs(weights.HarmlessMoves);
    private readonly float loadsPerMs = (float)(0.001 / new Pace(plan.Shape.Layout).InputSeconds);

    /// <summary>From 0 to 1.</summary>
    public double Fill => Math.Clamp(1 - ((double)plan.Space / Math.Max(1, plan.Shape.Capacity)), 0, 1);

    /// <summary>What the area adds to its quotes.</summary>
    public int Crowding => Price((weights.Fuller * Fill) + (weights.NearlyFull * Math.Pow(Fill, 5)));

    private double Urgency => Math.Min(1, Math.Max(plan.Queued, weights.UrgencyOfRoom * plan.RoomsAsked) / LongQueue);

    /// <summary>For storing a bag in the next area, which has so many more of its flight.</summary>
    public int NextDoor(int moreOfFlight) => Price(weights.Bunching * Math.Clamp(moreOfFlight, -6, 6));

    /// <summary>For the push that stores a bag with this due time.</summary>
    public StoringPrices PriceStoring(PushSearch search, long dueMs)
    {
        ranks.Refresh();
        return new StoringPrices(board, search, terrain, ranks, Waits(weights.Wait + (weights.UrgentWait * Urgency)))
        {
            NewBag = ranks.Of(dueMs),
            Away = Price(weights.Away),
            Toward = Price(weights.Toward + (weights.TowardWhenFull * Fill)),
            Sorting = Price(weights.Sorting + (weights.SortingWhenFull * Fill)),
            Misplaced = Price(weights.Misplaced + (weights.MisplacedWhenFull * Fill)),
            Pushing = Price(weights.Pushing + (weights.UrgentPushing * Urgency)),
            NearInput = Price(weights.UrgentNearInput * Urgency),
            AcrossGrain = Price(weights.AcrossGrain),
        };
    }

    /// <summary>For the blockers of a road. The fuller the area, the more a free cell near the output is worth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PriceTable PriceMakingWay()
    {
        var makingWay = NewTable();
        var toward = Price(weights.WayToward + (weights.WayTowardWhenFull * Fill));
        var (descent, descentSorting, overLane) = (Price(weights.Descent), Price(weights.DescentSorting), Price(weights.WayOverLane));
        var waits = Waits(weights.WayWait);
        foreach (var cell in terrain.Cells)
        {
            var (shuttle, isStorage) = (board[cell], grid.IsStorage(cell));
            makingWay.Cells[cell] = new CellPrices
            {
                Away = (2 * Unit) - toward,
                Toward = toward,
                Descent = descent + (shuttle == Board.NoShuttle ? 0 : (int)(descentSorting * ranks.OfShuttle(shuttle).Lateness)),
                AlongRow = isStorage ? 0 : overLane,
                AlongColumn = isStorage ? 0 : overLane,
                Wait = waits.At(cell),
                Land = isStorage ? 0 : IStepPrices.Forbidden,
            };
        }

        foreach (var input in plan.Shape.InputCells)
        {
            makingWay.Cells[input].AlongRow = makingWay.Cells[input].AlongColumn = Price(weights.WayOverInput * Urgency);
        }

        return makingWay;
    }

    private static int Price(double steps) => (int)(steps * Unit);

    /// <summary>
    /// Reuses the previous table's memory, so that table is void. Prices only the doors; the caller prices the other cells.
    /// </summary>
    private PriceTable NewTable()
    {
        ranks.Refresh();
        var cells = SearchScratch.For(grid).Prices;
        for (var row = 0; row < grid.Size; row += grid.Stride)
        {
            cells[row] = cells[row + grid.Stride - 1] = new CellPrices { Land = IStepPrices.Forbidden };
        }

        return new PriceTable(terrain, cells);
    }

    private WaitPrices Waits(double perLoad) => new(plan.Forecast, plan.NowMs + harmlessWaitMs, loadsPerMs, Price(perLoad));
}
