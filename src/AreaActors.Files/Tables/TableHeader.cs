using System.Globalization;
using AreaActors.Planning.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace AreaActors.Files.Tables;

/// <summary>The row that names a table's columns: where it starts in the text, and how its fields are separated.</summary>
internal sealed record TableHeader(int Offset, int Line, char Delimiter, string[] Names)
{
    private const int MostTitleLines = 100;
    private const int LongestHeader = 100_000;

    /// <summary>Finds the header in a text whose lines end in line feeds.</summary>
    public static TableHeader Find(string text, string sourceName, IReadOnlyList<TableColumn> columns)
    {
        (TableHeader? Header, int Known) likeliest = (null, 0);
        foreach (var candidate in Candidates(text))
        {
            var named = columns.Where(column => candidate.Names.Any(name => column.RankOf(name) >= 0)).ToList();
            if (named.Count > 0 && columns.All(column => !column.IsRequired || named.Contains(column)))
            {
                return candidate;
            }

            likeliest = named.Count > likeliest.Known ? (candidate, named.Count) : likeliest;
        }

        var required = columns.Where(column => column.IsRequired).ToList();
        if (likeliest.Header is not { } header)
        {
            var problem = string.IsNullOrWhiteSpace(text) ? "the file is empty" : "there is no header";
            var names = string.Join(",", columns.Select(column => column.Name));
            throw Wording.Mistake(sourceName, 1, $"{problem}. Start with a row that names the columns: {names}");
        }

        var missing = required.First(column => header.Names.All(name => column.RankOf(name) < 0)).Name;
        var remedy = Wording.Nearest(missing, header.Names) is { } nearest
            ? $"Is {Wording.Quote(nearest)} misspelt?"
            : "Add it, or rename the column that holds it.";
        throw Wording.Mistake(sourceName, header.Line, $"the header has no column \"{missing}\". {remedy}");
    }

    public static CsvParser ParserFor(string text, char delimiter, BadDataFound? onBadQuotes = null) =>
        new(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter.ToString(),
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                WhiteSpaceChars = [' '],
                BadDataFound = onBadQuotes,
            }
        );

    /// <summary>The field that holds a column, or -1.</summary>
    public int FieldOf(TableColumn column, string sourceName)
    {
        var best = Enumerable
            .Range(0, Names.Length)
            .GroupBy(field => column.RankOf(Names[field]))
            .Where(rank => rank.Key >= 0)
            .MinBy(rank => rank.Key);
        if (best?.Count() > 1)
        {
            throw Wording.Mistake(sourceName, Line, $"two columns are called \"{column.Name}\". Rename or remove one.");
        }

        // A misspelt column is refused. If "count" were ignored, every request would ask for its whole flight.
        var key = TableColumn.KeyOf(column.Name);
        if (
            best is null
            && key.Length >= 5
            && Names.FirstOrDefault(name => name.Length <= key.Length + 1 && Wording.Edits(TableColumn.KeyOf(name), key) == 1)
                is { } misspelt
        )
        {
            throw Wording.Mistake(
                sourceName,
                Line,
                $"the column {Wording.Quote(misspelt)} looks like \"{column.Name}\". Correct it, or give it a name less alike."
            );
        }

        return best?.First() ?? -1;
    }

    private static IEnumerable<TableHeader> Candidates(string text)
    {
        var (offset, tried) = (0, 0);
        for (var line = 1; offset < text.Length && tried <= MostTitleLines; line++)
        {
            var end = text.IndexOf('\n', offset) is var found and >= 0 ? found : text.Length;
            if (!text.AsSpan(offset..end).Trim(" ,;\t").IsEmpty)
            {
                tried++;

                // A quoted header may run over several lines.
                var length = text.AsSpan(offset..end).Count('"') % 2 == 0 ? end - offset : text.Length - offset;
                var start = text.Substring(offset, Math.Min(length, LongestHeader));
                foreach (var delimiter in ",;\t|")
                {
                    using var parser = ParserFor(start, delimiter);
                    yield return new TableHeader(offset, line, delimiter, parser.Read() ? parser.Record! : []);
                }
            }

            offset = end + 1;
        }
    }
}
