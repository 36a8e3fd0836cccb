using System.Globalization;
using AreaActors.Planning.Text;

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
        table.columns.Add(("Runs", RunsOf));
        if (study.Finding is not null)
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
            table.columns.Add((measure.Heading, row => row.Of(measure) is { } spread ? Number(spread.Mean, measure) : "-"));
        }

        return table;
    }

    public static string Number(double value, Measure measure) =>
        value.ToString($"N{measure.Decimals}", CultureInfo.InvariantCulture);

    /// <summary>
    /// A user's name for something, short enough for a column and with no control character that a terminal would obey.
    /// </summary>
    public static string Shorten(string name) =>
        Wording.Printable(name.Length > LongestName ? $"{name[..(LongestName / 2)]}...{name[^((LongestName / 2) - 3)..]}" : name);

    public void Write(TextWriter writer)
    {
        List<string[]> lines =
        [
            [.. Headings],
            .. Rows,
        ];
        var widths = columns.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
        foreach (var line in lines)
        {
            writer.WriteLine(
                string.Join(
                    "  ",
                    line.Select(
                        (cell, column) => column < NameColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column])
                    )
                )
            );
        }
    }

    private static string RunsOf(StudyRow row)
    {
        var unsound = row
            .Runs.Where(run => run.Outcome != RunOutcome.Sound)
            .CountBy(run => run.OutcomeName)
            .Select(count => $"{count.Value} {count.Key}");
        return row.IsSound ? $"{row.Runs.Count}" : $"{string.Join(", ", unsound)} of {row.Runs.Count}";
    }

    private void Add(Measure measure) => columns.Add((measure.Heading, row => row.Of(measure) switch
                {
                    null => "-",
                    { Deviation: { } deviation } spread => $"{Number(spread.Mean, measure)} ± {Number(deviation, measure)}",
                    var spread => Number(spread.Mean, measure),
                }));

    private void AddPublished(Func<PublishedRow, string> cell)
    {
        if (study.Rows.Any(row => row.Case.Published is not null))
        {
            columns.Add(("(paper)", row => row.Case.Published is { } published ? cell(published) : ""));
        }
    }
}
