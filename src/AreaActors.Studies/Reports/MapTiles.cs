using AreaActors.Files.Traces;
using AreaActors.Planning;
using AreaActors.Planning.Grids;

namespace AreaActors.Studies.Reports;

/// <summary>
/// A layout cut into a bounded number of tiles, each a cell or, in a large layout, a block of cells. Tiles count from 0,
/// and none lies on two decks.
/// </summary>
internal sealed class MapTiles
{
    private const int MostRows = 100;
    private const int MostColumns = 1600;
    private const int MostTiles = 20_000;
    private const int MostTilesOfAllDecks = 100_000;

    private readonly long[] steps;
    private readonly int[] firstColumns;
    private readonly int[] tileOfColumn;

    public MapTiles(Layout layout, IEnumerable<TraceRecord> trace)
    {
        Layout = layout;
        var cells = (double)layout.Width * layout.Height;
        var leastSide = layout.DeckCount == 1 ? 1 : (int)Math.Ceiling(Math.Sqrt(cells / MostTilesOfAllDecks));
        CellsHigh = Math.Max(leastSide, Parts(layout.Height, MostRows));
        Rows = Parts(layout.Height, CellsHigh);
        var widest = layout.DecksOrWhole.Max(deck => deck.ToX - deck.FromX + 1);
        CellsWide = Math.Max(CellsHigh, Parts(widest, Math.Min(MostColumns, MostTiles / Rows)));
        firstColumns =
        [
            .. layout.DecksOrWhole.SelectMany(
                deck => Enumerable.Range(deck.FromX, deck.ToX - deck.FromX + 1).Chunk(CellsWide),
                (_, tile) => tile[0]
            ),
            layout.Width + 1,
        ];
        tileOfColumn = [.. Enumerable.Range(0, Columns).SelectMany(tile => Enumerable.Repeat(tile, WidthOf(tile)))];
        steps = new long[Rows * Columns];

        // A faulty trace may hold moves that no shuttle can make.
        foreach (
            var move in trace.Where(record =>
                record.Kind == TraceKind.Move && layout.Contains(record.From) && layout.Contains(record.To)
            )
        )
        {
            var length = move.From.X == move.To.X || move.From.Y == move.To.Y ? move.From.StepsTo(move.To) : 0;
            for (var i = 1; i <= length; i++)
            {
                var cell = move.From.Toward(move.To, i);
                steps[((cell.Y - 1) / CellsHigh * Columns) + TileAt(cell.X)]++;
            }
        }
    }

    public Layout Layout { get; }

    public int CellsWide { get; }

    public int CellsHigh { get; }

    public int Columns => firstColumns.Length - 1;

    public int Rows { get; }

    /// <summary>The column of tiles that holds a column of cells.</summary>
    public int TileAt(int x) => tileOfColumn[x - 1];

    /// <summary>The first column of cells in a column of tiles. Past the last, it is the one beyond the grid.</summary>
    public int FirstX(int column) => firstColumns[column];

    /// <summary>The steps onto a tile, for each of its cells.</summary>
    public double StepsPerCell(int column, int row) =>
        (double)steps[(row * Columns) + column] / WidthOf(column) / Math.Min(CellsHigh, Layout.Height - (row * CellsHigh));

    /// <summary>What most of a tile's cells are.</summary>
    public CellKind KindOf(int column, int row) =>
        (
            from x in Enumerable.Range(FirstX(column), WidthOf(column))
            from y in Enumerable.Range((row * CellsHigh) + 1, CellsHigh)
            let cell = new Cell(x, y)
            where Layout.Contains(cell)
            select Layout.Obstacles.Contains(cell) ? CellKind.Wall
            : Layout.IsLane(cell) ? CellKind.Lane
            : CellKind.Storage
        )
            .CountBy(kind => kind)
            .MaxBy(count => count.Value)
            .Key;

    private static int Parts(int whole, int part) => (whole + part - 1) / part;

    private int WidthOf(int column) => firstColumns[column + 1] - firstColumns[column];
}
