using System.Globalization;
using System.Text;
using AreaActors.Files.Traces;
using AreaActors.Planning;
using AreaActors.Planning.Grids;

namespace AreaActors.Studies.Reports;

/// <summary>
/// Draws a layout as SVG, with a trace's traffic as heat. A long layout is wrapped into bands, like lines of text, and each
/// deck begins a band.
/// </summary>
internal sealed class LayoutMap
{
    private const int MostBandColumns = 200;
    private const int HeatLevels = 7;
    private const int MostMarks = 300;
    private const double PictureWidth = 1066;
    private const double Margin = 14;
    private const double Gap = 26;

    private readonly MapTiles tiles;
    private readonly double[] heatBounds;
    private readonly List<(string Deck, int First, int End)> bands;
    private readonly double tileWidth;
    private readonly double tileHeight;

    public LayoutMap(Layout layout, IEnumerable<TraceRecord> trace)
    {
        tiles = new MapTiles(layout, trace);
        bands = [.. layout.DecksOrWhole.SelectMany(BandsOf)];
        var bandColumns = bands.Max(band => band.End - band.First);
        var shape = Math.Clamp(layout.CellDepthMetres / layout.CellWidthMetres, 0.5, 2);
        tileWidth =
            Math.Floor(Math.Min(Math.Min(32, 700 / shape / tiles.Rows), (PictureWidth - (2 * Margin)) / bandColumns) * 100) / 100;
        tileHeight = Math.Round(tileWidth * shape, 2);

        // Lanes carry a hundred times the traffic of far cells, so the levels are a constant factor apart.
        var most = Enumerable
            .Range(0, tiles.Rows)
            .Max(row => Enumerable.Range(0, tiles.Columns).Max(column => tiles.StepsPerCell(column, row)));
        heatBounds =
            most == 0
                ? []
                :
                [
                    .. Enumerable
                        .Range(1, HeatLevels)
                        .Select(level => Math.Ceiling(Math.Pow(most, (double)level / HeatLevels)))
                        .Distinct(),
                ];
    }

    /// <summary>What a reader needs besides the legend.</summary>
    public string Note =>
        (Layout.Areas.Count > Layout.DeckCount && Layout.Areas.Count <= MarksAllowed ? "Dashed lines part the areas. " : "")
        + (tiles.CellsWide == 1 ? "" : $"A tile is the mean of {tiles.CellsWide} by {tiles.CellsHigh} cells.");

    private Layout Layout => tiles.Layout;

    private int MarksAllowed => MostMarks * Math.Min(Layout.DeckCount, 10);

    private double BandHeight => (tiles.Rows * tileHeight) + (2 * Gap);

    public Html Bare() => Picture(new Html(""));

    public Html WithLegend() =>
        Html.Join([
            Bare(),
            ReportPage.Legend(heatBounds.Select((bound, level) => (HeatColour(level), $"up to {Html.Number(bound)}"))),
            ReportPage.Legend([
                ("storage", "unused storage"),
                ("lane", "unused lane"),
                ("ink", "obstacle"),
                ("s0", "input"),
                ("s2", "output"),
            ]),
        ]);

    /// <summary>The text of an SVG file.</summary>
    public Html Alone() =>
        Picture(Html.Of($"<style>{ReportPage.Style}</style><rect width=\"100%\" height=\"100%\" style=\"fill:var(--page)\"/>"));

    private IEnumerable<(string Deck, int First, int End)> BandsOf(DeckSpan deck)
    {
        var (first, count) = (tiles.TileAt(deck.FromX), tiles.TileAt(deck.ToX) - tiles.TileAt(deck.FromX) + 1);
        var parts = (count + MostBandColumns - 1) / MostBandColumns;
        return Enumerable.Range(first, count).Chunk((count + parts - 1) / parts).Select(band => (deck.Id, band[0], band[^1] + 1));
    }

    private Html Picture(Html head)
    {
        // Beyond this many, marks would hide the map.
        var borders =
            Layout.Areas.Count > MarksAllowed
                ? []
                : Layout.Areas.Where((_, area) => Layout.AreOnOneDeck(area, area - 1)).Select(Border);
        var ports =
            Layout.Inputs.Count + Layout.Outputs.Count > MarksAllowed
                ? []
                : Layout.Inputs.Select(port => Mark(port, "s0")).Concat(Layout.Outputs.Select(port => Mark(port, "s2")));
        var frame = Html.Of(
            $"viewBox=\"0 0 {PictureWidth} {bands.Count * BandHeight}\" role=\"img\" aria-label=\"Map of {Layout.Name}\""
        );
        return Html.Of(
            $"<svg xmlns=\"http://www.w3.org/2000/svg\" {frame}>{head}{Enumerable.Range(0, bands.Count).Select(Band)}{borders}{ports}</svg>"
        );
    }

