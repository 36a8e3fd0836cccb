using AreaActors.Planning.Grids;
using AreaActors.Planning.Puzzles;
using AreaActors.Planning.Text;

namespace AreaActors.Planning;

/// <summary>
/// A hand-drawn grid, top row first: <c>.</c> is free, <c>o</c> a shuttle, <c>T</c> a shuttle to retrieve, and <c>#</c> a cell
/// that nothing may enter or leave. It never changes, so threads may share it, and the same task always gives the same plan.
/// </summary>
public sealed class Puzzle
{
    internal const char Free = '.';
    internal const char Shuttle = 'o';
    internal const char Target = 'T';
    internal const char Wall = '#';

    private readonly string source;
    private readonly List<string> rows;

    private Puzzle(string source, List<string> rows)
    {
        (this.source, this.rows) = (source, rows);
        Grid = new Grid(1, Width, Height, cell => MarkAt(cell) == Wall ? CellKind.Wall : CellKind.Storage);
    }

    /// <summary>The number of columns.</summary>
    public int Width => rows[0].Length;

    /// <summary>The number of rows.</summary>
    public int Height => rows.Count;

    internal Grid Grid { get; }

    /// <summary>Reads a picture. Blank lines, and white space around a row, are ignored.</summary>
    /// <param name="picture">One line for each row.</param>
    /// <exception cref="BadInputException">The picture has a mistake, or is too large.</exception>
    public static Puzzle Parse(string picture)
    {
        ArgumentNullException.ThrowIfNull(picture);
        return new Puzzle("picture", PictureReader.RowsOf(picture, "picture"));
    }

    /// <summary>Reads a picture from a file in UTF-8, or in what its byte-order mark says.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="BadInputException">The file cannot be read, has a mistake, or is too large.</exception>
    public static Puzzle Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new Puzzle(path, PictureReader.RowsOf(TextFile.ReadText(path, PictureReader.MostMegabytes), path));
    }

    /// <summary>
    /// Plans to bring every target to an output, where it stands for a tick and is then gone. A plan is found whenever one
    /// exists. It has the fewest steps for one target with one or two free cells among at most 900 open ones.
    /// </summary>
    /// <param name="outputs">One cell or more, any of which may take any target.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="BadInputException">There is no target or no output, or an output is a wall or off the grid.</exception>
    /// <exception cref="NoSolutionException">Some target cannot be retrieved.</exception>
    public PuzzlePlan Retrieve(IEnumerable<Cell> outputs, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(outputs);
        var cells = IndexesOf(outputs, "output");
        if (!rows.Exists(row => row.Contains(Target)))
        {
            throw new BadInputException($"{source}: there is nothing to retrieve. Mark a shuttle with '{Target}'.");
        }

        return RetrievalPlanner.Plan(new RetrievalTask(this, cells), cancellation);
    }

    /// <summary>Plans to free the cells in the fewest steps. Targets count as ordinary shuttles.</summary>
    /// <param name="cells">One cell or more.</param>
    /// <exception cref="BadInputException">There is no cell, or one is a wall or off the grid.</exception>
    /// <exception cref="NoSolutionException">There are too few free cells.</exception>
    public PuzzlePlan Clear(IEnumerable<Cell> cells)
    {
        ArgumentNullException.ThrowIfNull(cells);
        return ClearingPlanner.Plan(NewBoard(), IndexesOf(cells, "cell to clear"));
    }

    /// <summary>The picture, one line for each row.</summary>
    public override string ToString() => string.Join('\n', rows);

    internal char MarkAt(Cell cell) => rows[Height - cell.Y][cell.X - 1];

    /// <summary>A board on which each shuttle's number is the index of the cell where it starts.</summary>
    internal Board NewBoard()
    {
        var board = new Board(Grid);
        foreach (var cell in Grid.StorageCells)
        {
            board[cell] = MarkAt(Grid.CellAt(cell)) == Free ? Board.NoShuttle : cell;
        }

        return board;
    }

    private int[] IndexesOf(IEnumerable<Cell> cells, string role)
    {
        int IndexOf(Cell cell)
        {
            if (!Grid.Contains(cell))
            {
                throw new BadInputException(
                    $"{source}: the {role} {cell} is off the grid. X runs from 1 to {Width}, and Y from 1 (the bottom row) to {Height}."
                );
            }

            return MarkAt(cell) == Wall
                ? throw new BadInputException(
                    $"{source}: the {role} {cell} is a '{Wall}', which nothing may enter. Y = 1 is the bottom row."
                )
                : Grid.IndexOf(cell);
        }

        int[] indexes = [.. cells.Select(IndexOf).Distinct().Order()];
        return indexes.Length > 0 ? indexes : throw new BadInputException($"Name at least one {role}.");
    }
}
