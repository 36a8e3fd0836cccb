using System.Globalization;
using AreaActors.Files.Tables;
using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Files.Workloads;

/// <summary>
/// Turns the rows of a table into a workload. <see cref="WorkloadChecks"/> then judges how the rows follow one another.
/// </summary>
internal sealed class WorkloadReader(Layout layout)
{
    /// <summary>A live store refuses a request that opens later than this.</summary>
    private const int MostDaysAhead = 366;

    private static readonly TableColumn Time = new("time", "time (s)", "time (seconds)") { IsRequired = true, IsMeasure = true };
    private static readonly TableColumn Event = new("event") { IsRequired = true };
    private static readonly TableColumn Bag = new("bag");
    private static readonly TableColumn Flight = new("flight");
    private static readonly TableColumn Input = new("input");
    private static readonly TableColumn Count = new("count") { IsMeasure = true };
    private static readonly TableColumn Due = new("due", "due (s)", "due (seconds)") { IsMeasure = true };
    private static readonly TableColumn X = new("x") { IsMeasure = true };
    private static readonly TableColumn Y = new("y") { IsMeasure = true };
    private static readonly TableColumn Request = new("request");
    private static readonly TableColumn Keep = new("keep") { IsMeasure = true };
    private static readonly TableColumn Area = new("area");
    private static readonly TableColumn Output = new("output");
    private static readonly TableColumn Priority = new("priority") { IsMeasure = true };
    private static readonly TableColumn Sequence = new("sequence");
    private static readonly TableColumn NotBefore = new("notBefore", "not before", "not_before") { IsMeasure = true };
    private static readonly TableColumn EvenIfHeld = new("evenIfHeld");

    private static readonly Dictionary<RowKind, string> Words = Enum.GetValues<RowKind>()
        .ToDictionary(kind => kind, kind => kind.ToString().ToLowerInvariant());
    private static readonly Dictionary<string, RowKind> Kinds = Words.ToDictionary(
        word => word.Value,
        word => word.Key,
        StringComparer.OrdinalIgnoreCase
    );

    private readonly HashSet<string> inputs = [.. layout.Inputs.Select(input => input.Id), Layout.AnyInput];
    private readonly HashSet<string> areas = [.. layout.Areas.Select(area => area.Id), .. layout.Decks.Select(deck => deck.Id)];

    public static string WordFor(RowKind kind) => Words[kind];

    /// <summary>The rows in the file's order, and how their times were read.</summary>
    public (List<WorkloadRow> Rows, Timeline Timeline) Read(string text, string sourceName)
    {
        var table = TableReader.Parse(
            text,
            sourceName,
            Time,
            Event,
            Bag,
            Flight,
            Input,
            Count,
            Due,
            X,
            Y,
            Request,
            Keep,
            Area,
            Output,
            Priority,
            NotBefore,
            EvenIfHeld,
            Sequence
        );
        var timeline = new Timeline(table.Rows, Time);
        return ([.. table.Rows.Select((row, index) => ReadRow(row, timeline, index))], timeline);
    }

    private static RowKind KindOf(TableRow row)
    {
        var word = row[Event];
        return Kinds.TryGetValue(word, out var kind) ? kind
            : word.Length == 0 ? throw row.Missing(Event, "every row")
            : throw row.Mistake(Event, $"is not known. {Wording.Suggest(word, Words.Values)}");
    }

