using AreaActors.Domain.Machines;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Verification.Judging;

namespace AreaActors.Simulation;

/// <summary>Runs workloads through a store on the floor emulator, as <c>simulate --engine direct</c> does.</summary>
/// <param name="layout">The store.</param>
public sealed class StoreSimulation(Layout layout)
{
    /// <summary>How bags are placed and retrieved.</summary>
    public StrategyKind Strategy { get; init; } = StrategyKind.Lean;

    /// <summary>The kinds of fault to inject, as <c>simulate --faults</c> takes them.</summary>
    public string Faults { get; init; } = "none";

    /// <summary>Seeds the faults.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Runs a workload in an empty store, on the caller's thread, and verifies what the shuttles did.</summary>
    /// <param name="workload">The text of a workload file.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="BadInputException">The workload or a setting is wrong.</exception>
    public SimulationResult Run(string workload, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(layout);
        ArgumentNullException.ThrowIfNull(workload);
        Planning.Strategies.Strategy.Check(Strategy, layout);
        var faults = FaultKinds.ParseHealing(Faults, nameof(Faults));
        var (rows, settings) = (WorkloadFile.Parse(workload, "workload", layout), new MachineSettings { Strategy = Strategy });
        var run =
            faults.Count > 0
                ? new AuditedRun(layout, rows, settings, faults, Seed).Run(cancellation)
                : Play(rows, settings, cancellation);
        return new SimulationResult(Verifier.Check(layout, run.Accepted, run.Trace), run.Problems);
    }

    private RunResult Play(IReadOnlyList<WorkloadRow> rows, MachineSettings settings, CancellationToken cancellation)
    {
        var world = new World(layout);
        using var engine = new DirectEngine(world, settings);
        return new RunResult(rows, world.Trace, new Simulator(world, engine, rows).Run(cancellation), []);
    }
}
