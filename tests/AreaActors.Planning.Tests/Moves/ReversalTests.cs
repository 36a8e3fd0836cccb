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
    public void A_delivery_leaves_one_shuttle_at_its_destination_and_the_others_in_place()
    {
        var pastBlockers = 0;
        SmallFloor
            .Any(20)
            .ForAll(1500, (floor, random) =>
            {
                var board = floor.ToBoard();
                var road = board.RandomPath(random).Take(random.Next(2, 6)).ToArray();
                if (road.Length < 2)
                {
                    return;
                }

                // What the push that frees the destination leaves behind is all that may differ.
                var expected = floor.ToBoard();
                expected.Close(road[0]);
                var possible = new Clearing(board.Grid.Size).TryClear(expected, [road[^1]], new UnitPrices(board.Grid));
                expected.Close(road[^1]);
                possible &= Exhaustive.StepsToClear(expected, road[1..^1]) is not null;
                (expected[road[0]], expected[road[^1]]) = (Board.NoShuttle, expected[road[0]]);

                Assert.Equal(
                    possible,
                    Reversal.TryDeliver(board, new Clearing(board.Grid.Size), road, new UnitPrices(board.Grid))
                );

                Assert.Equal((possible ? expected : floor.ToBoard()).Shuttles(), board.Shuttles());
                Assert.Equal(floor.ToBoard().OpenCells(), board.OpenCells());
                pastBlockers += possible && !road[1..^1].All(board.IsFree) ? 1 : 0;
            });
        Assert.True(pastBlockers > 100);
    }

    [Fact]
    public void A_clearing_whose_shuttle_has_moved_on_is_not_reversed()
    {
        var board = new SmallFloor(3, 1, "o..").ToBoard();
        var first = board.Grid.StorageCells[0];
        PushMove.Along(board, [first, first + 1, first + 2]);

        Assert.Throws<InvalidOperationException>(() => Reversal.Reverse(board, ..1));
    }
}
