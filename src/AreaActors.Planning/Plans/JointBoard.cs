using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Plans;

/// <summary>One shuttle's step between two cells of the store.</summary>
internal readonly record struct JointMove(Cell From, Cell To);

/// <summary>
/// Several neighbouring areas as one board, for what none of them can plan alone. Both searches are complete: null means that
/// no sequence of moves on these areas does it.
/// </summary>
internal sealed class JointBoard
{
    private readonly IReadOnlyList<AreaShape> areas;
    private readonly Grid grid;
    private readonly Board board;

    /// <param name="areas">Side by side, from the left.</param>
    /// <param name="isOpen">Whether a cell may be entered and left.</param>
    /// <param name="isTaken">Whether a shuttle stands on an open cell.</param>
    public JointBoard(IReadOnlyList<AreaShape> areas, Func<Cell, bool> isOpen, Func<Cell, bool> isTaken)
    {
        this.areas = areas;
        grid = new Grid(areas[0].Grid.FromX, areas[^1].Grid.ToX, areas[0].Grid.Height, cell => !isOpen(cell) ? CellKind.Wall
            : AreaOf(cell).Grid.IsStorage(AreaOf(cell).Grid.IndexOf(cell)) ? CellKind.Storage
            : CellKind.Lane);
        board = new Board(grid);
        foreach (var cell in grid.StorageCells.Concat(grid.LaneCells).Where(cell => isTaken(grid.CellAt(cell))))
        {
            board[cell] = cell;
        }
    }

    public bool IsFree(Cell cell) => board.IsFree(grid.IndexOf(cell));

    /// <summary>The moves that take the nearest of these shuttles that can get there to one of the goals, and where it began.</summary>
    public (Cell Origin, List<JointMove> Moves)? Retrieve(IEnumerable<Cell> bags, IEnumerable<Cell> goals)
    {
        int[] open = [.. goals.Where(grid.Contains).Select(grid.IndexOf).Where(board.IsOpen)];
        var stepsOut = board.StepsFrom(open);
        var origin = bags.Select(grid.IndexOf)
            .Where(cell => stepsOut[cell] != Board.Unreachable && !board.IsFree(cell))
            .OrderBy(cell => stepsOut[cell])
            .FirstOrDefault(cell => EscortMoves.TryRetrieve(board, cell, open, out _));
        return origin > 0 ? (grid.CellAt(origin), TakeMoves()) : null;
    }

    /// <summary>The shortest push from an input, with a bag on it, to a free storage cell of an area that may take one.</summary>
    public List<JointMove>? Store(Cell input, Func<AreaShape, bool> mayTake)
    {
        var (start, path) = (grid.IndexOf(input), new List<int>());
        var prices = new Landings(cell => grid.IsStorage(cell) && mayTake(AreaOf(grid.CellAt(cell))));
        if (
            !board.IsOpen(start)
            || new PushSearch(grid.Size).Find(board, [new Start(start, 0)], PushSearch.AnyLanding, prices, path)
                == PushSearch.NoPath
        )
        {
            return null;
        }

        board[start] = start;
        PushMove.Along(board, [.. path]);
        return TakeMoves();
    }

    private List<JointMove> TakeMoves() =>
        board.Steps.ConvertAll(step => new JointMove(grid.CellAt(step.From), grid.CellAt(step.To)));

    private AreaShape AreaOf(Cell cell) => areas[areas[0].Layout.AreaAt(cell.X) - areas[0].Index];

    private readonly struct Landings(Func<int, bool> mayFill) : IStepPrices
    {
        public int Step(int from, int to) => 1;

        public int Landing(int cell) => mayFill(cell) ? 0 : IStepPrices.Forbidden;
    }
}
