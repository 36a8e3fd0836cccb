using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Files;
using AreaActors.Planning.Text;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Reports;
using AreaActors.Studies.Requirements;

namespace AreaActors.Cli.Studies;

/// <summary>What every kind of <c>compare</c> shares: seeds and cores, and where the results go.</summary>
internal sealed class StudyOptions
{
    private const int MostSeeds = 1000;
    private const int MostJobs = 512;

    private readonly Option<int> seeds = new("--seeds")
    {
        Description = "How many times each day is drawn.",
        HelpName = "N",
        DefaultValueFactory = _ => 3,
    };
    private readonly Option<int> firstSeed = new("--first-seed")
    {
        Description = "Seeds count up from this one.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<int?> jobs = new("--jobs")
    {
        Description = "Runs at once. [default: one for each core]",
        HelpName = "N",
    };
    private readonly Option<string> csvFile = new("--csv")
    {
        Description = "Write the table, with every figure, as CSV.",
        HelpName = "FILE",
    };
    private readonly Option<string> reportFile = new("--report")
    {
        Description = "Write a report that opens in a browser.",
        HelpName = "FILE.html",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object, with the figures of every run." };

    public RequirementOptions Requirements { get; } = new();

    public Command AddTo(Command command, Func<ParseResult, CancellationToken, int> run)
    {
        Array.ForEach<Option>(
            [Requirements.Require, Requirements.Outages, seeds, firstSeed, jobs, csvFile, reportFile, json],
            command.Add
        );
        command.SetAction((parsed, cancellation) => Task.Run(() => run(parsed, cancellation), cancellation));
        return command;
    }

    public IReadOnlyList<int> Seeds(ParseResult parsed) =>
        [
            .. Enumerable.Range(
                firstSeed.InRange(parsed.GetValue(firstSeed), 0, int.MaxValue - MostSeeds),
                seeds.InRange(parsed.GetValue(seeds), 1, MostSeeds)
            ),
        ];

    public StudyRunner Runner(
        ParseResult parsed,
        IReadOnlyList<Requirement> limits,
        Action<int> showPercent,
        CancellationToken cancellation
    ) =>
        new(jobs.InRange(parsed.GetValue(jobs) ?? Math.Min(Environment.ProcessorCount, MostJobs), 1, MostJobs), cancellation)
        {
            Progress = share => showPercent((int)(100 * share)),
            Requirements = limits,
        };

    public void CheckFiles(ParseResult parsed, IEnumerable<string?> read, string? alsoWritten = null) =>
        CommandOutput.Check(written: [parsed.GetValue(csvFile), parsed.GetValue(reportFile), alsoWritten], read);

    public int RunAndShow(ParseResult parsed, string title, IReadOnlyList<StudyCase> cases, CancellationToken cancellation)
    {
        var (limits, outages) =
            (Requirements.Read(parsed), parsed.GetValue(Requirements.Outages) ? OutageRuns.All : OutageRuns.None);
        IReadOnlyList<StudyRow> rows;
        using (var progress = new ProgressLine(parsed.InvocationConfiguration.Error, "Comparing", 100))
        {
            rows = Runner(parsed, limits, progress.Show, cancellation)
                .Run([.. cases.Select(study => study with { Outages = outages })], Seeds(parsed));
        }

        rows = limits.Count == 0 ? rows : [.. rows.Select(row => row with { Remark = row.StandingTo(limits) })];
        var keeping = rows.Count(row => row.Meets(limits));
        var finding =
            $"{keeping:N0} of {Wording.Count(rows.Count, "row")} keep {Requirement.Describe(limits, outages == OutageRuns.All)}.";
        Show(parsed, new Study(title, rows) { Requirements = limits, Finding = limits.Count > 0 ? finding : null });
        return keeping == rows.Count ? ExitCode.Done : ExitCode.Failed;
    }

    public void Show(ParseResult parsed, Study study)
    {
        var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        if (parsed.GetValue(json))
        {
            StudyFiles.WriteJson(output, study);
        }
        else
        {
            WriteText(output, study);
        }

        foreach (var problem in study.Problems)
        {
            error.WriteLine(Wording.Printable(problem));
        }

        if (parsed.GetValue(csvFile) is { } csvPath)
        {
            OutputFile.WriteText(csvPath, writer => StudyFiles.WriteCsv(writer, study));
        }

        if (parsed.GetValue(reportFile) is { } reportPath)
        {
            StudyReport.Write(reportPath, study);
        }
    }

    private static void WriteText(TextWriter output, Study study)
    {
        if (study.Rows.Count > 0)
        {
            StudyTable.Main(study).Write(output);
        }

        if (StudyTable.Footnote(study) is { Length: > 0 } footnote)
        {
            output.WriteLine(footnote);
        }

        if (study.Finding is not null)
        {
            output.WriteLine(study.Finding);
        }
    }
}
