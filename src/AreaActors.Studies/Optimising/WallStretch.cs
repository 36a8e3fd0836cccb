using System.Globalization;
using AreaActors.Planning;

namespace AreaActors.Studies.Optimising;

internal enum Wall
{
    Bottom,
    Top,
    Left,
    Right,
}

/// <summary>Part of a wall: columns of the bottom or the top, or rows of the left or the right end of every deck.</summary>
internal sealed record WallStretch(Wall Wall, int From = 1, int To = int.MaxValue)
{
    /// <summary>Reads <c>top</c>, <c>bottom:17</c> or <c>bottom:10-25</c>. Null if the text is none of these.</summary>
    public static WallStretch? Parse(string text)
    {
        static int Number(string digits) => int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : 0;

        var parts = text.Split(':');
        int[] ends = parts.Length == 1 ? [1, int.MaxValue] : [.. parts[1].Split('-').Select(Number)];
        var walls = Enum.GetValues<Wall>().Where(wall => $"{wall}".Equals(parts[0], StringComparison.OrdinalIgnoreCase));
        return parts.Length <= 2 && ends.Length <= 2 && ends[0] >= 1 && ends[0] <= ends[^1]
            ? walls.Select(wall => new WallStretch(wall, ends[0], ends[^1])).FirstOrDefault()
            : null;
    }

    /// <summary>The wall of a cell on the edge. A corner counts as the bottom or the top.</summary>
    public static Wall WallOf(Layout layout, Cell cell) =>
        cell.Y == 1 ? Wall.Bottom
        : cell.Y == layout.Height ? Wall.Top
        : cell.X == layout.DecksOrWhole[layout.DeckAt(cell.X)].FromX ? Wall.Left
        : Wall.Right;

    public IEnumerable<Cell> Cells(Layout layout)
    {
        var isRow = Wall is Wall.Bottom or Wall.Top;
        var along = Enumerable.Range(1, isRow ? layout.Width : layout.Height).Where(at => at >= From && at <= To);
        return isRow
            ? along.Select(x => new Cell(x, Wall == Wall.Bottom ? 1 : layout.Height))
            : layout.DecksOrWhole.SelectMany(deck => along.Select(y => new Cell(Wall == Wall.Left ? deck.FromX : deck.ToX, y)));
    }
}
