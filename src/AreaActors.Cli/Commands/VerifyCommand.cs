using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Cli.Studies;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Reports;
using AreaActors.Studies.Requirements;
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
        var (results, requirements) = (new RunOutput(), new RequirementOptions());
        var command = new Command(
            "verify",
            "Check a trace for collisions and missed service, and print its figures. "
                + "Exits 1 if it is faulty or a requirement is missed.\n"
                + "Example: area-actors verify --layout store.json --workload day.csv --trace day.jsonl"
        )
        {
            layoutFile,
            workloadFile,
            traceFile,
            day,
            results.Json,
            results.Report,
            results.Bags,
            requirements.Require,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var (error, limits) = (parsed.InvocationConfiguration.Error, requirements.Read(parsed));
                var window = parsed.GetValue(day) switch
                {
                    null => null,
                    >= 1 and { } number => MeasuringWindow.Day(number),
                    _ => throw new BadInputException("--day must be 1 or more."),
                };

                CommandOutput.Check(
                    written: results.Files(parsed),
                    read: [parsed.GetValue(layoutFile), parsed.GetValue(workloadFile), parsed.GetValue(traceFile)]
                );

                // Nothing is written yet, so Ctrl+C need not wait for a long check or a silent pipe.
                var (run, verdict) = await Task.Run(
                        () =>
                        {
                            var layout = LayoutOption.Read(parsed.GetRequiredValue(layoutFile), error);
                            var workload = WorkloadFile.Read(parsed.GetRequiredValue(workloadFile), layout, out var firstDay);
                            var trace = TraceFile.Read(parsed.GetRequiredValue(traceFile), out var cutMs);
                            var verdict = Verifier.Check(layout, workload, trace, window, cutMs);
                            var title = Path.GetFileName(parsed.GetRequiredValue(traceFile));
                            var findings = new Findings(JudgedRun.Of(0, verdict, []), limits);
                            return (new RunRecord(title, layout, workload, trace, findings) { FirstDay = firstDay }, verdict);
                        },
                        cancellation
                    )
                    .WaitAsync(cancellation);

                results.Show(parsed, run, verdict, hasMeasuredDay: window is not null);
                return run.Findings.AreAllMet ? ExitCode.Done : ExitCode.Failed;
            }
        );
        return command;
    }
}
