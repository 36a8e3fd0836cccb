using AreaActors.Files;
using AreaActors.Studies.Comparisons;

namespace AreaActors.Studies.Reports;

/// <summary>A comparison as an HTML file that works offline.</summary>
internal static class StudyReport
{
    private const int MostMaps = 8;

    public static void Write(string path, Study study)
    {
        var (runs, problems) = (study.Rows.Sum(row => row.Runs.Count), study.Problems.ToList());
        var hasPublished = study.Rows.Any(row => row.Case.Published is not null);
        List<Html> parts = [];
        if (problems.Count > 0)
        {
            parts.Add(
                ReportPage.Section(
                    "Runs that are not sound",
                    "They are left out of every mean.",
                    Html.Of($"<ul>{problems.Select(problem => Html.Of($"<li>{problem}</li>"))}</ul>")
                )
            );
        }

        if (study.Rows.Count > 0)
        {
            var source = hasPublished
                ? " Each (paper) column is Table 1 of Christian Hütter, \"More Shuttles, Less Cost\", whose data is private; the layouts here are rebuilt."
                : "";
            var spread = study.Rows.Any(row => row.Count(RunOutcome.Sound) > 1)
                ? "Mean ± standard deviation over the seeds."
                : "No row has more than one sound run, so there is no spread.";
            parts.AddRange([
                ReportPage.Section("Results", spread + source, Table(StudyTable.Main(study))),
                Bars(
                    study,
                    Measure.Steps,
                    "Steps a bag",
                    "Moves before the measured day, and bags still stored after it, do not count.",
                    row => row.StepsPerBag
                ),
                Bars(study, Measure.Queue, "Longest input queue", "Bags waiting at once, over all inputs together.", row =>
                    row.MaxInputQueue
                ),
                Bars(
                    study,
                    Measure.RequestP95,
                    "Request time",
                    "Seconds within which 95% of the requests got their last bag.",
                    _ => null
                ),
                ReportPage.Section(
                    "Work",
                    "Means over the whole run. The lower bound, the three kinds of step, starts and stops, metres and joules are for each bag. "
                        + "The paper's conveyor takes 500 kWh a day.",
                    Table(StudyTable.Details(study))
                ),
                Maps(study),
            ]);
        }

        parts.AddRange(study.Tried.Count > 0 ? TradeReport.Sections(study) : []);
        var verified = $"Runs: {Html.Number(runs)}, of which verified as sound: {Html.Number(runs - problems.Count)}.";
        var page = ReportPage.Whole(study.Title, $"{study.Finding} {verified}".Trim(), parts);
        OutputFile.WriteText(path, writer => writer.Write(page.Markup));
    }

    private static Html Table(StudyTable table) =>
        Html.Of($"<div class=\"wide\">{ReportPage.Table(table.Headings, table.Rows)}</div>");

    private static Html Bars(Study study, Measure measure, string heading, string note, Func<PublishedRow, double?> published) =>
        ReportPage.Section(
            heading,
            note,
            SpreadChart.Draw(
                heading,
                [
                    .. study.Rows.Select(row => new SpreadBar(
                        StudyTable.Shorten(row.Case.Day.Name),
                        $"{StudyTable.Shorten(row.Case.LayoutName)}, {row.Case.StrategyName}",
                        row.Of(measure),
                        row.Of(measure) is { } spread ? StudyTable.Number(spread.Mean, measure) : "no sound run",
                        row.Case.Published is { } theirs ? published(theirs) : null
                    )),
                ]
            )
        );

    private static Html Maps(Study study)
    {
        var showsAll = study.Chosen is null || study.Tried.Count > 0;
        var layouts = study
            .Rows.Select(row => (row.Case.Layout, Name: row.Case.LayoutName))
            .Where(named => showsAll || named.Layout == study.Chosen)
            .Distinct()
            .ToList();
        return ReportPage.Section(
            showsAll ? "Layouts" : "The chosen layout",
            $"Dashed lines part the areas.{(layouts.Count > MostMaps ? $" These are the first {MostMaps} of {Html.Number(layouts.Count)}." : "")}",
            [
                .. layouts
                    .Take(MostMaps)
                    .Select(named =>
                        Html.Of(
                            $"<h3>{named.Name}, {Html.Number(named.Layout.Width)} × {Html.Number(named.Layout.Height)} cells</h3>{new LayoutMap(named.Layout, []).Bare()}"
                        )
                    ),
                ReportPage.Legend([
                    ("storage", "storage"),
                    ("lane", "lane"),
                    ("ink", "obstacle"),
                    ("s0", "input"),
                    ("s2", "output"),
                ]),
            ]
        );
    }
}
