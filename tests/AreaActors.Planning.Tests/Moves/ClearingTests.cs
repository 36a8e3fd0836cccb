using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Tests;

public class ClearingTests
{
    private const int Never = 1_000_000;

    [Fact]
    public void Clearing_costs_what_exhaustive_search_finds() =>
        SmallFloor
            .Any(16)
            .ForAll(1500, (floor, random) =>
            {
                var board = floor.ToBoard();
                var cells = random.Pick(board.Grid.StorageCells, random.Next(1, 6));
                var least = Exhaustive.StepsToClear(board, cells);

                var cleared = new Clearing(board.Grid.Size).TryClear(board, cells, new UnitPrices(board.Grid));

                Assert.Equal(least is not null, cleared);
                Assert.Equal(least ?? 0, board.Steps.Count);
                Assert.Equal(cleared, cells.All(board.IsFree));
            });

    [Fact]
    public void Priced_clearing_costs_what_the_best_matching_does() =>
        SmallFloor
            .Any(20)
            .ForAll(2000, (floor, random) =>
            {
                var board = floor.ToBoard();
                var prices = new RandomPrices(board.Grid, random);
                var clearing = new Clearing(board.Grid.Size);

                // Twice, because an instance reuses its arrays.
                for (var round = 0; round < 2; round++)
                {
                    board.Steps.Clear();
                    var cells = random.Pick(board.OpenCells(), random.Next(1, 6));
                    var landings = board
                        .OpenCells()
                        .Except(cells)
                        .Where(cell => board.IsFree(cell) && prices.Landing(cell) >= 0)
                        .ToArray();
                    var least = BestMatching(
                        [.. cells.Where(cell => !board.IsFree(cell)).Select(cell => PricesFrom(board, prices, cell))],
                        landings,
                        prices
                    );

                    Assert.Equal(least >= Never ? Clearing.Impossible : least, clearing.Price(board, cells, prices));
                    Assert.Equal(least < Never, clearing.TryClear(board, cells, prices));
                    Assert.Equal(least < Never, cells.All(board.IsFree));
                    Assert.DoesNotContain(board.Steps, step => prices.Step(step.From, step.To) == IStepPrices.Forbidden);
                    var paid =
                        board.Steps.Sum(step => prices.Step(step.From, step.To))
                        + landings.Where(cell => !board.IsFree(cell)).Sum(prices.Landing);
                    Assert.Equal(least < Never ? least : 0, paid);
                }
            });

    [Fact]
    public void Unit_prices_drive_over_a_lane_and_do_not_fill_it()
    {
        var board = new Board(new Grid(1, 3, 1, cell => cell.X == 2 ? CellKind.Lane : CellKind.Storage));
        var first = board.Grid.IndexOf(new Cell(1, 1));
        board[first] = 1;

        Assert.True(new Clearing(board.Grid.Size).TryClear(board, [first], new UnitPrices(board.Grid)));
        Assert.Equal(1, board[first + 2]);
    }

    private static int BestMatching(int[][] sources, int[] landings, RandomPrices prices) =>
        sources.Length == 0
            ? 0
            : landings
                .Select(cell =>
                    sources[0][cell]
                    + prices.Landing(cell)
                    + BestMatching(sources[1..], [.. landings.Where(other => other != cell)], prices)
                )
                .Append(Never)
                .Min();

    private static int[] PricesFrom(Board board, RandomPrices prices, int source)
    {
        var costs = Enumerable.Range(0, board.Grid.Size).Select(cell => cell == source ? 0 : Never).ToArray();
        var open = board.OpenCells();
        var steps = open.SelectMany(from => board.Grid.Directions.Select(direction => (From: from, To: from + direction)))
            .Where(step => board.IsOpen(step.To) && prices.Step(step.From, step.To) > 0)
            .ToList();
        for (var round = 0; round < open.Length; round++)
        {
            steps.ForEach(step => costs[step.To] = Math.Min(costs[step.To], costs[step.From] + prices.Step(step.From, step.To)));
        }

        return costs;
    }

    private readonly struct RandomPrices(Grid grid, Random random) : IStepPrices
    {
        private readonly int[] steps = random.GetItems([IStepPrices.Forbidden, 1, 1, 1, 2, 3, 5, 9], 4 * grid.Size);
        private readonly int[] landings = random.GetItems([IStepPrices.Forbidden, 0, 0, 1, 4, 12], grid.Size);

        public int Step(int from, int to) => steps[(4 * from) + Array.IndexOf(grid.Directions, to - from)];

        public int Landing(int cell) => landings[cell];
    }
}
