using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Tests;

public class PushMoveTests
{
    [Fact]
    public void A_push_move_swaps_only_its_ends_and_costs_its_length()
    {
        var pushes = 0;
        SmallFloor
            .Any(20)
            .ForAll(1000, (floor, random) =>
            {
                var board = floor.ToBoard();
                var path = board.RandomPath(random);
                path = path[..(Array.FindLastIndex(path, board.IsFree) + 1)];
                if (path.Length == 0)
                {
                    return;
                }

                var before = board.Shuttles();
                PushMove.Along(board, path);

                pushes++;
                Assert.True(board.IsFree(path[0]));
                Assert.False(board.IsFree(path[^1]));
                Assert.All(path[1..^1], cell => Assert.Equal(before[cell] == Board.NoShuttle, board.IsFree(cell)));
                Assert.All(board.Grid.StorageCells.Except(path), cell => Assert.Equal(before[cell], board[cell]));
                Assert.Equal(path.Length - 1, board.Steps.Count);
            });
        Assert.True(pushes > 500);
    }

    [Fact]
    public void A_push_move_round_one_corner_takes_two_ticks()
    {
        var board = new SmallFloor(4, 3, "oooo" + "oooo" + "ooo.").ToBoard();
        Cell[] path = [new(1, 1), new(2, 1), new(3, 1), new(4, 1), new(4, 2), new(4, 3)];

        PushMove.Along(board, Array.ConvertAll(path, board.Grid.IndexOf));

        Assert.Equal([2, 3], Ticks.Pack(board.Grid, board.Steps).Select(tick => tick.Count));
    }
}
