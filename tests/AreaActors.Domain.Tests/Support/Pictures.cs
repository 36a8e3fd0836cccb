using AreaActors.Planning;

namespace AreaActors.Domain.Tests;

/// <summary>
/// Layouts drawn top row first: I an input, O an output, # an obstacle, | a border, ! a deck's side.
/// A bottom row with = in it is a lane.
/// </summary>
internal static class Pictures
{
    /// <summary>15 storage cells, of which 12 may be filled.</summary>
    public static Layout OneArea => Draw(".....", ".....", ".....", "I===O");

    /// <summary>Each area stores 6 bags.</summary>
    public static Layout TwoAreas => Draw("....|....", "....|....", "O==I|===O");

    /// <summary>Each area stores 4 bags.</summary>
    public static Layout ThreeAreas => Draw("...|...|...", "...|...|...", "I=O|=O=|==O");

    public static Layout Draw(params string[] rows)
    {
        var marks = rows.SelectMany(
                (row, fromTop) =>
                    row.Replace("|", "")
                        .Replace("!", "")
                        .Select((mark, x) => (Mark: mark, Cell: new Cell(x + 1, rows.Length - fromTop)))
            )
            .OrderBy(found => found.Cell.X)
            .ToLookup(found => found.Mark, found => found.Cell);
        List<AreaSpan> areas =
        [
            .. Spans(rows[0].Split('|', '!')).Select((span, i) => new AreaSpan($"A{i + 1}", span.FromX, span.ToX)),
        ];
        var decks = rows[0].Contains('!') ? Spans(rows[0].Replace("|", "").Split('!')) : [];
        var sketch = new Layout
        {
            Width = areas[^1].ToX,
            Height = rows.Length,
            Areas = areas,
            Decks = [.. decks.Select((span, i) => new DeckSpan($"D{i + 1}", span.FromX, span.ToX))],
            Inputs = [.. marks['I'].Select((cell, index) => new Port($"I{index + 1}", cell))],
            Outputs = [.. marks['O'].Select((cell, index) => new Port($"O{index + 1}", cell))],
            Obstacles = marks['#'].ToHashSet(),
            LaneRows = marks['='].Select(cell => cell.Y).ToHashSet(),
        };
        return Layout.Parse(sketch.ToJson(), "picture");
    }

    private static IEnumerable<(int FromX, int ToX)> Spans(string[] parts) =>
        parts.Select((part, i) => (parts[..i].Sum(before => before.Length) + 1, parts[..(i + 1)].Sum(upTo => upTo.Length)));
}
