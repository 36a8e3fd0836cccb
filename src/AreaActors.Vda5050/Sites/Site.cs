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

    /// <summary>The spots that a vehicle covers: one if it is within the tolerance of a node, and none on an unknown map.</summary>
    public Spot[] Covered(Position? position, double toleranceMetres)
    {
        if (Decks.FirstOrDefault(deck => deck.MapId == position?.MapId) is not { } deck)
        {
            return [];
        }

        int[] Along(double metres, double size) =>
            Math.Round(metres / size) is var nearest && Math.Abs(metres - (nearest * size)) <= toleranceMetres
                ? [(int)nearest + 1]
                : [(int)Math.Floor(metres / size) + 1, (int)Math.Floor(metres / size) + 2];

        var rows = Along(position!.Y, Layout.CellDepthMetres);
        return [.. Along(position.X, Layout.CellWidthMetres).SelectMany(x => rows.Select(y => new Spot(deck.Index, x, y)))];
    }
}
