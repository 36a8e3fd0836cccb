using System.CommandLine;
using AreaActors.Files;
using AreaActors.Planning.Text;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Reports;
using AreaActors.Studies.Requirements;
using AreaActors.Verification.Judging;

namespace AreaActors.Cli.Studies;

/// <summary>
/// What <c>simulate</c> and <c>verify</c> tell of a run: figures to standard output, faults to standard error, and files.
/// </summary>
internal sealed class RunOutput
{
    private const int MostOutagesListed = 40;

    public Option<bool> Json { get; } = new("--json") { Description = "Print one JSON object." };

    public Option<string> Report { get; } = new("--report")
    {
        Description = "Write a report that opens in a browser, and prints.",
        HelpName = "FILE.html",
    };

    public Option<string> Bags { get; } = new("--bag-table")
    {
        Description = "Write a row for each bag: its ports, times and steps.",
        HelpName = "FILE.csv",
    };

    public string?[] Files(ParseResult parsed) => [parsed.GetValue(Report), parsed.GetValue(Bags)];

    public void Show(ParseResult parsed, RunRecord run, Verdict verdict, bool hasMeasuredDay = false)
    {
        var (output, error, findings) =
            (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error, run.Findings);
        if (parsed.GetValue(Json))
        {
            var result = verdict.ToObject();
            findings.AddTo(result);
            output.WriteLine(result.ToJsonString());
        }
        else
        {
            WriteText(output, findings, hasMeasuredDay);
        }

        if (!verdict.IsSound)
        {
            verdict.WriteFaults(error);
        }

        foreach (var requirement in findings.Missed)
        {
            error.WriteLine(
                Wording.Printable($"Missed {requirement}: {string.Join(", and ", findings.CellsOf(requirement)[..^1])}.")
            );
        }

        foreach (var (outage, unsound) in findings.Day.Outages.Where(outage => outage.Run.Outcome != RunOutcome.Sound))
        {
            error.WriteLine(
                Wording.Printable($"With {outage.Port.Id} out: {unsound.OutcomeName}. {string.Join(' ', unsound.Reasons)}")
            );
        }

        if (parsed.GetValue(Report) is { } reportPath)
        {
            RunReport.Write(reportPath, run);
        }

        if (parsed.GetValue(Bags) is { } tablePath)
        {
            OutputFile.WriteText(tablePath, writer => BagTable.Write(writer, run.Service));
        }
    }

    private static void WriteText(TextWriter output, Findings findings, bool hasMeasuredDay)
    {
        var day = findings.Day;
        if (day.Outcome != RunOutcome.Failed)
        {
            output.WriteLine(
                day.Outcome != RunOutcome.Sound ? "The run did not finish."
                : day.OpenWork is null ? "The trace is sound: no collision, every bag entered and every request was served."
                : "The trace breaks no rule. It ends while the store works, so some of that work is still open."
            );
            FiguresText.Write(output, day.Figures!, hasMeasuredDay);
        }

        if (day.Outages.Count > 0)
        {
            string[] figures = [Requirement.Queue, Requirement.RequestP95, Requirement.LongestRequest];
            var lines = day.Outages.OrderBy(outage => findings.Passes(outage.Run)).Take(MostOutagesListed).Select(outage =>
                (string[])[outage.Outage.Port.Id, .. figures.Select(figure => Findings.Shown(outage.Run, figure))]
            );
            output.WriteLine();
            StudyTable.Write(output, [["Port out", "Queue", "Request p95 (s)", "Longest (s)"], .. lines], leftColumns: 1);
        }

        if (findings.Requirements.Count > 0)
        {
            var lines = findings.Requirements.Select(limit => (string[])[$"{limit}", .. findings.CellsOf(limit)]);
            output.WriteLine();
            StudyTable.Write(output, [findings.Headings, .. lines], leftColumns: 1);
        }

        if (findings.Requirements.Count + day.Outages.Count > 0)
        {
            output.WriteLine(Wording.Printable(findings.Summary));
        }
    }
}
