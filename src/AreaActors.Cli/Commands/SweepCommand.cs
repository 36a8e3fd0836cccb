using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Files;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Simulation.Sweeps;

namespace AreaActors.Cli.Commands;

/// <summary>
/// <c>sweep</c>: runs many small random stores and days under faults, and says how to replay each one that fails.
/// </summary>
internal sealed class SweepCommand
{
    private readonly Option<int> seeds = new("--seeds")
    {
        Description = "How many seeds to run.",
        HelpName = "N",
        DefaultValueFactory = _ => 1000,
    };
    private readonly Option<int> from = new("--from")
    {
        Description = "The first seed.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<int?> seed = new("--seed") { Description = "Replay this seed alone.", HelpName = "N" };
    private readonly Option<string> faults = new("--faults")
    {
        Description = $"Any of {FaultKinds.Choices}.",
        HelpName = "KIND,...",
        DefaultValueFactory = _ => "all,lasting",
    };
    private readonly Option<StrategyKind?> strategy = new Option<StrategyKind?>("--strategy")
    {
        Description = "[default: lean for odd seeds, paper for even ones]",
        HelpName = "lean|paper",
    }.ByNameOnly();
    private readonly Option<string> folder = new("--save")
    {
        Description = "With --seed: write its layout, workloads, trace and journal here.",
        HelpName = "FOLDER",
    };
    private readonly Option<int?> threads = new("--threads")
    {
        Description = "How many seeds run at once. [default: one for each core]",
        HelpName = "N",
    };

    public static Command Create()
    {
        var options = new SweepCommand();
        var command = new Command(
            "sweep",
            "Run many small random stores and days under injected faults, and check each. Exits 1 if any fails.\n"
                + "Example: area-actors sweep --seeds 10000"
        )
        {
            options.seeds,
            options.from,
            options.seed,
            options.faults,
            options.strategy,
            options.folder,
            options.threads,
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => options.Run(parsed, cancellation), cancellation));
        return command;
    }

    private static RunResult RunAndSave(AuditedRun run, string folder, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        OutputFile.WriteText(Path.Combine(folder, "layout.json"), writer => writer.Write(run.Layout.ToJson()));
        WorkloadFile.Write(Path.Combine(folder, "workload.csv"), run.Workload);
        var journal = new List<string>();
        string NameOf(int machine) => machine == IEngine.Coordinator ? "coordinator" : run.Layout.Areas[machine].Id;
        var result = SweepCase.Judge(
            run with
            {
                Journal = (machine, entry) =>
                    journal.AddRange(entry.Events.Select(happened => $"{entry.TimeMs} {NameOf(machine)} {happened}")),
            },
            cancellation
        );
        WorkloadFile.Write(Path.Combine(folder, "accepted.csv"), result.Accepted);
        TraceFile.Write(Path.Combine(folder, "trace.jsonl"), result.Trace);
        OutputFile.WriteText(Path.Combine(folder, "journal.txt"), writer => journal.ForEach(writer.WriteLine));
        return result;
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new BadInputException(message);
        }
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        Check(parsed);
        var (kinds, chosen) = (FaultKinds.Parse(parsed.GetRequiredValue(faults)), parsed.GetValue(strategy));
        var tally = new SweepTally(kinds, chosen, parsed.InvocationConfiguration.Output);
        if (parsed.GetValue(seed) is { } only)
        {
            var run = SweepCase.Draw(only, kinds, chosen);
            tally.Add(
                only,
                parsed.GetValue(folder) is { } path ? RunAndSave(run, path, cancellation) : SweepCase.Judge(run, cancellation)
            );
        }
        else
        {
            var (first, count) = (parsed.GetValue(from), parsed.GetValue(seeds));
            var parallel = new ParallelOptions
            {
                MaxDegreeOfParallelism = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                CancellationToken = cancellation,
            };
            using var progress = new ProgressLine(parsed.InvocationConfiguration.Error, "Sweeping", count);
            Parallel.For(first, (long)first + count, parallel, number =>
            {
                tally.Add(number, SweepCase.Judge(SweepCase.Draw(number, kinds, chosen), cancellation));
                progress.Show(tally.Done);
            });
        }

        tally.WriteTotals();
        return tally.IsClean ? ExitCode.Done : ExitCode.Failed;
    }

    private void Check(ParseResult parsed)
    {
        var isOneSeed = parsed.IsGiven(seed);
        Require(parsed.GetValue(seeds) >= 1, "--seeds must be 1 or more.");
        Require(parsed.GetValue(threads) is null or >= 1, "--threads must be 1 or more.");
        Require(
            !isOneSeed || !(parsed.IsGiven(seeds) || parsed.IsGiven(from)),
            "--seed runs one seed. For a range, give --from and --seeds alone."
        );
        Require(
            parsed.GetValue(strategy) != StrategyKind.Roadmap,
            "--strategy: random stores have no road beside each cell. Choose lean or paper."
        );
        if (parsed.GetValue(folder) is { } path)
        {
            Require(
                isOneSeed && !string.IsNullOrWhiteSpace(path) && !File.Exists(path),
                "--save writes one seed's files. Give it a folder, and add --seed."
            );
        }
    }
}
