using System.Diagnostics;
using AreaActors.Planning;
using AreaActors.Studies.Days;
using AreaActors.Verification.Workloads;

namespace AreaActors.Benchmarks;

/// <summary>
/// Whole runs of the command, from a cold start to the verified result: the best of three, and the most memory seen.
/// </summary>
internal static class ProcessTimes
{
    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("area-actors-").FullName;
        try
        {
            var peak = Path.Combine(folder, "peak.csv");
            WorkloadFile.Write(peak, DayGenerator.Generate(Layout.Paper, DayOptions.Peak, seed: 1));
            string[] direct =
            [
                "--engine",
                "direct",
                "--workload",
                peak,
                "--trace",
                Path.Combine(folder, "peak.jsonl"),
                "--strategy",
            ];
            Measure("peak day, direct engine, paper", [.. direct, "paper"]);
            Measure("peak day, direct engine, lean", [.. direct, "lean"]);
            Measure("average day, actors and SQLite, lean (the default)", []);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Measure(string name, string[] options)
    {
        var program = Repository.PathOf("src/AreaActors.Cli/bin/Release/net10.0/area-actors.dll");
        var (seconds, bytes) = (double.MaxValue, 0L);
        for (var run = 0; run < 3; run++)
        {
            var clock = Stopwatch.StartNew();
            using var process = Process.Start(
                new ProcessStartInfo("dotnet", [program, "simulate", "--json", .. options]) { RedirectStandardOutput = true }
            )!;
            while (!process.WaitForExit(50))
            {
                bytes = Math.Max(bytes, PeakBytes(process));
            }

            seconds =
                process.ExitCode == 0
                    ? Math.Min(seconds, clock.Elapsed.TotalSeconds)
                    : throw new InvalidOperationException($"{name} failed.");
        }

        Console.WriteLine($"{name}: {seconds:F1} s, {bytes / 1e6:F0} MB");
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
