using System.CommandLine;
using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Cli;

/// <summary><c>sweep</c>: runs many small random stores and days under faults, and says how to replay each one that fails.</summary>
internal sealed class SweepCommand
{
    private const int MostProblemsShown = 10;

    private readonly Option<int> seeds = new("--seeds") { Description = "How many seeds to run.", HelpName = "N", DefaultValueFactory = _ => 1000 };
    private readonly Option<int> from = new("--from") { Description = "The first seed.", HelpName = "N", DefaultValueFactory = _ => 1 };
    private readonly Option<int?> seed = new("--seed") { Description = "Replay this seed alone.", HelpName = "N" };
    private readonly Option<string> faults = new("--faults") { Description = $"Any of {FaultKinds.Choices}.", HelpName = "KIND,...", DefaultValueFactory = _ => "all" };
    private readonly Option<StrategyKind?> strategy = new Option<StrategyKind?>("--strategy") { Description = "[default: lean for odd seeds, paper for even ones]", HelpName = "lean|paper" }.ByNameOnly();
    private readonly Option<string> folder = new("--save") { Description = "With --seed: write its layout, workloads, trace and journal here.", HelpName = "FOLDER" };
    private readonly Option<int> threads = new("--threads") { Description = "How many seeds run at once. [default: one for each core]", HelpName = "N" };

    public static Command Create()
    {
        var options = new SweepCommand();
        var command = new Command(
            "sweep",
            "Run many small random stores and days under injected faults, and check each. Exits 1 if any fails.\n"
            + "Example: area-actors sweep --seeds 10000")
        {
            options.seeds, options.from, options.seed, options.faults, options.strategy, options.folder, options.threads,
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
            run with { Journal = (machine, entry) => journal.AddRange(entry.Events.Select(happened => $"{entry.TimeMs} {NameOf(machine)} {happened}")) },
            cancellation);
        WorkloadFile.Write(Path.Combine(folder, "accepted.csv"), result.Accepted);
        TraceFile.Write(Path.Combine(folder, "trace.jsonl"), result.Trace);
        OutputFile.WriteText(Path.Combine(folder, "journal.txt"), writer => journal.ForEach(writer.WriteLine));
        return result;
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        var (first, count) = parsed.GetValue(seed) is { } only ? (only, 1) : (parsed.GetValue(from), parsed.GetValue(seeds));
        var (kinds, chosen, savePath) = (FaultKinds.Parse(parsed.GetRequiredValue(faults)), parsed.GetValue(strategy), parsed.GetValue(folder));
        Check(parsed);
        var replay = $"--faults {FaultKinds.NameOf(kinds)}{(chosen is null ? "" : $" --strategy {chosen.Value.ToString().ToLowerInvariant()}")}";
        var (gate, fired) = (new Lock(), new long[FaultKinds.All.Count]);
        var (done, failed, bags) = (0, 0, 0L);
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = parsed.GetValue(threads) is > 0 and var given ? given : Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        using (var progress = new ProgressLine(error, "Sweeping", count))
        {
            Parallel.For(first, (long)first + count, parallel, number =>
            {
                var run = SweepCase.Draw(number, kinds, chosen);
                var result = savePath is null ? SweepCase.Judge(run, cancellation) : RunAndSave(run, savePath, cancellation);
                lock (gate)
                {
                    fired = [.. fired.Zip(result.Fired, (sum, more) => sum + more)];
                    bags += result.Trace.Count(record => record.Kind == TraceKind.Leave);
                    if (result.Problems.Count > 0)
                    {
                        failed++;
                        output.WriteLine($"Seed {number} fails:{string.Concat(result.Problems.Take(MostProblemsShown).Select(problem => $"{output.NewLine}  {problem}"))}");
                        output.WriteLine($"  Replay it with: area-actors sweep --seed {number} {replay} --save seed-{number}");
                    }

                    progress.Show(++done);
                }
            });
        }

        FaultOptions.WriteCounts(output, kinds, fired);
        output.WriteLine($"{count - failed} of {count} seeds are clean, with {bags} bags delivered.");
        return failed == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private void Check(ParseResult parsed)
    {
        var problem = parsed.GetValue(seeds) < 1 ? "--seeds must be 1 or more."
            : parsed.GetResult(threads) is not null && parsed.GetValue(threads) < 1 ? "--threads must be 1 or more."
            : parsed.GetValue(seed) is not null && (parsed.GetResult(seeds) is { Implicit: false } || parsed.GetResult(from) is { Implicit: false })
                ? "--seed runs one seed. For a range, give --from and --seeds alone."
            : parsed.GetValue(folder) is { } path && (parsed.GetValue(seed) is null || string.IsNullOrWhiteSpace(path)) ? "--save writes one seed's files. Give it a folder, and add --seed."
            : parsed.GetValue(strategy) is not (null or StrategyKind.Lean or StrategyKind.Paper) ? "--strategy: random stores have no road beside each cell. Choose lean or paper."
            : null;
        if (problem is not null)
        {
            throw new BadInputException(problem);
        }
    }
}
