using System.Diagnostics;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Studies.Days;

namespace AreaActors.Benchmarks;

/// <summary>
/// Whole runs of the command, from a cold start to the verified result: the median time, and the most memory seen. Another build
/// takes turns with this one, so that both meet the same machine.
/// </summary>
internal static class ProcessTimes
{
    public static void Run(string? otherBuild)
    {
        string[] builds = [Repository.PathOf("src/AreaActors.Cli/bin/Release/net10.0/area-actors.dll"), .. otherBuild is null ? [] : new[] { otherBuild }];
        var folder = Directory.CreateTempSubdirectory("area-actors-").FullName;
        try
        {
            var peak = Path.Combine(folder, "peak.csv");
            WorkloadFile.Write(peak, DayGenerator.Generate(Layout.Paper, DayOptions.Peak, seed: 1));
            string[] direct = ["--engine", "direct", "--workload", peak, "--trace", Path.Combine(folder, "peak.jsonl"), "--strategy"];
            Compare("peak day, direct engine, lean", builds, [.. direct, "lean"], turns: 9);
            Compare("peak day, direct engine, paper", builds, [.. direct, "paper"], turns: 3);
            Compare("average day, actors and SQLite, lean (the default)", builds, [], turns: 3);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Compare(string name, string[] builds, string[] options, int turns)
    {
        var runs = Enumerable.Range(0, turns).Select(_ => Array.ConvertAll(builds, build => Measure(build, options))).ToList();
        double Median(int build) => runs.Select(turn => turn[build].Seconds).Order().ElementAt(turns / 2);
        var ratio = builds.Length > 1 ? $", {Median(0) / Median(1):F2} of the other build's {Median(1):F1} s" : "";
        Console.WriteLine($"{name}: {Median(0):F1} s, {runs.Max(turn => turn[0].Bytes) / 1e6:F0} MB{ratio}");
    }

    private static (double Seconds, long Bytes) Measure(string build, string[] options)
    {
        var (clock, bytes) = (Stopwatch.StartNew(), 0L);
        using var process = Process.Start(new ProcessStartInfo("dotnet", [build, "simulate", "--json", .. options]) { RedirectStandardOutput = true })!;
        while (!process.WaitForExit(50))
        {
            bytes = Math.Max(bytes, PeakBytes(process));
        }

        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, bytes) : throw new InvalidOperationException($"{build} failed.");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
