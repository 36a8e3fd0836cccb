using System.CommandLine;
using AreaActors.Actors.Databases;
using AreaActors.Cli.Options;
using AreaActors.Cli.Results;
using AreaActors.Cli.Studies;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Days;
using AreaActors.Studies.Reports;
using AreaActors.Studies.Requirements;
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
    private readonly RunOutput results = new();
    private readonly RequirementOptions requirements = new();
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
            "Run a day of bags through a store, check the result, and print its figures. "
                + "Exits 1 if work is left undone or a requirement is missed.\n"
                + "Example: area-actors simulate --layout store.json --workload day.csv --report day.html"
        )
        {
            options.layoutFile,
            options.workloadFile,
            options.strategy,
            options.engine,
            options.database,
            options.traceFile,
            options.results.Report,
            options.results.Bags,
            options.results.Json,
            options.requirements.Require,
            options.requirements.Outages,
            options.seed,
            options.faults.Faults,
            options.faults.Accepted,
        };
        command.SetAction((parsed, cancellation) => Task.Run(() => options.Run(parsed, cancellation), cancellation));
        return command;
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var error = parsed.InvocationConfiguration.Error;
        var (layoutPath, workloadPath) = (parsed.GetValue(layoutFile), parsed.GetValue(workloadFile));
        var (tracePath, limits) = (parsed.GetValue(traceFile), requirements.Read(parsed));
        if (parsed.GetValue(requirements.Outages) && parsed.IsGiven(faults.Faults))
        {
            throw new BadInputException("--outages tries one failure at a time. Leave out --faults, or run it on its own.");
        }

        CommandOutput.Check(
            written: [tracePath, .. results.Files(parsed), parsed.GetValue(faults.Accepted)],
            read: [layoutPath, workloadPath, parsed.GetValue(database)]
        );
        var layout = LayoutOption.ReadOrPaper(layoutPath, error);
        DateOnly? firstDay = null;
        var workload = workloadPath is null
            ? DayGenerator.Generate(layout, DayOptions.Average.ScaledTo(layout.Capacity), parsed.GetValue(seed), cancellation)
            : WorkloadFile.Read(workloadPath, layout, out firstDay);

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
        writing.GetAwaiter().GetResult();
        var day = JudgedRun.Of(parsed.GetValue(seed), verdict, stuck);
        if (parsed.GetValue(requirements.Outages))
        {
            using var progress = new ProgressLine(error, "Outages", 100);
            var runner = new StudyRunner(Environment.ProcessorCount, cancellation)
            {
                Progress = share => progress.Show((int)(100 * share)),
            };
            var rows = StudyDay.Of("", workload, MeasuringWindow.Everything, spreadInputs: false);
            day = runner.AddOutages(new StudyCase(layout, parsed.GetValue(strategy), rows), day, trace);
        }

        var title = $"{layout.Name}, {Path.GetFileName(workloadPath) ?? "an average day"}, {parsed.GetValue(strategy).Name()}";
        var findings = new Findings(day, limits);
        results.Show(parsed, new RunRecord(title, layout, accepted, trace, findings) { FirstDay = firstDay }, verdict);
        if (stuck.Count > 0)
        {
            error.WriteLine(
                $"The run cannot finish:{string.Concat(stuck.Take(MostReasonsShown).Select(reason => $"{Environment.NewLine}  {reason}"))}"
            );
        }

        return findings.AreAllMet ? ExitCode.Done : faults.Fail(parsed, run.Seed);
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
