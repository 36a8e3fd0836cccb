using System.Globalization;
using AreaActors.Planning.Text;
using AreaActors.Studies.Requirements;

namespace AreaActors.Studies.Comparisons;

/// <summary>A study as columns of text, for a terminal and for the report.</summary>
internal sealed class StudyTable
{
    /// <summary>The first so many columns are names, and stand to the left.</summary>
    private const int NameColumns = 3;

    private const int LongestName = 40;

    private readonly Study study;
    private readonly List<(string Heading, Func<StudyRow, string> Cell)> columns =
    [
        ("Layout", row => Shorten(row.Case.LayoutName)),
        ("Strategy", row => row.Case.StrategyName),
        ("Day", row => Shorten(row.Case.Day.Name)),
    ];

    private StudyTable(Study study) => this.study = study;

    public IEnumerable<string> Headings => columns.Select(column => column.Heading);

    public IEnumerable<string[]> Rows => study.Rows.Select(row => columns.Select(column => column.Cell(row)).ToArray());

    /// <summary>
    /// The columns of the paper's Table 1, each beside the published one if there is one, and the request times.
    /// </summary>
    public static StudyTable Main(Study study)
    {
        var table = new StudyTable(study);
        table.columns.Add(("In", row => $"{row.Case.Layout.Inputs.Count}"));
        table.columns.Add(("Out", row => $"{row.Case.Layout.Outputs.Count}"));
        table.columns.Add(("Density", row => $"{row.DensityPercent:F1}%"));
        table.AddPublished(published => $"{published.DensityPercent:F1}%");
        table.Add(Measure.Steps);
        table.AddPublished(published => $"{published.StepsPerBag:F1}");
        if (study.Aim != Measure.Steps)
        {
            table.Add(study.Aim);
        }

        table.Add(Measure.Queue);
        table.AddPublished(published => $"{published.MaxInputQueue}");
        table.Add(Measure.RequestP95);
        table.Add(Measure.RequestMax);
        table.Add(Measure.BagsOutAnHour);
        if (study.Rows.Any(row => row.Count(RunOutcome.Stuck) > 0))
        {
            table.Add(Measure.Unfinished);
            table.Add(Measure.StillQueued);
        }

        if (study.Rows.Any(row => row.Runs.Any(run => run.Outages.Count > 0)))
        {
            table.columns.Add(("Longest, a port out (s)", WorstOutageOf));
        }

        table.columns.Add(("Runs", RunsOf));
        if (study.Requirements.Count > 0)
        {
            table.columns.Add(("Limits", row => row.Remark ?? ""));
        }

        return table;
    }

    /// <summary>The means of the other figures.</summary>
    public static StudyTable Details(Study study)
    {
        var table = new StudyTable(study);
        table.columns.Add(("Floor (m²)", row => $"{row.FloorAreaSquareMetres:N0}"));
        foreach (var measure in Measure.Details)
        {
            table.columns.Add((measure.Heading, row => Mean(row, measure) ?? "-"));
        }

        return table;
    }

    /// <summary>Marked if it takes in a run that did not finish, and null if no run has figures.</summary>
    public static string? Mean(StudyRow row, Measure measure) =>
        row.Of(measure) is { } spread ? Number(spread.Mean, measure) + (row.Count(RunOutcome.Stuck) > 0 ? "!" : "") : null;

    /// <summary>What the reader must know of the means, or nothing.</summary>
    public static string Footnote(Study study)
    {
        var spread = study.Rows.Any(row => row.Runs.Count > 1) ? "Mean ± standard deviation over the seeds. " : "";
        var stuck = study.Rows.Any(row => row.Count(RunOutcome.Stuck) > 0)
            ? "! takes in a stuck run, whose unserved work counts as waiting only until the run's end. "
            : "";
        var failed = study.Rows.Any(row => row.Count(RunOutcome.Failed) > 0) ? "Runs that break a rule are left out." : "";
        return $"{spread}{stuck}{failed}".TrimEnd();
    }

    public static string Number(double value, Measure measure) =>
        value.ToString($"N{measure.Decimals}", CultureInfo.InvariantCulture);

    /// <summary>
    /// A user's name for something, short enough for a column and with no control character that a terminal would obey.
    /// </summary>
    public static string Shorten(string name) =>
        Wording.Printable(name.Length > LongestName ? $"{name[..(LongestName / 2)]}...{name[^((LongestName / 2) - 3)..]}" : name);

    /// <summary>Lines of cells in columns, of which so many stand to the left.</summary>
    public static void Write(TextWriter writer, IReadOnlyList<string[]> lines, int leftColumns)
    {
        var widths = lines[0].Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
        string Padded(string cell, int column) =>
            column < leftColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        foreach (var line in lines)
        {
            writer.WriteLine(Wording.Printable(string.Join("  ", line.Select(Padded))));
        }
    }

    public void Write(TextWriter writer) => Write(writer, [[.. Headings], .. Rows], NameColumns);

    private static string WorstOutageOf(StudyRow row) =>
        row.Runs.SelectMany(run => run.Outages).MaxBy(
            outage => (outage.Run.Outcome, outage.Run.Figures?.RequestSeconds.Max)
        ) is { } worst
            ? $"{Findings.Shown(worst.Run, Requirement.LongestRequest)}, {Shorten(worst.Outage.Port.Id)}"
            : "not run";

    private static string RunsOf(StudyRow row)
    {
        var unsound = row
            .Runs.Where(run => run.Outcome != RunOutcome.Sound)
            .CountBy(run => run.OutcomeName)
            .Select(count => $"{count.Value} {count.Key}");
        return row.IsSound ? $"{row.Runs.Count}" : $"{string.Join(", ", unsound)} of {row.Runs.Count}";
    }

    private void Add(Measure measure)
    {
        string Deviation(StudyRow row) => row.Of(measure)?.Deviation is { } deviation ? $" ± {Number(deviation, measure)}" : "";
        columns.Add((measure.Heading, row => (Mean(row, measure) ?? "-") + Deviation(row)));
    }

    private void AddPublished(Func<PublishedRow, string> cell)
    {
        if (study.Rows.Any(row => row.Case.Published is not null))
        {
            columns.Add(("(paper)", row => row.Case.Published is { } published ? cell(published) : ""));
        }
    }
}
