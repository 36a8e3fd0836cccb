using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// The lean strategy's prices. A step toward the output must be made some day anyway, so it is nearly free, and a step away
/// costs two. The weights are in steps. They were tuned on generated days.
/// </summary>
internal sealed class LeanPricing(AreaPlan plan, LeanTerrain terrain, LeanIdeas ideas, LeanWeights weights)
{
    private const int Unit = PriceTable.Unit;

    /// <summary>A queue of this length gets the inputs all the priority that they can have.</summary>
    private const double LongQueue = 6;

    /// <summary>Within so many steps of an input, bags that wait for a push soon back up onto it.</summary>
    private const int NearInput = 7;

    /// <summary>Only breaks ties: a push runs along a lane column and then along a storage row.</summary>
    private const int Awkward = 5;

    private readonly Board board = plan.Board;
    private readonly Grid grid = plan.Shape.Grid;
    private readonly DueRanks ranks = new(plan);

    /// <summary>From 0 to 1.</summary>
    public double Fill => Math.Clamp(1 - ((double)plan.Space / Math.Max(1, plan.Shape.Capacity)), 0, 1);

    /// <summary>
    /// What the area adds to its quotes. It is steep near full, where a push across borders would hold an input up.
    /// </summary>
    public int Crowding => Price(LeanIdeas.EvenFill, (7 * Fill) + (weights.NearlyFull * Math.Pow(Fill, 5)));

    private double Urgency => Math.Min(1, Math.Max(plan.Queued, weights.UrgencyOfRoom * plan.RoomsAsked) / LongQueue);

    /// <summary>
    /// For storing a bag where there are more of its flight, whose requests will then wait for that one output.
    /// </summary>
    public int Bunching(int moreOfFlight) => Price(LeanIdeas.SpreadFlights, 0.4 * Math.Clamp(moreOfFlight, -6, 6));

    /// <summary>For the push that stores a bag with this due time.</summary>
    public PriceTable PriceStoring(long dueMs)
    {
        var storing = NewTable();
        var filledTiers = Fill * terrain.Tiers;
        var fittingTier = dueMs == AreaPlan.NoDue ? 0 : 0.9 * Math.Pow(ranks.Of(dueMs), 1.8) * filledTiers;
        var (toward, sorting) = (Price(0.2 + (0.1 * Fill)), Price(LeanIdeas.SortByDue, weights.Sorting * (1 + (0.9 * Fill))));
        var tooNear = Price(LeanIdeas.FarRows, 1.5);
        var waitPerSecond = Price(LeanIdeas.AvoidWaits, 0.06 + (weights.UrgentWait * Urgency));
        var (pushing, nearInput) = (
            Price(weights.Pushing + (weights.UrgentPushing * Urgency)),
            Price(weights.UrgentNearInput * Urgency)
        );
        foreach (var cell in terrain.Cells)
        {
            var (late, isStorage) = (Lateness(cell, sorting), grid.IsStorage(cell));
            var (pushed, near) = board.IsFree(cell)
                ? (0, 0)
                : (pushing, nearInput * Math.Max(0, NearInput - terrain.FromInput(cell)));
            storing.Cells[cell] = new CellPrices
            {
                Away = (2 * Unit) - late + pushed,
                Toward = toward + late + pushed,
                AlongRow = isStorage ? near : Awkward,
                AlongColumn = isStorage ? Awkward + near : 0,
                Wait = Wait(cell, waitPerSecond),
                Land = isStorage ? (int)(tooNear * Math.Max(0, fittingTier - terrain.Tier[cell])) : IStepPrices.Forbidden,
            };
        }

        return storing;
    }

    /// <summary>For the blockers of a road. The fuller the area, the more a free cell near the output is worth.</summary>
    public PriceTable PriceMakingWay()
    {
        var makingWay = NewTable();
        var toward = ideas.HasFlag(LeanIdeas.PriceWaste) ? Price(0.1 + (0.6 * Fill)) : Unit;
        var (descent, sorting) = (Price(LeanIdeas.PriceWaste, 0.35), Price(LeanIdeas.SortByDue, 0.5));
        var waitPerSecond = Price(LeanIdeas.AvoidWaits, 0.08);
        foreach (var cell in terrain.Cells)
        {
            var lane = grid.IsStorage(cell) ? 0 : Price(0.15);
            makingWay.Cells[cell] = new CellPrices
            {
                Away = (2 * Unit) - toward,
                Toward = toward,
                Descent = descent + Lateness(cell, sorting),
                AlongRow = lane,
                AlongColumn = lane,
                Wait = Wait(cell, waitPerSecond),
                Land = grid.IsStorage(cell) ? 0 : IStepPrices.Forbidden,
            };
        }

        foreach (var input in plan.Shape.InputCells)
        {
            makingWay.Cells[input].AlongRow = makingWay.Cells[input].AlongColumn = Price(LeanIdeas.AvoidWaits, 20 * Urgency);
        }

        return makingWay;
    }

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

    private static int Price(double steps) => (int)(steps * Unit);

    private int Price(LeanIdeas idea, double steps) => ideas.HasFlag(idea) ? Price(steps) : 0;

    /// <summary>From minus half the weight for the bag that is due first, to plus half for the last.</summary>
    private int Lateness(int cell, int weight) => board.IsFree(cell) ? 0 : (int)(weight * (ranks.OfShuttle(board[cell]) - 0.5));

    private int Wait(int cell, int perSecond) =>
        plan.Forecast.AllDoneMs <= plan.NowMs + weights.HarmlessWaitMs
            ? 0
            : (int)(
                perSecond * Math.Clamp(plan.Forecast.BusyUntilMs(cell) - plan.NowMs - weights.HarmlessWaitMs, 0, 120_000) / 1000
            );
}
