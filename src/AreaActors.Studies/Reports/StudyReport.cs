using AreaActors.Files;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Requirements;

namespace AreaActors.Studies.Reports;

/// <summary>A comparison as an HTML file that works offline.</summary>
internal static class StudyReport
{
    private const int MostMaps = 8;

    public static void Write(string path, Study study)
    {
        var (runs, problems) = (study.Runs.Count(), study.Problems.ToList());
        var hasPublished = study.Rows.Any(row => row.Case.Published is not null);
        List<Html> parts = [];
        if (problems.Count > 0)
        {
            parts.Add(
                ReportPage.Section(
                    "Runs that are not sound",
                    "None of them meets any requirement.",
                    Html.Of($"<ul>{problems.Select(problem => Html.Of($"<li>{problem}</li>"))}</ul>")
                )
            );
        }

        if (study.Requirements.Count > 0 && study.Rows.Count > 0)
        {
            parts.Add(Requirements(study));
        }

        if (study.Rows.Count > 0)
        {
            var source = hasPublished
                ? " Each (paper) column is Table 1 of Christian Hütter, \"More Shuttles, Less Cost\", whose data is private; the layouts here are rebuilt."
                : "";
            parts.AddRange([
                ReportPage.Section("Results", StudyTable.Footnote(study) + source, Table(StudyTable.Main(study))),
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
        var title = problems.Count > 0 ? $"{study.Title}: {problems.Count:N0} of {runs:N0} runs not sound" : study.Title;
        var page = ReportPage.Whole(title, $"{study.Finding} {verified}".Trim(), parts);
        OutputFile.WriteText(path, writer => writer.Write(page.Markup));
    }

    private static Html Requirements(Study study)
    {
        var findings = study.Rows.SelectMany(row => study.Requirements, (row, limit) =>
        {
            var worst = row.Runs.MaxBy(
                run => (run.WithOutages.Max(limit.Excess), run.ValueOf(limit.Figure) * (limit.IsUpperLimit ? 1 : -1))
            )!;
            var cells = new Findings(worst, study.Requirements).CellsOf(limit);
            string[] names = [$"{row.Case.LayoutName}, {row.Case.StrategyName}", row.Case.Day.Name, FigureNames.Of(limit)];
            return names.Concat([cells[0], cells.Length > 2 ? cells[1] : "not run", cells[^1]]);
        });
        string[] headings = ["Layout", "Day", "Requirement", "Plain day", "Worst outage", "Verdict"];
        return ReportPage.Section(
            "Requirements",
            "Each on the seed that keeps it worst.",
            Html.Of($"<div class=\"wide\">{ReportPage.Table(headings, findings)}</div>")
        );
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
                        $"{StudyTable.Shorten(row.Case.LayoutName)}, "
                            + $"{row.Case.StrategyName}{(row.IsSound ? "" : " (NOT SOUND)")}",
                        row.Of(measure),
                        StudyTable.Mean(row, measure) ?? "no figures",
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
