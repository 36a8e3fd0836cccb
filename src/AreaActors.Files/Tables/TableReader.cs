using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Files.Tables;

/// <summary>
/// A delimited file as people really save it: with any delimiter and line ends, a title, empty rows,
/// and columns in any order. It keeps the wanted columns as trimmed text, and each <see cref="TableRow"/> parses them.
/// </summary>
internal sealed class TableReader
{
    public const int MostMegabytes = 512;
    public const int MostRows = 10_000_000;

    private readonly TableColumn[] columns;
    private readonly TableHeader header;
    private readonly int[] fields;
    private readonly List<TableRow> rows = [];

    private TableReader(string text, string sourceName, TableColumn[] columns)
    {
        text = text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
        if (text.AsSpan().Count('\n') > MostRows)
        {
            throw new BadInputException($"{sourceName}: the file has more than the limit of {MostRows} rows. Split it.");
        }

        (SourceName, this.columns) = (sourceName, columns);
        header = TableHeader.Find(text, sourceName, columns);
        fields = Array.ConvertAll(columns, column => header.FieldOf(column, sourceName));
        ReadRows(text[header.Offset..]);
        var measures = rows.SelectMany(row => columns.Where(column => column.IsMeasure).Select(column => row[column]));
        Numbers = new NumberFormat(header.Delimiter, measures);
        Moments = new MomentFormat(Numbers, measures);
    }

    public string SourceName { get; }

    /// <summary>The rows below the header that hold anything, in the file's order.</summary>
    public IReadOnlyList<TableRow> Rows => rows;

    public NumberFormat Numbers { get; }

    public MomentFormat Moments { get; }

    public static TableReader Parse(string text, string sourceName, params TableColumn[] columns) =>
        new(text, sourceName, columns);

    public bool Has(TableColumn column) => fields[IndexOf(column)] >= 0;

    /// <summary>What the file calls a column that it has.</summary>
    public string HeaderOf(TableColumn column) => header.Names[fields[IndexOf(column)]];

    public int IndexOf(TableColumn column) => Array.IndexOf(columns, column);

    private void ReadRows(string text)
    {
        var line = header.Line;
        using var parser = TableHeader.ParserFor(text, header.Delimiter, bad =>
        {
            // A quote inside a field, as in 24" case, is harmless. One that opens a field and is not closed swallows rows.
            if (bad.Field.AsSpan().TrimStart() is ['"', ..] && bad.Field.AsSpan().TrimEnd() is not [_, .., '"'])
            {
                throw Wording.Mistake(
                    SourceName,
                    line,
                    "a quote is not closed at the end of its field. Close it, and write a quote inside as two."
                );
            }
        });
        for (var isHeader = true; parser.Read(); isHeader = false, line = header.Line + parser.RawRow)
        {
            var record = Array.ConvertAll(parser.Record!, TableText.FromField);
            var last = Array.FindLastIndex(record, field => field.Length > 0);
            var isComment = last == 0 && record[0][0] == '#';
            if (isHeader || last < 0 || isComment || RepeatsHeader(record))
            {
                continue;
            }

            if (last >= header.Names.Length)
            {
                throw Wording.Mistake(
                    SourceName,
                    line,
                    $"the row has {last + 1} fields and the header has {header.Names.Length}. "
                        + "Put quotes around any value that holds the separator, such as a decimal comma."
                );
            }

            rows.Add(
                new TableRow(
                    this,
                    line,
                    Array.ConvertAll(fields, field => field >= 0 && field < record.Length ? record[field] : "")
                )
            );
        }
    }

    // A header may come again, in files that were joined end to end.
    private bool RepeatsHeader(string[] record)
    {
        foreach (var field in fields)
        {
            if (field >= 0 && (field >= record.Length || record[field] != header.Names[field]))
            {
                return false;
            }
        }

        return true;
    }
}
