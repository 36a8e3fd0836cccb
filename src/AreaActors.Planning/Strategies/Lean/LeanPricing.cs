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

    /// <summary>Within so many steps of an input, bags that wait for a push soon back up onto it.</summary>
    private const int NearInput = 7;

    /// <summary>A longer wait costs no more, in loads.</summary>
    private const float LongestWait = 24;

    private readonly Board board = plan.Board;
    private readonly Grid grid = plan.Shape.Grid;
    private readonly DueRanks ranks = new(plan);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PriceTable PriceStoring(long dueMs)
    {
        var storing = NewTable();
        var toward = Price(weights.Toward + (weights.TowardWhenFull * Fill));
        var sorting = Price(weights.Sorting + (weights.SortingWhenFull * Fill));
        var (newcomer, tooNear, acrossGrain) = (ranks.LatenessOf(dueMs), Price(weights.FarRows), Price(weights.AcrossGrain));
        var fittingTier = dueMs == AreaPlan.NoDue ? 0 : 0.9 * Math.Pow(newcomer + 0.5, 1.8) * Fill * terrain.Tiers;
        var (wait, harmlessUntilMs) = (Price(weights.Wait + (weights.UrgentWait * Urgency)), plan.NowMs + harmlessWaitMs);
        var pushing = Price(weights.Pushing + (weights.UrgentPushing * Urgency));
        var nearInput = Price(weights.UrgentNearInput * Urgency);
        foreach (var cell in terrain.Cells)
        {
            var (shuttle, isStorage) = (board[cell], grid.IsStorage(cell));
            var late = shuttle == Board.NoShuttle ? 0 : (int)(sorting * ranks.LatenessOfShuttle(shuttle));
            var (pushed, near) = shuttle == Board.NoShuttle ? (0, 0) : (pushing, nearInput * Math.Max(0, NearInput - terrain.FromInput(cell)));
            storing.Cells[cell] = new CellPrices
            {
                Away = (2 * Unit) - late + pushed,
                Toward = toward + late + pushed,
                AlongRow = isStorage ? near : acrossGrain,
                AlongColumn = isStorage ? acrossGrain + near : 0,
                Wait = Wait(cell, harmlessUntilMs, wait),
                Land = isStorage ? (int)(tooNear * Math.Max(0, fittingTier - terrain.Tier[cell])) : IStepPrices.Forbidden,
            };
        }

        return storing;
    }

    /// <summary>For the blockers of a road. The fuller the area, the more a free cell near the output is worth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PriceTable PriceMakingWay()
    {
        var makingWay = NewTable();
        var toward = Price(weights.WayToward + (weights.WayTowardWhenFull * Fill));
        var (descent, descentSorting, overLane) = (Price(weights.Descent), Price(weights.DescentSorting), Price(weights.WayOverLane));
        var (wait, harmlessUntilMs) = (Price(weights.WayWait), plan.NowMs + harmlessWaitMs);
        foreach (var cell in terrain.Cells)
        {
            var (shuttle, isStorage) = (board[cell], grid.IsStorage(cell));
            makingWay.Cells[cell] = new CellPrices
            {
                Away = (2 * Unit) - toward,
                Toward = toward,
                Descent = descent + (shuttle == Board.NoShuttle ? 0 : (int)(descentSorting * ranks.LatenessOfShuttle(shuttle))),
                AlongRow = isStorage ? 0 : overLane,
                AlongColumn = isStorage ? 0 : overLane,
                Wait = Wait(cell, harmlessUntilMs, wait),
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wait(int cell, long harmlessUntilMs, int perLoad) =>
        plan.Forecast.BusyUntilMs(cell) - harmlessUntilMs is > 0 and var ms ? (int)(perLoad * Math.Min(ms * loadsPerMs, LongestWait)) : 0;
}
