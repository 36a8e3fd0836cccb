using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Reports;
using AreaActors.Verification.Judging;

namespace AreaActors.Cli.Commands;

/// <summary><c>verify</c>: judges a trace, whichever planner made it.</summary>
internal static class VerifyCommand
{
    public static Command Create()
    {
        var layoutFile = new Option<string>("--layout")
        {
            Description = "The store, as JSON.",
            HelpName = "FILE",
            Required = true,
        };
        var workloadFile = new Option<string>("--workload")
        {
            Description = "What was asked of it, as CSV.",
            HelpName = "FILE",
            Required = true,
        };
        var traceFile = new Option<string>("--trace")
        {
            Description = "What its shuttles did, as JSON Lines.",
            HelpName = "FILE",
            Required = true,
        };
        var day = new Option<int?>("--day")
        {
            Description = "The day, from 1, whose steps are counted as in the paper. [default: the whole trace]",
            HelpName = "N",
        };
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var report = new Option<string>("--report")
        {
            Description = "Write a report that opens in a browser.",
            HelpName = "FILE.html",
        };
        var command = new Command(
            "verify",
            "Check a trace for collisions and missed service, and print its figures. Exits 1 if it is faulty.\n"
                + "Example: area-actors verify --layout store.json --workload day.csv --trace day.jsonl"
        )
        {
            layoutFile,
            workloadFile,
            traceFile,
            day,
            json,
            report,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
                var window = parsed.GetValue(day) switch
                {
                    null => null,
                    >= 1 and { } number => MeasuringWindow.Day(number),
                    _ => throw new BadInputException("--day must be 1 or more."),
                };

                CommandOutput.Check(
                    written: [parsed.GetValue(report)],
                    read: [parsed.GetValue(layoutFile), parsed.GetValue(workloadFile), parsed.GetValue(traceFile)]
                );

                // Nothing is written yet, so Ctrl+C need not wait for a long check or a silent pipe.
                var (layout, workload, trace, verdict) = await Task.Run(
                        () =>
                        {
                            var layout = LayoutOption.Read(parsed.GetRequiredValue(layoutFile), error);
                            var workload = WorkloadFile.Read(parsed.GetRequiredValue(workloadFile), layout);
                            var trace = TraceFile.Read(parsed.GetRequiredValue(traceFile));
                            return (layout, workload, trace, Verifier.Check(layout, workload, trace, window));
                        },
                        cancellation
                    )
                    .WaitAsync(cancellation);

                VerdictOutput.Print(verdict, parsed.GetValue(json), output, error);
                if (parsed.GetValue(report) is { } reportPath)
                {
                    var title = $"{(verdict.IsSound ? "" : "Faulty trace: ")}{Path.GetFileName(parsed.GetValue(traceFile))}";
                    RunReport.Write(reportPath, title, layout, workload, trace, verdict.Figures);
                }

                return verdict.IsSound ? ExitCode.Done : ExitCode.Failed;
            }
        );
        return command;
    }
}
