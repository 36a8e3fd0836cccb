using AreaActors.Domain;
using AreaActors.Planning;

namespace AreaActors.Simulation.Tests;

/// <summary>A workload that the direct engine has finished, with a trace that the verifier has passed.</summary>
internal sealed record SoundRun(Figures Figures, List<TraceRecord> Trace)
{
    public static SoundRun Of(Layout layout, IReadOnlyList<WorkloadRow> rows, StrategyKind strategy)
    {
        var world = new World(layout);
        using var engine = new DirectEngine(world, new MachineSettings { Strategy = strategy });
        Assert.Empty(new Simulator(world, engine, rows).Run());
        var verdict = Verifier.Check(layout, rows, world.Trace);
        Assert.Empty(verdict.Faults);
        return new SoundRun(verdict.Figures, world.Trace);
    }
}
