using AreaActors.Domain.Machines;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Days;
using BenchmarkDotNet.Attributes;

namespace AreaActors.Benchmarks;

/// <summary>A whole generated day in the paper's store on the direct engine, without start-up, files or verification.</summary>
[MemoryDiagnoser]
[SimpleJob(warmupCount: 2, iterationCount: 5)]
public class DayBenchmarks
{
    private IReadOnlyList<WorkloadRow> workload = [];

    [Params("average", "peak")]
    public string Day { get; set; } = "";

    [GlobalSetup]
    public void Generate() =>
        workload = DayGenerator.Generate(Layout.Paper, Day == "peak" ? DayOptions.Peak : DayOptions.Average, seed: 1);

    [Benchmark(Baseline = true)]
    public int Paper() => DirectDay.TraceOf(Layout.Paper, workload, new MachineSettings { Strategy = StrategyKind.Paper }).Count;

    [Benchmark]
    public int Lean() => DirectDay.TraceOf(Layout.Paper, workload, new MachineSettings { Strategy = StrategyKind.Lean }).Count;
}
