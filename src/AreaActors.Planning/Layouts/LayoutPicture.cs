namespace AreaActors.Planning.Layouts;

/// <summary>Draws a layout as text, top row first, in strips that fit a terminal. Each deck begins a strip.</summary>
internal static class LayoutPicture
{
    public const string Legend = "o storage   . lane   # obstacle   I input   O output   | first column of an area";

    public static void Write(Layout layout, int columnsPerStrip, TextWriter output)
    {
        var marks = layout.Obstacles.ToDictionary(cell => cell, _ => '#');
        foreach (var (port, mark) in layout.Inputs.Select(port => (port, 'I')).Concat(layout.Outputs.Select(port => (port, 'O'))))
        {
            marks[port.Cell] = mark;
        }

        var margin = $"{layout.Height}".Length;
        var strips =
            from deck in layout.DecksOrWhole
            from columns in Enumerable.Range(deck.FromX, deck.ToX - deck.FromX + 1).Chunk(columnsPerStrip)
            select (deck.Id, columns);
        foreach (var (deck, columns) in strips)
        {
            output.WriteLine($"{(deck.Length > 0 ? $"deck {deck}, " : "")}columns {columns[0]} to {columns[^1]}");
            output.WriteLine($"{"".PadLeft(margin)} {string.Concat(columns.Select(x => AreaMark(layout, x)))}".TrimEnd());
            for (var y = layout.Height; y >= 1; y--)
            {
                var row = columns
                    .Select(x => new Cell(x, y))
                    .Select(cell => marks.GetValueOrDefault(cell, layout.IsLane(cell) ? '.' : 'o'));
                output.WriteLine($"{$"{y}".PadLeft(margin)} {string.Concat(row)}");
            }

            output.WriteLine();
        }

        output.WriteLine(Legend);
    }

    private static char AreaMark(Layout layout, int x)
    {
        var area = layout.Areas[layout.AreaAt(x)];
        var offset = x - area.FromX;
        return offset == 0 ? '|'
            : offset <= area.Id.Length && !char.IsControl(area.Id[offset - 1]) ? area.Id[offset - 1]
            : ' ';
    }
}
