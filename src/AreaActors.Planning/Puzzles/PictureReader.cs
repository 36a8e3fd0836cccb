namespace AreaActors.Planning.Puzzles;

/// <summary>Reads the picture of a <see cref="Puzzle"/>, and names the line and column of a mistake.</summary>
internal static class PictureReader
{
    public const int MostPerSide = 250;
    public const int MostCells = 10_000;
    public const int MostMegabytes = 1;

    private const string Legend =
        "Use '.' for a free cell, 'o' for a shuttle, 'T' for one to retrieve and '#' for a wall, with nothing between them.";

    public static List<string> RowsOf(string text, string source)
    {
        var rows = new List<string>();
        var (lineNumber, firstLineNumber) = (0, 0);
        foreach (var line in text.AsSpan().TrimStart('\uFEFF').EnumerateLines())
        {
            lineNumber++;
            var row = line.Trim();
            if (row.IsEmpty)
            {
                continue;
            }

            var indent = line.Length - line.TrimStart().Length;
            BadInputException Mistake(int index, string message) =>
                new($"{source}, line {lineNumber}, column {indent + index + 1}: {message}");
            if (row.IndexOfAnyExcept([Puzzle.Free, Puzzle.Shuttle, Puzzle.Target, Puzzle.Wall]) is >= 0 and var stray)
            {
                throw Mistake(stray, $"{Describe(row[stray])} is not a cell. {Legend}");
            }

            if (rows.Count == 0)
            {
                firstLineNumber = lineNumber;
            }
            else if (row.Length != rows[0].Length)
            {
                throw Mistake(
                    Math.Min(row.Length, rows[0].Length),
                    $"this row is {row.Length} wide, but the one on line {firstLineNumber} is {rows[0].Length} wide. Make them equal, with '#' where there is no floor."
                );
            }

            if (row.Length > MostPerSide || rows.Count == MostPerSide || (rows.Count + 1) * row.Length > MostCells)
            {
                throw Mistake(
                    row.Length > MostPerSide ? MostPerSide : 0,
                    $"the grid is too large. Keep to {MostPerSide} cells a side and {MostCells} in all."
                );
            }

            rows.Add(row.ToString());
        }

        return rows.Count > 0 ? rows : throw new BadInputException($"{source} has no rows. {Legend}");
    }

    private static string Describe(char mark) =>
        mark switch
        {
            ' ' => "a space",
            '\t' => "a tab",
            > ' ' and <= '~' => $"'{mark}'",
            _ => $"the character U+{(int)mark:X4}",
        };
}
