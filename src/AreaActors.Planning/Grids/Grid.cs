namespace AreaActors.Planning.Grids;

internal enum CellKind : byte
{
    Wall,

    /// <summary>Driven on and not stored on. Ports count as lanes.</summary>
    Lane,
    Storage,
}

/// <summary>
/// A rectangle of cells as flat indexes. A rim of walls surrounds it, so a neighbour's index needs no bounds check,
/// and the rim's side columns stand for the first cells of the next areas.
/// </summary>
internal sealed class Grid
{
    private readonly CellKind[] kinds;
    private HashSet<int> extraLanes = [];

    public Grid(int fromX, int toX, int height, Func<Cell, CellKind> kindOf)
    {
        (FromX, ToX, Height) = (fromX, toX, height);
        Stride = toX - fromX + 3;
        Directions = [-Stride, -1, 1, Stride];
        kinds = new CellKind[Stride * (height + 2)];
        for (var y = 1; y <= height; y++)
        {
            for (var x = fromX; x <= toX; x++)
            {
                kinds[IndexOf(new Cell(x, y))] = kindOf(new Cell(x, y));
            }
        }

        (StorageCells, LaneCells) = (CellsOf(CellKind.Storage), CellsOf(CellKind.Lane));
    }

    public int FromX { get; }

    public int ToX { get; }

    public int Height { get; }

    /// <summary>The difference in index between a cell and the one above it.</summary>
    public int Stride { get; }

    public int Size => kinds.Length;

    /// <summary>Index offsets for down, left, right and up. Direction <c>3 - d</c> is the opposite of <c>d</c>.</summary>
    public int[] Directions { get; private set; }

    public int[] StorageCells { get; private set; }

    public int[] LaneCells { get; private set; }

    public void ShareTables(SharedTables tables) =>
        (Directions, StorageCells, LaneCells) = (tables.Share(Directions), tables.Share(StorageCells), tables.Share(LaneCells));

    /// <summary>Makes these storage cells lanes, and those of the call before storage again.</summary>
    public void UseAsLanes(HashSet<int> cells)
    {
        if (extraLanes.SetEquals(cells))
        {
            return;
        }

        foreach (var cell in extraLanes.Concat(cells))
        {
            kinds[cell] = cells.Contains(cell) ? CellKind.Lane : CellKind.Storage;
        }

        (extraLanes, StorageCells, LaneCells) = (cells, CellsOf(CellKind.Storage), CellsOf(CellKind.Lane));
    }

    public bool IsWall(int cell) => kinds[cell] == CellKind.Wall;

    public bool IsStorage(int cell) => kinds[cell] == CellKind.Storage;

    public bool Contains(Cell cell) => cell.X >= FromX && cell.X <= ToX && cell.Y >= 1 && cell.Y <= Height;

    public int IndexOf(Cell cell) => (cell.Y * Stride) + cell.X - FromX + 1;

    public Cell CellAt(int index) => new((index % Stride) + FromX - 1, index / Stride);

    private int[] CellsOf(CellKind kind) => [.. Enumerable.Range(0, Size).Where(cell => kinds[cell] == kind)];
}
