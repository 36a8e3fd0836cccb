using System.CommandLine;
using AreaActors.Actors.Databases;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Studies.Days;
using AreaActors.Studies.Reports;
using AreaActors.Verification.Judging;
using AreaActors.Web.Hosting;
using AreaActors.Web.Settings;
using Microsoft.Extensions.Logging;
using Serilog.Extensions.Logging;

namespace AreaActors.Cli.Commands;

/// <summary><c>simulate</c>: runs a workload through a store on the floor emulator, and verifies the result.</summary>
internal sealed class SimulateCommand
{
    private const int MostReasonsShown = 30;

    private readonly Option<string> layoutFile = new("--layout")
    {
        Description = "The store, as JSON. [default: the paper's, for 1,950 shuttles]",
        HelpName = "FILE",
    };
    private readonly Option<string> workloadFile = new("--workload")
    {
        Description = "What is asked of it, as CSV. [default: a generated average day]",
        HelpName = "FILE",
    };
    private readonly Option<StrategyKind> strategy = new Option<StrategyKind>("--strategy")
    {
        Description = "How bags are placed and fetched. [default: lean]",
        HelpName = "lean|paper|roadmap",
    }.ByNameOnly();
    private readonly Option<EngineKind> engine = new Option<EngineKind>("--engine")
    {
        Description = "Persistent actors, or the same state machines on one thread. [default: actors]",
        HelpName = "actors|direct",
    }.ByNameOnly();
    private readonly Option<string> database = new("--db")
    {
        Description =
            "Keep the actors' journal in this new SQLite file or empty postgres:// database. [default: a temporary file]",
        HelpName = "DB",
    };
    private readonly Option<string> traceFile = new("--trace")
    {
        Description = "Write what the shuttles did, as JSON Lines.",
        HelpName = "FILE",
    };
    private readonly Option<string> reportFile = new("--report")
    {
        Description = "Write a report that opens in a browser.",
        HelpName = "FILE.html",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print one JSON object." };
    private readonly Option<int> seed = new("--seed")
    {
        Description = "Seeds the generated day and any faults.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    private readonly FaultOptions faults = new();

    private enum EngineKind
    {
        Actors,
        Direct,
    }

    public static Command Create()
    {
        var options = new SimulateCommand();
        var command = new Command(
            "simulate",
            "Run a day of bags through a store, check the result, and print its figures. Exits 1 if work is left undone.\n"
                + "Example: area-actors simulate --layout store.json --workload day.csv --report day.html"
        )
        {
            options.layoutFile,
            options.workloadFile,
            options.strategy,
            options.engine,
            options.database,
            options.traceFile,
            options.reportFile,
            options.json,
            options.seed,
            options.faults.Faults,
            options.faults.Accepted,
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => options.Run(parsed, cancellation), cancellation));
        return command;
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        var (layoutPath, workloadPath) = (parsed.GetValue(layoutFile), parsed.GetValue(workloadFile));
        var (tracePath, reportPath) = (parsed.GetValue(traceFile), parsed.GetValue(reportFile));
        CommandOutput.Check(
            written: [tracePath, reportPath, parsed.GetValue(faults.Accepted)],
            read: [layoutPath, workloadPath, parsed.GetValue(database)]
        );
        var layout = LayoutOption.ReadOrPaper(layoutPath, error);
        var workload = workloadPath is null
            ? DayGenerator.Generate(layout, DayOptions.Average.ScaledTo(layout.Capacity), parsed.GetValue(seed), cancellation)
            : WorkloadFile.Read(workloadPath, layout);

        var run = new AuditedRun(
            layout,
            workload,
            new MachineSettings { Strategy = parsed.GetValue(strategy) },
            [],
            parsed.GetValue(seed)
        );
        var wantsActors = parsed.IsGiven(database) || (parsed.IsGiven(engine) && parsed.GetValue(engine) == EngineKind.Actors);
        var (accepted, trace, stuck, _) = faults.Run(parsed, run, wantsActors, cancellation)
            ?? Play(parsed, layout, workload, cancellation);
        var writing = tracePath is null ? Task.CompletedTask : Task.Run(() => TraceFile.Write(tracePath, trace), cancellation);
        var verdict = Verifier.Check(layout, accepted, trace);
        VerdictOutput.Print(verdict, parsed.GetValue(json), output, error);
        if (stuck.Count > 0)
        {
            error.WriteLine(
                $"The run cannot finish:{string.Concat(stuck.Take(MostReasonsShown).Select(reason => $"{Environment.NewLine}  {reason}"))}"
            );
        }

        writing.GetAwaiter().GetResult();
        if (reportPath is not null)
        {
            var title =
                $"{layout.Name}, {Path.GetFileName(workloadPath) ?? "an average day"}, {parsed.GetValue(strategy).Name()}";
            RunReport.Write(reportPath, title, layout, accepted, trace, verdict.Figures);
        }

        return verdict.IsSound && stuck.Count == 0 ? ExitCode.Done : faults.Fail(parsed, run.Seed);
    }

    private RunResult Play(ParseResult parsed, Layout layout, IReadOnlyList<WorkloadRow> workload, CancellationToken cancellation)
    {
        var world = new World(layout);
        using var logs = new SerilogLoggerFactory(
            ServerLog.Create(new ServerOptions(), parsed.InvocationConfiguration.Error),
            dispose: true
        );
        using var host = CreateEngine(parsed, world, logs);
        using var progress = new ProgressLine(parsed.InvocationConfiguration.Error, "Simulating", workload.Count);
        return new RunResult(
            workload,
            world.Trace,
            new Simulator(world, host, workload) { Progress = progress.Show }.Run(cancellation),
            []
        );
    }

    private IEngine CreateEngine(ParseResult parsed, World world, ILoggerFactory logs)
    {
        var (settings, store) = (new MachineSettings { Strategy = parsed.GetValue(strategy) }, parsed.GetValue(database));
        if (parsed.GetValue(engine) == EngineKind.Actors)
        {
            return new ActorEngine(world, settings, store is null ? null : Database.Parse(store), logs);
        }

        return store is null
            ? new DirectEngine(world, settings)
            : throw new BadInputException("The direct engine keeps no journal. Leave out --db, or use --engine actors.");
    }
}
