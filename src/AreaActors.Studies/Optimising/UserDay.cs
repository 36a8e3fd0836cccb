using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Simulation;
using AreaActors.Studies.Comparisons;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Optimising;

/// <summary>A user's workload, made fit for layouts other than the one that it was written for.</summary>
internal sealed class UserDay
{
    private const int WindowMs = 30 * 60_000;

    private readonly Layout writtenFor;
    private readonly bool spreadsArrivals;
    private readonly Dictionary<string, int> deckOfInput;

    public UserDay(string name, IReadOnlyList<WorkloadRow> rows, SiteWishes wishes)
    {
        (Name, Rows, writtenFor, spreadsArrivals) = (name, rows, wishes.Like, wishes.VariesInputs);
        deckOfInput = writtenFor.Inputs.ToDictionary(input => input.Id, input => writtenFor.DeckAt(input.Cell.X));
        if (rows.FirstOrDefault(row => row.Cell != default || (row.Area.Length > 0 && writtenFor.DeckNamed(row.Area) is null)) is { } tied)
        {
            throw Wording.Mistake(name, tied.Line, "this row names a cell or an area, and the search tries many layouts. Remove such rows.");
        }

        if (!rows.Any(row => row.Kind == RowKind.Arrive))
        {
            throw new BadInputException($"{name}: no bag arrives, so no layout is better than another. Give a day with traffic.");
        }
    }

    public string Name { get; }

    public IReadOnlyList<WorkloadRow> Rows { get; }

    public StudyDay AsGiven(string label) => new(label, MeasuringWindow.Everything, false, (layout, _, _) => FitTo(layout, Rows));

    /// <summary>
    /// Another such day for each seed. It has the same flights, rush hours and load on each input. Within each half hour the
    /// bags come in another order and by other inputs.
    /// </summary>
    public StudyDay Redrawn(string label) =>
        new(label, MeasuringWindow.Everything, true, (layout, seed, _) => FitTo(layout, Redraw(new SeededRandom(seed))));

    private static List<int> Shuffled(IEnumerable<int> slots, SeededRandom random) => [.. slots.OrderBy(_ => random.NextBits())];

    private WorkloadRow[] Redraw(SeededRandom random)
    {
        WorkloadRow[] drawn = [.. Rows];
        foreach (var window in Enumerable.Range(0, Rows.Count).GroupBy(slot => Rows[slot].TimeMs / WindowMs))
        {
            // A bag keeps its turn if another row of the window speaks of it or of its flight, whose meaning could change.
            var others = window.Select(slot => Rows[slot]).Where(row => row.Kind != RowKind.Arrive).ToList();
            var (bags, flights) = (others.Select(row => row.Bag).ToHashSet(), others.Select(row => row.Flight).ToHashSet());
            var times = window.CountBy(slot => Rows[slot].Bag).ToDictionary();
            bool IsLoose(WorkloadRow row) =>
                !bags.Contains(row.Bag) && (row.Flight.Length == 0 || !flights.Contains(row.Flight)) && times[row.Bag] == 1;

            foreach (var slots in window.Where(slot => Rows[slot].Kind == RowKind.Arrive).GroupBy(slot => DeckOf(Rows[slot])))
            {
                var loose = slots.Where(slot => IsLoose(Rows[slot])).ToList();
                foreach (var (slot, from) in loose.Zip(Shuffled(loose, random)))
                {
                    drawn[slot] = Rows[from] with { TimeMs = Rows[slot].TimeMs };
                }

                foreach (var (slot, from) in slots.Zip(Shuffled(slots, random)))
                {
                    drawn[slot] = drawn[slot] with { Input = Rows[from].Input };
                }
            }
        }

        return drawn;
    }

    /// <summary>Below zero for a row that names no input.</summary>
    private int DeckOf(WorkloadRow row) => deckOfInput.GetValueOrDefault(row.Input, -1);

    private IReadOnlyList<WorkloadRow> FitTo(Layout layout, IReadOnlyList<WorkloadRow> rows)
    {
        var random = new SeededRandom(0);
        string AnyInput(int deck) => layout.InputsByDeck[deck].ElementAt(random.Next(layout.InputsByDeck[deck].Count())).Id;
        return spreadsArrivals ? [.. rows.Select(row => DeckOf(row) < 0 ? row : row with { Input = AnyInput(DeckOf(row)) })] : rows;
    }
}