    /// <summary>One path for each colour, made of runs of tiles, which keeps the file small.</summary>
    private Html Band(int band)
    {
        var (deck, first, end) = bands[band];
        var paths = new SortedDictionary<string, StringBuilder>(StringComparer.Ordinal);
        for (var row = 0; row < tiles.Rows; row++)
        {
            var colours = Enumerable.Range(first, end - first).Select(column => ColourOf(column, row)).ToArray();
            for (var (start, x) = (0, 1); x <= colours.Length; x++)
            {
                if (x == colours.Length || colours[x] != colours[start])
                {
                    paths.TryAdd(colours[start], new StringBuilder());
                    paths[colours[start]]
                        .Append(CultureInfo.InvariantCulture, $"M{start} {tiles.Rows - 1 - row}h{x - start}v1H{start}z");
                    start = x;
                }
            }
        }

        var top = (band * BandHeight) + Gap;
        var fills = paths.Select(path => Html.Of($"<path style=\"fill:var(--{path.Key})\" d=\"{path.Value}\"/>"));
        var columns = $"columns {Html.Number(tiles.FirstX(first))} to {Html.Number(tiles.FirstX(end) - 1)}";
        var caption =
            deck.Length > 0 ? $"Deck {deck}, {columns}"
            : bands.Count > 1 ? columns
            : "";
        var outline = Html.Of(
            $"<rect class=\"rule\" width=\"{end - first}\" height=\"{tiles.Rows}\" fill=\"none\" vector-effect=\"non-scaling-stroke\"/>"
        );
        return Html.Join([
            Html.Of($"<text x=\"{Margin}\" y=\"{top - 16}\">{caption}</text>"),
            Html.Of(
                $"<g transform=\"translate({Margin} {top}) scale({tileWidth} {tileHeight})\" shape-rendering=\"crispEdges\">{fills}{outline}</g>"
            ),
        ]);
    }

    private string ColourOf(int column, int row) =>
        tiles.StepsPerCell(column, row) is > 0 and var steps
            ? HeatColour(heatBounds[..^1].Count(bound => bound < steps))
            : tiles.KindOf(column, row) switch
            {
                CellKind.Wall => "ink",
                CellKind.Lane => "lane",
                _ => "storage",
            };

    private string HeatColour(int level) => $"h{level + HeatLevels - heatBounds.Length}";

    private Html Border(AreaSpan area)
    {
        var (x, y) = CornerOf(new Cell(area.FromX, Layout.Height));
        return Html.Of($"<path d=\"M{x} {y}v{tiles.Rows * tileHeight}\" stroke-dasharray=\"3 3\" style=\"stroke:var(--ink)\"/>");
    }

    private Html Mark(Port port, string colour)
    {
        var (x, y) = CornerOf(port.Cell);
        var hasSpace =
            (Layout.Inputs.Count + Layout.Outputs.Count) * Math.Max(4, port.Id.Length) <= 120 * bands.Count
            && (port.Cell.Y == 1 || port.Cell.Y == Layout.Height);
        var (centreX, centreY, radius) = (x + (tileWidth / 2), y + (tileHeight / 2), Math.Max(4, tileWidth / 3));

        // The names of two ports that stand close together lean apart.
        bool IsCloseBy(Port other) => other != port && other.Cell.Y == port.Cell.Y && Math.Abs(CornerOf(other.Cell).X - x) < 24;
        var neighbour = hasSpace ? Layout.Inputs.Concat(Layout.Outputs).FirstOrDefault(IsCloseBy) : null;
        var anchor = neighbour is null ? "middle" : neighbour.Cell.X > port.Cell.X ? "end" : "start";
        var labelY = port.Cell.Y == 1 ? y + tileHeight + 14 : y - 4;
        return Html.Join([
            Html.Of(
                $"<circle cx=\"{centreX}\" cy=\"{centreY}\" r=\"{radius}\" style=\"fill:var(--{colour});stroke:var(--card)\">"
            ),
            Html.Of($"<title>{port.Id} at {port.Cell}</title></circle>"),
            Html.Of($"<text x=\"{centreX}\" y=\"{labelY}\" text-anchor=\"{anchor}\">{(hasSpace ? port.Id : "")}</text>"),
        ]);
    }

    private (double X, double Y) CornerOf(Cell cell)
    {
        var band = bands.FindIndex(some => tiles.TileAt(cell.X) < some.End);
        var column = tiles.TileAt(cell.X) - bands[band].First;
        return (
            Margin + (column * tileWidth),
            (band * BandHeight) + Gap + ((tiles.Rows - 1 - ((cell.Y - 1) / tiles.CellsHigh)) * tileHeight)
        );
    }
}
