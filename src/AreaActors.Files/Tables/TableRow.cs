using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Files.Tables;

/// <summary>
/// One row of a table. An empty or absent field reads as "" or null, and a wrong one throws with file, line and column.
/// </summary>
internal sealed class TableRow(TableReader table, int line, string[] values)
{
    public int Line => line;

    public string this[TableColumn column] => values[table.IndexOf(column)];

    public BadInputException Mistake(string text) => Wording.Mistake(table.SourceName, line, text);

    /// <summary>An error whose message is the column's name, its value, and then the given text.</summary>
    public BadInputException Mistake(TableColumn column, string text) =>
        Mistake($"{column.Name} {Wording.Quote(this[column])} {text}");

    /// <summary>A mistake for an empty field that <paramref name="neededBy"/>, such as "a request", cannot do without.</summary>
    public BadInputException Missing(TableColumn column, string neededBy) =>
        Mistake(
            table.Has(column)
                ? $"{neededBy} needs a value in the column \"{column.Name}\". Fill it in."
                : $"{neededBy} needs a column \"{column.Name}\", and the header has none. Add it."
        );

    /// <summary>A name, such as a bag tag. One that a spreadsheet has mangled is refused.</summary>
    public string? Id(TableColumn column)
    {
        var text = this[column];
        return MangledIds.Explain(text) is { } damage ? throw Mistake(column, damage)
            : text.Length == 0 ? null
            : text;
    }

    public double? Number(TableColumn column) => Parse(column, table.Numbers.Parse);

    public int? WholeNumber(TableColumn column, int least, int most) =>
        Number(column) switch
        {
            null => null,
            { } number when double.IsInteger(number) && number >= least && number <= most => (int)number,
            _ => throw Mistake(column, $"must be a whole number from {least} to {most}."),
        };

    /// <summary>Seconds, a clock time, a date, or a date and time.</summary>
    public Moment? Moment(TableColumn column) => Parse(column, table.Moments.Parse);

    private T? Parse<T>(TableColumn column, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return this[column] is { Length: > 0 } text ? parse(text) : null;
        }
        catch (FormatException problem)
        {
            throw Mistake(column, problem.Message);
        }
    }
}
