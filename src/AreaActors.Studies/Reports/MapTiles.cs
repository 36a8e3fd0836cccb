using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Verification.Traces;

namespace AreaActors.Studies.Reports;

/// <summary>
/// A layout cut into a bounded number of tiles, each a cell or, in a large layout, a block of cells. Tiles count from 0.
/// </summary>
internal sealed class MapTiles
{
    private const int MostRows = 100;
    private const int MostColumns = 1600;
    private const int MostTiles = 20_000;

    private readonly long[] steps;

    public MapTiles(Layout layout, IEnumerable<TraceRecord> trace)
    {
        Layout = layout;
        CellsHigh = Parts(layout.Height, MostRows);
        Rows = Parts(layout.Height, CellsHigh);
        CellsWide = Math.Max(CellsHigh, Parts(layout.Width, Math.Min(MostColumns, MostTiles / Rows)));
        Columns = Parts(layout.Width, CellsWide);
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
                steps[((cell.Y - 1) / CellsHigh * Columns) + ((cell.X - 1) / CellsWide)]++;
            }
        }
    }

    public Layout Layout { get; }

    public int CellsWide { get; }

    public int CellsHigh { get; }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>The steps onto a tile, for each of its cells.</summary>
    public double StepsPerCell(int column, int row) =>
        (double)steps[(row * Columns) + column]
        / Math.Min(CellsWide, Layout.Width - (column * CellsWide))
        / Math.Min(CellsHigh, Layout.Height - (row * CellsHigh));

    /// <summary>What most of a tile's cells are.</summary>
    public CellKind KindOf(int column, int row) =>
        (
            from x in Enumerable.Range((column * CellsWide) + 1, CellsWide)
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
}
