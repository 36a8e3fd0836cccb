using AreaActors.Benchmarks;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Simulation.Tests;

/// <summary>A workload that the direct engine has finished, with a trace that the verifier has passed.</summary>
internal sealed record SoundRun(Figures Figures, List<TraceRecord> Trace)
{
    public static SoundRun Of(Layout layout, IReadOnlyList<WorkloadRow> rows, StrategyKind strategy)
    {
        var trace = DirectDay.TraceOf(layout, rows, new MachineSettings { Strategy = strategy });
        var verdict = Verifier.Check(layout, rows, trace);
        Assert.Empty(verdict.Faults);
        return new SoundRun(verdict.Figures, trace);
    }
}
