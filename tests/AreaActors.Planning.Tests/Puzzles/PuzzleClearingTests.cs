using CsCheck;

namespace AreaActors.Planning.Tests;

public class PuzzleClearingTests
{
    [Fact]
    public void The_ticks_of_a_clearing_and_of_its_reversal_are_legal() =>
        Gen.Int[1, 20]
            .ForAll(200, (count, random) =>
            {
                var puzzle = PuzzleRules.RandomPuzzle(random, 12, 8, targets: 3, free: 20);
                var cells = Array.ConvertAll(random.Pick(puzzle.Grid.StorageCells, count), puzzle.Grid.CellAt);
                var shuttles = PuzzleRules.ShuttlesOf(puzzle);

                var plan = puzzle.Clear(cells);

                PuzzleRules.Play(puzzle, shuttles, plan, []);
                Assert.DoesNotContain(cells, shuttles.ContainsKey);
                PuzzleRules.Play(puzzle, shuttles, plan.Restore!, []);
                Assert.All(shuttles, shuttle => Assert.Equal(shuttle.Value.Start, shuttle.Key));
            });

    [Fact]
    public void A_cell_named_twice_is_cleared_once() =>
        Assert.Equal(2, Puzzle.Parse("oo.").Clear([new Cell(1, 1), new Cell(1, 1)]).Steps);

    [Theory]
    [InlineData("oo.o", "2 cells must end free, but the grid has only 1 free.")]
    [InlineData("o.#o#..", "1 cell must end free, but the walled-off part around (4,1) has no free cell.")]
    public void An_impossible_clearing_says_why(string picture, string reason) =>
        Assert.Equal(
            reason,
            Assert.Throws<NoSolutionException>(() => Puzzle.Parse(picture).Clear([new Cell(1, 1), new Cell(4, 1)])).Message
        );
}
