using AreaActors.Planning.Escorts;
using AreaActors.Planning.Puzzles;
using CsCheck;

namespace AreaActors.Planning.Tests;

public class PuzzleRetrievalTests
{
    [Fact]
    public void One_free_cell_at_the_corner_output_takes_the_steps_of_Gue_and_Kim()
    {
        var corner = new Cell(1, 1);
        var targets = Enumerable.Range(1, 80).Select(index => new Cell((index % 9) + 1, (index / 9) + 1));
        foreach (
            var (target, side) in targets
                .Select(cell => (cell, 9))
                .Concat([(new Cell(20, 20), 20), (new Cell(20, 1), 20), (new Cell(7, 20), 20)])
        )
        {
            char MarkOf(Cell cell) =>
                cell == target ? 'T'
                : cell == corner ? '.'
                : 'o';
            var rows = Enumerable
                .Range(1, side)
                .Reverse()
                .Select(y => string.Concat(Enumerable.Range(1, side).Select(x => MarkOf(new Cell(x, y)))));
            var (i, j) = target;

            var plan = Puzzle.Parse(string.Join('\n', rows)).RetrieveAndCheck(corner);

            Assert.Equal(i == j ? (8 * i) - 11 : (6 * Math.Max(i, j)) + (2 * Math.Min(i, j)) - 13, plan.Steps);
            Assert.True(plan.IsOptimal);
        }
    }

    [Fact]
    public void One_target_with_one_or_two_free_cells_takes_the_fewest_steps() =>
        Gen.Select(Gen.Int[4, 7], Gen.Int[2, 5], Gen.Int[1, 2], Gen.Int[0, 5])
            .ForAll(700, (shape, random) =>
            {
                var (width, height, free, walls) = shape;
                var plan = CompareWithExhaustiveSearch(
                    PuzzleRules.RandomPuzzle(random, width, height, targets: 1, free, walls),
                    random
                );
                Assert.True(plan?.IsOptimal ?? true);
            });

    [Fact]
    public void Several_targets_are_retrieved_whenever_possible_and_the_lower_bound_holds() =>
        Gen.Select(Gen.Int[2, 3], Gen.Int[1, 3], Gen.Int[0, 4], Gen.Int[0, 3])
            .ForAll(1000, (shape, random) =>
            {
                var (height, targets, free, walls) = shape;
                CompareWithExhaustiveSearch(PuzzleRules.RandomPuzzle(random, 12 / height, height, targets, free, walls), random);
            });

    [Fact]
    public void Two_free_cells_on_twenty_by_twenty_are_solved_exactly()
    {
        var full = Enumerable.Repeat(new string('o', 20), 18);
        Puzzle With(string bottom) => Puzzle.Parse(string.Join('\n', ["T".PadLeft(20, 'o'), .. full, bottom.PadRight(20, 'o')]));

        var plan = With("..").RetrieveAndCheck(new Cell(1, 1));

        Assert.True(plan.IsOptimal);
        Assert.InRange(plan.Steps, 3 * 38, (8 * 20) - 11);
    }

    [Theory]
    [InlineData(20, 10, 4, 24, 0)]
    [InlineData(20, 10, 20, 1, 0)]
    [InlineData(20, 10, 200, 0, 0)]
    [InlineData(20, 10, 20, 40, 20)]
    [InlineData(40, 40, 1, 1, 0)]
    public void Larger_tasks_get_a_legal_plan_and_always_the_same(int width, int height, int targets, int free, int walls)
    {
        var puzzle = PuzzleRules.RandomPuzzle(new Random(1), width, height, targets, free, walls);
        var outputs = Array.ConvertAll([puzzle.Grid.StorageCells[2], puzzle.Grid.StorageCells[11]], puzzle.Grid.CellAt);

        Assert.Equal(puzzle.RetrieveAndCheck(outputs).Ticks, puzzle.Retrieve(outputs.Reverse()).Ticks);
    }

    [Fact]
    public void The_search_needs_clearly_fewer_steps_than_escorts_alone()
    {
        var (random, output, searched, escorted) = (new Random(2), new Cell(11, 1), 0, 0);
        for (var i = 0; i < 10; i++)
        {
            var puzzle = PuzzleRules.RandomPuzzle(random, 20, 10, targets: 1, free: 24);
            var (board, goal) = (puzzle.NewBoard(), puzzle.Grid.IndexOf(output));
            EscortMoves.TryRetrieve(board, new RetrievalTask(puzzle, [goal]).Targets[0], [goal], out _);
            escorted += board.Steps.Count;
            searched += puzzle.RetrieveAndCheck(output).Steps;
        }

        Assert.True(searched < 0.95 * escorted, $"{searched} against {escorted}");
    }

    [Fact]
    public void A_target_that_leaves_frees_its_cell_a_tick_later()
    {
        var plan = Puzzle.Parse("TTo").RetrieveAndCheck(new Cell(1, 1));

        Assert.Equal([0, 1], plan.Ticks.Select(tick => tick.Count));
    }

    [Theory]
    [InlineData(".#T.", "Walls cut the target on (3,1) off")]
    [InlineData("oT\noo", "No free cell can reach the target on (2,2)")]
    [InlineData(".o.T", "too narrow for the target on (4,1)")]
    [InlineData(".ToT", "too narrow for the target on (4,1)")]
    public void An_impossible_retrieval_says_why(string picture, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<NoSolutionException>(() => Puzzle.Parse(picture).Retrieve([new Cell(1, 1)])).Message
        );

    [Fact]
    public void A_cancelled_search_stops() =>
        Assert.Throws<OperationCanceledException>(() =>
            Puzzle.Parse(".T").Retrieve([new Cell(1, 1)], new CancellationToken(canceled: true))
        );

    private static PuzzlePlan? CompareWithExhaustiveSearch(Puzzle puzzle, Random random)
    {
        var grid = puzzle.Grid;
        var outputs = random.Pick(grid.StorageCells, random.Next(1, 3));
        var targets = Array.FindAll(grid.StorageCells, cell => puzzle.MarkAt(grid.CellAt(cell)) == 'T');
        if (Exhaustive.StepsToRetrieveAll(puzzle.NewBoard(), targets, outputs) is not { } least)
        {
            Assert.Throws<NoSolutionException>(() => puzzle.Retrieve(outputs.Select(grid.CellAt)));
            return null;
        }

        var plan = puzzle.RetrieveAndCheck(Array.ConvertAll(outputs, grid.CellAt));
        Assert.InRange(least, plan.LowerBound, plan.Steps);
        Assert.InRange(RetrievalBound.Of(new RetrievalTask(puzzle, outputs)), 0, least);
        return plan;
    }
}
