using System.Diagnostics;
using AreaActors.Planning;
using AreaActors.Studies.Comparisons;
using BenchmarkDotNet.Attributes;

namespace AreaActors.Benchmarks;

/// <summary>
/// The paper's whole table for one seed, from a cold start on all cores: twelve days generated, run and verified in under a
/// minute.
/// </summary>
public class StudyBenchmarks
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);

    [Params(1)]
    public int Seed { get; set; }

    [Benchmark]
    public int TableOne()
    {
        var (wall, cpuBefore) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        var study = new Study(
            "",
            new StudyRunner(Environment.ProcessorCount, default).Run(PaperStudy.Cases([StrategyKind.Paper]), [Seed])
        );

        // On a shared machine, wall time alone says little.
        Console.WriteLine(
            $"// Table 1: {wall.Elapsed.TotalSeconds:F1} s, with {(Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds:F1} s of CPU on {Environment.ProcessorCount} cores."
        );
        return study.Problems.FirstOrDefault() is { } problem ? throw new InvalidOperationException(problem)
            : wall.Elapsed > Limit ? throw new TimeoutException($"The table took more than {Limit.TotalSeconds} s.")
            : study.Rows.Count;
    }
}
