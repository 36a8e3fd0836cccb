using AreaActors.Planning;

namespace AreaActors.Domain.Tests;

/// <summary>
/// Layouts drawn top row first: I an input, O an output, # an obstacle, | a border. A bottom row with = in it is a lane.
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
                    row.Replace("|", "").Select((mark, x) => (Mark: mark, Cell: new Cell(x + 1, rows.Length - fromTop)))
            )
            .OrderBy(found => found.Cell.X)
            .ToLookup(found => found.Mark, found => found.Cell);
        var areas = new List<AreaSpan>();
        foreach (var part in rows[0].Split('|'))
        {
            var before = areas.Count == 0 ? 0 : areas[^1].ToX;
            areas.Add(new AreaSpan($"A{areas.Count + 1}", before + 1, before + part.Length));
        }

        var sketch = new Layout
        {
            Width = areas[^1].ToX,
            Height = rows.Length,
            Areas = areas,
            Inputs = [.. marks['I'].Select((cell, index) => new Port($"I{index + 1}", cell))],
            Outputs = [.. marks['O'].Select((cell, index) => new Port($"O{index + 1}", cell))],
            Obstacles = marks['#'].ToHashSet(),
            LaneRows = marks['='].Select(cell => cell.Y).ToHashSet(),
        };
        return Layout.Parse(sketch.ToJson(), "picture");
    }
}
