using System.CommandLine;
using AreaActors.Actors.Databases;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Files;
using AreaActors.Files.Tables;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;

namespace AreaActors.Cli.Commands;

/// <summary><c>export</c>: rebuilds a store's workload and trace from its journal alone.</summary>
internal static class ExportCommand
{
    public static Command Create()
    {
        var database = DatabaseOption.Create();
        var workload = new Option<string>("--workload")
        {
            Description = "Write the calls that it accepted, as CSV.",
            HelpName = "FILE",
        };
        var trace = new Option<string>("--trace")
        {
            Description = "Write what its shuttles did, as JSON Lines.",
            HelpName = "FILE",
        };
        var layout = new Option<string>("--layout-out")
        {
            Description = "Write the layout that it had in that time, as JSON.",
            HelpName = "FILE",
        };
        var from = new Option<double?>("--from")
        {
            Description =
                "Begin at this time on the floor's clock, with adopt rows for the bags that were there. It ends at the next relayout. [default: the earliest]",
            HelpName = "SECONDS",
        };
        var to = new Option<double?>("--to")
        {
            Description =
                "End at this time on the floor's clock. Work that is under way then is shown as open. [default: the latest]",
            HelpName = "SECONDS",
        };
        var layoutNumber = new Option<int?>("--layout-number")
        {
            Description =
                "After a relayout: write the time of the store's Nth layout, counting from 1. [default: the present one]",
            HelpName = "N",
        };
        var command = new Command(
            "export",
            "Write what a store accepted and what its shuttles did, from its journal. The store may be running.\n"
                + "Example: area-actors export --db store.db --workload day.csv --trace day.jsonl"
        )
        {
            database,
            workload,
            trace,
            layout,
            from,
            to,
            layoutNumber,
        };
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () =>
                    {
                        Run(
                            DatabaseOption.Read(parsed.GetValue(database)),
                            parsed.GetValue(workload),
                            parsed.GetValue(trace),
                            parsed.GetValue(layout),
                            MsOf(from, parsed),
                            MsOf(to, parsed),
                            parsed.GetValue(layoutNumber),
                            parsed.InvocationConfiguration.Error,
                            cancellation
                        );
                        return ExitCode.Done;
                    },
                    cancellation
                )
        );
        return command;
    }

    private static long? MsOf(Option<double?> time, ParseResult parsed) =>
        parsed.GetValue(time) switch
        {
            null => null,
            >= 0 and <= Moment.MostSeconds and { } seconds => Moment.MsOf(seconds),
            _ => throw new BadInputException(
                $"{time.Name} takes seconds on the floor's clock, from 0 up. Events and the status give that time in milliseconds."
            ),
        };

    private static void Run(
        Database database,
        string? workloadPath,
        string? tracePath,
        string? layoutPath,
        long? fromMs,
        long? toMs,
        int? layoutNumber,
        TextWriter error,
        CancellationToken cancellation
    )
    {
        if ((workloadPath ?? tracePath ?? layoutPath) is null)
        {
            throw new BadInputException("There is nothing to write. Add --workload FILE, --trace FILE or both.");
        }

        CommandOutput.Check(written: [workloadPath, tracePath, layoutPath], read: (database as SqliteDatabase)?.Files ?? []);
        if (toMs < fromMs)
        {
            throw new BadInputException("--to is before --from. Give the earlier time first.");
        }

        if (fromMs is not null && layoutNumber is not null)
        {
            throw new BadInputException(
                "--from already chooses the layout that the store had at that time. Leave out --layout-number."
            );
        }

        var history = StoredHistory.Read(database, fromMs, layoutNumber, toMs, cancellation);
        var (layout, rows) = (history.Layout, history.Workload);
        if (workloadPath is not null)
        {
            WorkloadFile.Write(workloadPath, rows);
        }

        if (tracePath is not null)
        {
            TraceFile.Write(tracePath, history.Trace.OrderBy(record => record.TimeMs), history.CutMs);
        }

        if (layoutPath is not null)
        {
            OutputFile.WriteText(layoutPath, writer => writer.Write(layout.ToJson()));
        }

        var since = history.FromMs is { } startMs ? $" from {startMs / 1000m:0.###} s on" : "";
        var until = history.CutMs is { } cutMs ? $", cut at {cutMs / 1000m:0.###} s" : "";
        error.WriteLine(
            $"{database.Name} holds {rows.Count:N0} workload rows and {history.Trace.Count:N0} trace records{since}{until}."
        );
        if (history.LayoutNumber is (var number, > 1 and var layouts))
        {
            error.WriteLine(
                $"That is the time of its layout {number} of {layouts}. --layout-number gives another, and --layout-out the layout to verify with."
            );
        }
    }
}