    private static long RequestOf(TableRow row, string name) =>
        long.TryParse(name.AsSpan(name[0] is 'R' or 'r' ? 1 : 0), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number > 0
            ? number
            : throw row.Mistake(
                Request,
                "is not the name of a request. Requests and fetches are called R1, R2, ... in order of time."
            );

    private static bool IsEvenIfHeld(TableRow row, RowKind kind) =>
        row[EvenIfHeld].ToUpperInvariant() switch
        {
            "" or "FALSE" => false,
            "TRUE" when kind == RowKind.Fetch => true,
            "TRUE" => throw row.Mistake(EvenIfHeld, "is only for a fetch. Fetch each held bag by its id, or release it."),
            _ => throw row.Mistake(EvenIfHeld, "must be true, false or empty."),
        };

    private WorkloadRow ReadRow(TableRow row, Timeline timeline, int index)
    {
        var kind = KindOf(row);
        BadInputException Missing(TableColumn column) => row.Missing(column, $"\"{WordFor(kind)}\"");
        string Needed(TableColumn column) => row.Id(column) ?? throw Missing(column);
        int Coordinate(TableColumn column, int most) => row.WholeNumber(column, 1, most) ?? throw Missing(column);
        Cell Place() => new(Coordinate(X, layout.Width), Coordinate(Y, layout.Height));
        Cell OnTheFloor() =>
            Place() is var cell && !layout.Obstacles.Contains(cell)
                ? cell
                : throw row.Mistake($"the cell {cell} is an obstacle, so no shuttle can stand there. Check x and y.");

        var bare = new WorkloadRow(timeline.TimesMs[index], kind) { Line = row.Line };
        string Named(string output) =>
            output.Length == 0 || layout.OutputsById.ContainsKey(output)
                ? output
                : throw row.Mistake(Output, $"is not in the layout. {Wording.Suggest(output, [.. layout.OutputsById.Keys])}");
        long? Opening() =>
            timeline.OtherTimeMs(index, NotBefore) is var opensMs && opensMs - bare.TimeMs > MostDaysAhead * TimeSpan.MillisecondsPerDay
                ? throw row.Mistake(NotBefore, $"is more than {MostDaysAhead} days after the row's time. Check both.")
                : opensMs;
        WorkloadRow Redirection() =>
            bare with
            {
                Request = RequestOf(row, Needed(Request)),
                Output = Named(row[Output]),
                GivenPriority = row.WholeNumber(Priority, int.MinValue, int.MaxValue),
                NotBeforeMs = Opening(),
            } is var given and not { Output: "", GivenPriority: null, NotBeforeMs: null }
                ? given
                : throw row.Mistake("\"redirect\" changes nothing. Fill in output, priority or notBefore.");
        WorkloadRow WithTerms() =>
            bare with
            {
                Output = Named(row[Output]),
                Priority = row.WholeNumber(Priority, int.MinValue, int.MaxValue) ?? 0,
                Sequence = row.Id(Sequence) ?? "",
                NotBeforeMs = Opening(),
                EvenIfHeld = IsEvenIfHeld(row, kind),
            };

        return kind switch
        {
            RowKind.Arrive => bare with
            {
                Bag = Needed(Bag),
                Flight = Needed(Flight),
                Input = inputs.TryGetValue(Needed(Input), out var input)
                    ? input
                    : throw row.Mistake(Input, $"is not in the layout. {Wording.Suggest(row[Input], inputs)}"),
                DueMs = timeline.OtherTimeMs(index, Due),
            },
            RowKind.Request => WithTerms() with { Flight = Needed(Flight), Count = row.WholeNumber(Count, 0, int.MaxValue) },
            RowKind.Fetch => WithTerms() with { Bag = Needed(Bag) },
            RowKind.Remove or RowKind.Hold or RowKind.Release => bare with { Bag = Needed(Bag) },
            RowKind.Redirect => Redirection(),
            RowKind.Relocate => bare with { Bag = Needed(Bag), Cell = OnTheFloor() },
            RowKind.Adopt => bare with
            {
                Bag = Needed(Bag),
                Flight = Needed(Flight),
                Cell = OnTheFloor(),
                DueMs = timeline.OtherTimeMs(index, Due),
            },
            RowKind.Clear or RowKind.Refill when (row[Area].Length == 0) == (row[X].Length + row[Y].Length == 0) =>
                throw row.Mistake($"\"{WordFor(kind)}\" needs either x and y, or an area. Fill in one of the two."),
            RowKind.Clear or RowKind.Refill when row[Area].Length == 0 => bare with { Cell = Place() },
            RowKind.Pause or RowKind.Resume or RowKind.Clear or RowKind.Refill => bare with
            {
                Area =
                    row[Area] is var area && (area.Length == 0 || areas.Contains(area))
                        ? area
                        : throw row.Mistake(Area, $"is not in the layout. {Wording.Suggest(area, areas)}"),
            },
            RowKind.Drain => bare with
            {
                Area =
                    layout.DeckNamed(Needed(Area)) is { } deck ? layout.Decks[deck].Id
                    : layout.Decks.Count == 0 ? throw row.Mistake(Area, "is no deck, and the layout has none. Remove the row.")
                    : throw row.Mistake(
                        Area,
                        $"is no deck. {Wording.Suggest(row[Area], [.. layout.Decks.Select(known => known.Id)])}"
                    ),
            },
            RowKind.Rebook => bare with { Bag = Needed(Bag), Flight = Needed(Flight), DueMs = timeline.OtherTimeMs(index, Due) },
            RowKind.Cancel => bare with
            {
                Request = RequestOf(row, Needed(Request)),
                Count = row.WholeNumber(Keep, 0, int.MaxValue),
            },
            _ => bare with { Cell = Place() },
        };
    }
}
