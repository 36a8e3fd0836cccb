using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Tests;

public class EscortsTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_target_is_retrieved_exactly_when_exhaustive_search_can(bool inMazes)
    {
        var (found, refused) = (0, 0);
        (inMazes ? SmallFloor.Maze(14) : SmallFloor.Any(16)).ForAll(2500, (floor, random) =>
        {
            var board = floor.ToBoard();
            var target = random.Pick(board.MovableCells(), 1)[0];
            var goals = random.Pick(board.Grid.StorageCells, random.Next(1, 3));
            var (before, least) = (board.Shuttles(), Exhaustive.StepsToRetrieve(board, target, goals));

            var isFound = EscortMoves.TryRetrieve(board, target, goals, out var reached);

            Assert.Equal(least is not null, isFound);
            if (least is null)
            {
                refused++;
                Assert.Equal(before, board.Shuttles());
                Assert.Empty(board.Steps);
            }
            else
            {
                found++;
                Assert.Contains(reached, goals);
                Assert.Equal(before[target], board[reached]);
            }
        });
        Assert.True(found > 500 && refused > 500, $"{found} found, {refused} refused");
    }

    [Fact]
    public void Only_the_target_enters_the_rim_and_only_with_its_last_step() =>
        SmallFloor
            .Any(12)
            .ForAll(800, (floor, random) =>
            {
                var board = floor.ToBoard();
                var target = random.Pick(board.MovableCells(), 1)[0];
                var rim = Enumerable
                    .Range(1, floor.Height)
                    .Select(y => board.Grid.IndexOf(new Cell(floor.Width + 1, y)))
                    .ToArray();
                var goals = random.Pick(rim, 2);
                var least = Exhaustive.StepsToRetrieve(board, target, [.. goals.Select(goal => goal - 1)]);
                Array.ForEach(rim, board.Reopen);

                var isFound = EscortMoves.TryRetrieve(board, target, goals, out var reached);

                Assert.Equal(least is not null, isFound);
                Assert.All(rim, cell => Assert.True(board.IsOpen(cell)));
                Assert.Equal(
                    least is null ? [] : [new Transition(target, reached - 1, reached)],
                    board.Steps.Where(step => rim.Contains(step.To))
                );
            });

    [Fact]
    public void A_target_backs_into_a_side_way_to_let_free_cells_past()
    {
        var board = new SmallFloor(6, 2, "ooo..." + "###.##").ToBoard();
        var (target, goal) = (board.Grid.IndexOf(new Cell(3, 1)), board.Grid.IndexOf(new Cell(2, 1)));

        Assert.True(EscortMoves.TryRetrieve(board, target, [goal], out _));
        Assert.Equal(target, board[goal]);
    }

    [Fact]
    public void On_an_empty_floor_the_target_takes_a_shortest_way()
    {
        var board = new Board(new Grid(33, 64, 14, _ => CellKind.Storage));
        var target = board.Grid.IndexOf(new Cell(60, 14));
        board[target] = 7;

        EscortMoves.TryRetrieve(board, target, [board.Grid.IndexOf(new Cell(40, 1))], out _);

        Assert.Equal(33, board.Steps.Count);
    }
}
