using System.Text.Json;
using AreaActors.Domain.Machines;
using AreaActors.Files.Tables;
using AreaActors.Planning;

namespace AreaActors.Cli.Stocktakes;

/// <summary>A bag that a person found on the grid.</summary>
/// <param name="Id">Its tag.</param>
/// <param name="Flight">Its flight.</param>
/// <param name="Cell">Where it stands.</param>
/// <param name="Due">As the routes take it: seconds on the floor's clock, or a time on the wall's.</param>
internal sealed record CountedBag(string Id, string Flight, Cell Cell, JsonElement? Due = null);

/// <summary>Reads a table of every bag on the grid, and checks all of it against the layout.</summary>
internal static class StocktakeFile
{
    private const string NeededBy = "a stocktake";

    private static readonly TableColumn Bag = new("bag") { IsRequired = true };
    private static readonly TableColumn Flight = new("flight") { IsRequired = true };
    private static readonly TableColumn X = new("x") { IsRequired = true, IsMeasure = true };
    private static readonly TableColumn Y = new("y") { IsRequired = true, IsMeasure = true };
    private static readonly TableColumn Due = new("due", "due (s)", "due (seconds)") { IsMeasure = true };

    public static List<CountedBag> Parse(string text, string sourceName, Layout layout)
    {
        var (bags, lineOfBag, lineOfCell) = (new List<CountedBag>(), new Dictionary<string, int>(), new Dictionary<Cell, int>());
        foreach (var row in TableReader.Parse(text, sourceName, Bag, Flight, X, Y, Due).Rows)
        {
            var cell = new Cell(Coordinate(row, X, layout.Width), Coordinate(row, Y, layout.Height));
            var bag = new CountedBag(Id(row, Bag), FlightOf(row), cell, DueOf(row));
            if (layout.Obstacles.Contains(cell))
            {
                throw row.Mistake($"{cell} is an obstacle, where no shuttle can stand. Check x and y.");
            }

            if (!lineOfBag.TryAdd(bag.Id, row.Line))
            {
                throw row.Mistake(Bag, $"is also on line {lineOfBag[bag.Id]}. Keep the row that says where it stands.");
            }

            if (!lineOfCell.TryAdd(cell, row.Line))
            {
                throw row.Mistake($"{cell} is also on line {lineOfCell[cell]}, and a cell holds one bag. Check x and y.");
            }

            bags.Add(bag);
        }

        return bags;
    }

    private static int Coordinate(TableRow row, TableColumn column, int most) =>
        row.WholeNumber(column, 1, most) ?? throw row.Missing(column, NeededBy);

    private static string Id(TableRow row, TableColumn column) =>
        row.Id(column) switch
        {
            null => throw row.Missing(column, NeededBy),
            { Length: > MachineSettings.MaxIdLength } => throw row.Mistake(
                column,
                $"is longer than the limit of {MachineSettings.MaxIdLength} characters."
            ),
            var id => id,
        };

    private static string FlightOf(TableRow row) =>
        row[Flight].Any(char.IsControl) ? throw row.Mistake(Flight, "has a control character. Take it out.") : Id(row, Flight);

    private static JsonElement? DueOf(TableRow row) =>
        row.Moment(Due) switch
        {
            null => null,
            { Kind: MomentKind.Seconds, Ms: >= 0 } due => JsonSerializer.SerializeToElement(due.Ms / 1000.0),
            { Date.Year: >= 1970 and < 2300 } due => JsonSerializer.SerializeToElement(
                DateTimeOffset.MinValue.AddTicks(due.InstantMs * TimeSpan.TicksPerMillisecond)
            ),
            _ => throw row.Mistake(Due, "must be a date and time, such as 2026-03-04T09:30Z, or seconds on the floor's clock."),
        };
}
