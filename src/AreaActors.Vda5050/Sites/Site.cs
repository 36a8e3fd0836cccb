using System.Globalization;
using AreaActors.Planning;

namespace AreaActors.Vda5050.Sites;

/// <summary>Everywhere that a vehicle may be: each deck's cells and its loop, with their nodes and positions.</summary>
internal sealed class Site
{
    private const string LoopPrefix = "loop";

    public Site(Layout layout, int chargers, int parkingDepth)
    {
        (Layout, Decks) = (layout, Deck.AllOf(layout));
        Loops = [.. Decks.Select(deck => new Loop(layout, deck, chargers, parkingDepth))];
    }

    public Layout Layout { get; }

    public IReadOnlyList<Deck> Decks { get; }

    /// <summary>By the index of their deck.</summary>
    public IReadOnlyList<Loop> Loops { get; }

    public Spot SpotOf(Cell cell) => new(Layout.DeckAt(cell.X), cell.X, cell.Y);

    public bool IsOnGrid(Spot spot) => Decks[spot.Deck].HasColumn(spot.X) && spot.Y >= 1 && spot.Y <= Layout.Height;

    public bool IsOnLoop(Spot spot) => Loops[spot.Deck].Contains(spot);

    /// <summary>The spot of an input's gate, or of an output's exit.</summary>
    public Spot Outside(Cell port) => Loops[SpotOf(port).Deck].BayOfPort(port).Front;

    /// <summary>A cell's node is <c>x_y</c>. Outside the first deck it is <c>loop1.x_y</c>.</summary>
    public string NodeId(Spot spot) => IsOnGrid(spot) ? $"{spot.X}_{spot.Y}" : $"{LoopPrefix}{spot.Deck + 1}.{spot.X}_{spot.Y}";

    /// <summary>Null if the site has no such node.</summary>
    public Spot? FindNode(string id)
    {
        static bool TryRead(string text, out int number) =>
            int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out number);

        if (
            id.Split('.', '_') is not [.. var prefix, var column, var row]
            || !TryRead(column, out var x)
            || !TryRead(row, out var y)
        )
        {
            return null;
        }

        return Decks
            .Select(deck => new Spot(deck.Index, x, y))
            .Where(spot => (prefix.Length == 0 ? IsOnGrid(spot) : IsOnLoop(spot)) && NodeId(spot) == id)
            .Cast<Spot?>()
            .FirstOrDefault();
    }

    public Position PositionOf(Spot spot) =>
        new(
            Decks[spot.Deck].MapId,
            Math.Round((spot.X - 1) * Layout.CellWidthMetres, 6),
            Math.Round((spot.Y - 1) * Layout.CellDepthMetres, 6)
        );

    /// <summary>The angle at which the corner of a vehicle as large as a cell is out of place by the tolerance.</summary>
    public double MostTurn(double toleranceMetres) =>
        toleranceMetres / (double.Hypot(Layout.CellWidthMetres, Layout.CellDepthMetres) / 2);

    /// <summary>
    /// The spots that a vehicle as large as a cell covers: one if it is within the tolerance of a node along x and along y, more
    /// if it is between nodes or stands askew, and none on an unknown map.
    /// </summary>
    public Spot[] Covered(Position? position, double toleranceMetres)
    {
        if (Decks.FirstOrDefault(deck => deck.MapId == position?.MapId) is not { } deck)
        {
            return [];
        }

        (int First, int Last) Along(double metres, double cell, double vehicle)
        {
            var reach = ((Math.Max(vehicle, cell) + cell) / 2) - toleranceMetres - 1e-9;
            return ((int)Math.Ceiling((metres - reach) / cell) + 1, (int)Math.Floor((metres + reach) / cell) + 1);
        }

        var (width, depth) = (Layout.CellWidthMetres, Layout.CellDepthMetres);
        var skew = Math.Abs(Math.IEEERemainder(position!.Theta, Math.PI));
        var (sin, cos) = skew <= MostTurn(toleranceMetres) ? (0, 1) : Math.SinCos(skew);
        var columns = Along(position.X, width, (cos * width) + (sin * depth));
        var rows = Along(position.Y, depth, (sin * width) + (cos * depth));
        var spots = new List<Spot>(1);
        for (var x = columns.First; x <= columns.Last; x++)
        {
            for (var y = rows.First; y <= rows.Last; y++)
            {
                spots.Add(new Spot(deck.Index, x, y));
            }
        }

        return [.. spots];
    }
}
