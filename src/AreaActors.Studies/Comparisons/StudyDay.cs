using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Simulation;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Comparisons;

/// <summary>A day to compare stores on.</summary>
/// <param name="Name">What tables call it.</param>
/// <param name="Window">The part of it in which steps are counted.</param>
/// <param name="IsSeeded">False if every seed gives the same rows, so that one run is enough.</param>
/// <param name="Rows">Its rows for a layout and a seed.</param>
internal sealed record StudyDay(
    string Name,
    MeasuringWindow Window,
    bool IsSeeded,
    Func<Layout, int, CancellationToken, IReadOnlyList<WorkloadRow>> Rows
)
{
    /// <summary>
    /// The middle one of three generated days, so that it begins and ends with overnight bags in the store, as the paper's do.
    /// </summary>
    public static StudyDay Generated(string name, DayOptions options)
    {
        if (options.RebookedShare > 0)
        {
            throw new ArgumentException("A day with rebookings cannot be cut out flight by flight.", nameof(options));
        }

        var window = MeasuringWindow.Day(2);
        var threeDays = options with { Days = 3 };
        return new(name, window, IsSeeded: true, (layout, seed, cancellation) =>
            CutTo(window, DayGenerator.Generate(layout, threeDays, seed, cancellation))
        );
    }

    /// <summary>
    /// Given rows. If they are spread, each bag comes to one of the layout's inputs at random, whichever it names.
    /// </summary>
    public static StudyDay Of(string name, IReadOnlyList<WorkloadRow> rows, MeasuringWindow window, bool spreadInputs) =>
        new(name, window, spreadInputs, (layout, seed, _) => spreadInputs ? Spread(rows, layout, new SeededRandom(seed)) : rows);

    /// <summary>
    /// Drops the flights that are over before the window, and the rows after it. The bags that are left then stay in the store.
    /// </summary>
    private static List<WorkloadRow> CutTo(MeasuringWindow window, IReadOnlyList<WorkloadRow> rows)
    {
        var flights = rows.Where(row => row.Kind == RowKind.Request && row.TimeMs >= window.FromMs)
            .Select(row => row.Flight)
            .ToHashSet();
        var bags = rows.Where(row => row.Kind == RowKind.Arrive && flights.Contains(row.Flight))
            .Select(row => row.Bag)
            .ToHashSet();
        return
        [
            .. rows.Where(row =>
                row.TimeMs < window.ToMs && (row.Kind == RowKind.Request ? flights.Contains(row.Flight) : bags.Contains(row.Bag))
            ),
        ];
    }

    private static List<WorkloadRow> Spread(IReadOnlyList<WorkloadRow> rows, Layout layout, SeededRandom random) =>
        layout.Inputs.Count == 0
            ? throw new BadInputException($"The layout {Wording.Quote(layout.Name)} has no input for bags to come to. Add one.")
            :
            [
                .. rows.Select(row =>
                    row.Kind == RowKind.Arrive ? row with { Input = layout.Inputs[random.Next(layout.Inputs.Count)].Id } : row
                ),
            ];
}
