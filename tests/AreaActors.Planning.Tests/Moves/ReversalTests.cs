using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Tests;

public class ReversalTests
{
    [Fact]
    public void Reversal_puts_every_shuttle_back() =>
        SmallFloor
            .Any(20)
            .ForAll(1000, (floor, random) =>
            {
                var board = floor.ToBoard();
                var before = board.Shuttles();
                new Clearing(board.Grid.Size).TryClear(
                    board,
                    random.Pick(board.MovableCells(), random.Next(1, 5)),
                    new UnitPrices(board.Grid)
                );
                var steps = board.Steps.Count;

                Reversal.Reverse(board, ..);

                Assert.Equal(before, board.Shuttles());
                Assert.Equal(2 * steps, board.Steps.Count);
            });

    [Fact]
    public void A_clearing_whose_shuttle_has_moved_on_is_not_reversed()
    {
        var board = new SmallFloor(3, 1, "o..").ToBoard();
        var first = board.Grid.StorageCells[0];
        PushMove.Along(board, [first, first + 1, first + 2]);

        Assert.Throws<InvalidOperationException>(() => Reversal.Reverse(board, ..1));
    }
}
