using System.Diagnostics;
using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using Microsoft.Extensions.Logging.Abstractions;

namespace AreaActors.Benchmarks;

/// <summary>
/// The default day of <c>simulate</c> on persistent actors and SQLite, from a cold start: within 30 s and 500 MB.
/// </summary>
[SimpleJob(RunStrategy.ColdStart, launchCount: 1, warmupCount: 0, iterationCount: 1)]
public class ActorBenchmarks
{
    private const long MostMegabytes = 500;

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(30);

    [Params(1)]
    public int Seed { get; set; }

    [Benchmark]
    public long DefaultDay()
    {
        var (wall, cpuBefore) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        var world = new World(Layout.Paper);
        var day = DayGenerator.Generate(world.Layout, DayOptions.Average, Seed, default);
        var engine = new ActorEngine(world, new MachineSettings(), database: null, NullLoggerFactory.Instance);
        IReadOnlyList<string> stuck;
        using (engine)
        {
            stuck = new Simulator(world, engine, day).Run();
        }

        var isSound = stuck.Count == 0 && Verifier.Check(world.Layout, day, world.Trace).IsSound;
        using var process = Process.GetCurrentProcess();
        var megabytes = process.PeakWorkingSet64 >> 20;

        // On a shared machine, wall time alone says little.
        Console.WriteLine(
            $"// Default day: {engine.Writes} writes in {wall.Elapsed.TotalSeconds:F1} s, with {(Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds:F1} s of CPU and {megabytes} MB."
        );
        return !isSound ? throw new InvalidOperationException("The day did not finish soundly.")
            : wall.Elapsed > Limit || megabytes > MostMegabytes
                ? throw new TimeoutException($"The day took more than {Limit.TotalSeconds} s or {MostMegabytes} MB.")
            : engine.Writes;
    }
}
