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
    private readonly DueRanks ranks = new(plan, weights);
    private readonly long harmlessWaitMs = new Pace(plan.Shape.Layout).LoadAndMovesMs(weights.HarmlessMoves);
    private readonly float loadsPerMs = (float)(0.001 / new Pace(plan.Shape.Layout).InputSeconds);
    private Demand? demand;

    /// <summary>From 0 to 1.</summary>
    public double Fill => Math.Clamp(1 - ((double)plan.Space / Math.Max(1, plan.Shape.Capacity)), 0, 1);

    /// <summary>What the area adds to its quotes.</summary>
    public int Crowding => Price((weights.Fuller * Fill) + (weights.NearlyFull * Math.Pow(Fill, 5)));

    private double Urgency => Math.Min(1, Math.Max(plan.Queued, weights.UrgencyOfRoom * plan.RoomsAsked) / LongQueue);

    /// <summary>For storing a bag in the next area, which has so many more of its flight.</summary>
    public int NextDoor(int moreOfFlight) => Price(weights.Crossing + (weights.Bunching * Math.Clamp(moreOfFlight, -6, 6)));

    /// <summary>For the push that stores a bag with this due time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PriceTable PriceStoring(long dueMs)
    {
        var (storing, claims) = NewTable();
        var filledTiers = Fill * terrain.Tiers;
        var fittingTier = dueMs == AreaPlan.NoDue ? 0 : 0.9 * Math.Pow(ranks.Of(dueMs), 1.8) * filledTiers;
        var toward = Price(weights.Toward + (weights.TowardWhenFull * Fill));
        var sorting = Price(weights.Sorting + (weights.SortingWhenFull * Fill));
        var newcomer = new DueRank((float)weights.Newcomer * ranks.RankOf(dueMs).Lateness, 0);
        var (tooNear, blocking, acrossGrain) = (Price(weights.FarRows), Price(weights.Blocking), Price(weights.AcrossGrain));
        var (wait, harmlessUntilMs) = (Price(weights.Wait + (weights.UrgentWait * Urgency)), plan.NowMs + harmlessWaitMs);
        var pushing = Price(weights.Pushing + (weights.UrgentPushing * Urgency));
        var nearInput = Price(weights.UrgentNearInput * Urgency);
        foreach (var cell in terrain.Cells)
        {
            var (shuttle, isStorage) = (board[cell], grid.IsStorage(cell));
            var rank = shuttle == Board.NoShuttle ? newcomer : ranks.OfShuttle(shuttle);
            var (pushed, near) = shuttle == Board.NoShuttle ? (0, 0) : (pushing, nearInput * Math.Max(0, NearInput - terrain.FromInput(cell)));
            var (late, needed) = ((int)(sorting * rank.Lateness), PassOn(claims, cell, rank.Claim));
            storing.Cells[cell] = new CellPrices
            {
                Away = (2 * Unit) - late + pushed,
                Toward = toward + late + pushed,
                AlongRow = isStorage ? near : acrossGrain,
                AlongColumn = isStorage ? acrossGrain + near : 0,
                Wait = Wait(cell, harmlessUntilMs, wait),
                Land = isStorage ? (int)(blocking * needed) + (int)(tooNear * Math.Max(0, fittingTier - terrain.Tier[cell])) : IStepPrices.Forbidden,
            };
        }

        return storing;
    }

    /// <summary>For the blockers of a road. The fuller the area, the more a free cell near the output is worth.</summary>
    /// <param name="owed">What is asked for. Null keeps what was last given.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PriceTable PriceMakingWay(Demand? owed)
    {
        demand = owed ?? demand;
        var (makingWay, claims) = NewTable();
        var toward = Price(weights.WayToward + (weights.WayTowardWhenFull * Fill));
        var (descent, descentSorting, sorting) = (Price(weights.Descent), Price(weights.DescentSorting), Price(weights.WaySorting));
        var (blocking, opening, overLane) = (Price(weights.WayBlocking), Price(weights.Opening), Price(weights.WayOverLane));
        var (wait, harmlessUntilMs) = (Price(weights.WayWait), plan.NowMs + harmlessWaitMs);
        var wanted = new DueRank((float)weights.WayWanted, (float)weights.WayBlockingWanted);
        foreach (var cell in terrain.Cells)
        {
            var (shuttle, isStorage) = (board[cell], grid.IsStorage(cell));
            var rank = shuttle == Board.NoShuttle ? default : ranks.OfShuttle(shuttle);
            if (shuttle != Board.NoShuttle && demand is not null && demand.NeedOf(shuttle) != Demand.NoNeed)
            {
                rank = new DueRank(rank.Lateness - wanted.Lateness, rank.Claim + wanted.Claim);
            }

            var (late, needed) = ((int)(sorting * rank.Lateness), PassOn(claims, cell, rank.Claim));
            makingWay.Cells[cell] = new CellPrices
            {
                Away = (2 * Unit) - toward - late,
                Toward = toward + late,
                Descent = descent + (int)(descentSorting * rank.Lateness),
                AlongRow = isStorage ? 0 : overLane,
                AlongColumn = isStorage ? 0 : overLane,
                Wait = Wait(cell, harmlessUntilMs, wait),
                Land = isStorage ? (int)(blocking * needed) : IStepPrices.Forbidden,
                Opening = (int)(opening * needed),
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
    private (PriceTable Table, float[] Claims) NewTable()
    {
        ranks.Refresh();
        var scratch = SearchScratch.For(grid);
        var cells = scratch.Prices;
        for (var row = 0; row < grid.Size; row += grid.Stride)
        {
            cells[row] = cells[row + grid.Stride - 1] = new CellPrices { Land = IStepPrices.Forbidden };
        }

        Array.Clear(scratch.Claims);
        return (new PriceTable(terrain, cells), scratch.Claims);
    }

    /// <summary>
    /// Hands the claims on a cell, with that of its own bag, to the next cell on the way out. So far cells must come first.
    /// </summary>
    /// <returns>How much the bags behind the cell need it, from 0 to 1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float PassOn(float[] claims, int cell, float own)
    {
        var behind = claims[cell];
        claims[terrain.Onward[cell]] += behind + own;
        return behind / (1 + behind);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Wait(int cell, long harmlessUntilMs, int perLoad) =>
        plan.Forecast.BusyUntilMs(cell) - harmlessUntilMs is > 0 and var ms ? (int)(perLoad * Math.Min(ms * loadsPerMs, LongestWait)) : 0;
}
