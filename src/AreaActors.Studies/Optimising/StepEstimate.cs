using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Optimising;

/// <summary>
/// A guess at a layout's steps for each bag, at a thousandth of the cost of a run. Each input fills the cheapest cells around
/// it with its share of the bags. A cell costs its way in, its way out, and a step for each bag that stands in the way out.
/// It knows nothing of time, so it only proposes.
/// </summary>
/// <param name="days">How full the store gets on each, and by which inputs.</param>
/// <param name="spreadsArrivals">Whether all inputs get an equal share.</param>
internal sealed class StepEstimate(IReadOnlyList<DayLoad> days, bool spreadsArrivals)
{
    public double Of(Layout layout)
    {
        var costs = Enumerable.Range(0, layout.Areas.Count).Select(area => WaysOut(new AreaShape(layout, area))).ToArray();
        var cheapestFirst = layout.Inputs.Select(input => CellsFor(layout, input, costs)).ToArray();
        return days.Sum(day => day.Bags * MeanCost(layout, day, cheapestFirst)) / Math.Max(1, days.Sum(day => day.Bags));
    }

    private static List<(Cell Cell, int Cost)> WaysOut(AreaShape shape)
    {
        var (grid, steps) = (shape.Grid, shape.StepsToOutput);
        var blockers = new int[grid.Size];
        foreach (var cell in Enumerable.Range(0, grid.Size).Where(cell => steps[cell] is > 0 and not Board.Unreachable).OrderBy(cell => steps[cell]))
        {
            blockers[cell] = int.MaxValue;
            foreach (var next in grid.Directions.Select(direction => cell + direction).Where(next => steps[next] < steps[cell]))
            {
                blockers[cell] = Math.Min(blockers[cell], blockers[next] + (grid.IsStorage(next) ? 1 : 0));
            }
        }

        return [.. grid.StorageCells.Select(cell => (grid.CellAt(cell), steps[cell] + blockers[cell]))];
    }

    private static List<(Cell Cell, int Cost)> CellsFor(Layout layout, Port input, List<(Cell Cell, int Cost)>[] waysOut)
    {
        var home = layout.AreaAt(input.Cell.X);
        return
        [
            .. Enumerable.Range(home - 2, 5)
                .Where(area => layout.AreOnOneDeck(home, area))
                .SelectMany(area => waysOut[area])
                .Select(place => (place.Cell, Cost: place.Cost + input.Cell.StepsTo(place.Cell)))
                .OrderBy(place => place.Cost),
        ];
    }

    private double MeanCost(Layout layout, DayLoad day, List<(Cell Cell, int Cost)>[] cheapestFirst)
    {
        var shares = layout.Inputs.Select(input => spreadsArrivals ? 1 : Math.Max(1, day.BagsByInput.GetValueOrDefault(input.Id))).ToArray();
        var turns = new PriorityQueue<int, (double Due, int Input)>(shares.Select((share, input) => (input, (0.5 / share, input))));
        var (taken, next, total) = (new HashSet<Cell>(), new int[shares.Length], 0.0);
        for (var bag = 0; bag < day.Stored && turns.TryDequeue(out var input, out var turn); bag++)
        {
            var cells = cheapestFirst[input];
            while (next[input] < cells.Count && !taken.Add(cells[next[input]].Cell))
            {
                next[input]++;
            }

            // A bag that finds no cell near its input is pushed across many areas.
            total += next[input] < cells.Count ? cells[next[input]].Cost : 2.0 * layout.Width / layout.DeckCount;
            turns.Enqueue(input, (turn.Due + (1.0 / shares[input]), input));
        }

        return total / Math.Max(1, day.Stored);
    }
}

/// <summary>What the estimate needs to know of a day.</summary>
internal sealed record DayLoad(int Bags, int Stored, IReadOnlyDictionary<string, int> BagsByInput)
{
    public static DayLoad Of(Figures figures) =>
        new(figures.BagsIn, figures.PeakStored, figures.Inputs.ToDictionary(input => input.Id, input => input.Bags));
}
