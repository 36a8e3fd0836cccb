using System.Diagnostics;
using AreaActors.SystemTests;

namespace AreaActors.Benchmarks;

/// <summary>Many real faults in one run, on three nodes with mutual TLS, under the system tests' load and checks.</summary>
internal static class FaultBenchmark
{
    private static readonly TimeSpan CallersPause = TimeSpan.FromMilliseconds(400);

    private static readonly (Fault Fault, int Share)[] ProcessFaults =
    [
        (Fault.Kill, 20),
        (Fault.KillAtReadiness, 13),
        (Fault.KillWhileJoining, 12),
        (Fault.KillWhileLeaving, 7),
        (Fault.Freeze, 10),
        (Fault.Pause, 6),
        (Fault.RollingRestart, 15),
        (Fault.DatabaseRestart, 9),
        (Fault.DatabaseRestartWhileJoining, 3),
        (Fault.KillWhileDatabaseIsAway, 5),
    ];

    private static readonly (Fault Fault, int Share)[] NetworkFaults =
    [
        (Fault.CutFromPeers, 2),
        (Fault.CutFromDatabase, 1),
        (Fault.CutFromBoth, 1),
    ];

    public static Task FaultsAsync(int count) => RunAsync("faults", ProcessFaults, count);

    /// <summary>A run of its own, since the relays between the nodes would hide a killed node's closed port.</summary>
    public static Task PartitionsAsync(int count) => RunAsync("partitions", NetworkFaults, count);

    private static async Task RunAsync(string name, (Fault Fault, int Share)[] mix, int count)
    {
        using var folder = new WorkFolder(MixedLoad.SmallStore);
        using var postgres = new PostgresServer();
        var (database, seed, clock) = (postgres.NewDatabase(), Random.Shared.Next(), Stopwatch.StartNew());
        await using var cluster = new LocalCluster(folder, database, MixedLoad.Speed);
        await using var network = mix == NetworkFaults ? new SplittableNetwork(cluster.Nodes, new Uri(database).Port) : null;
        var authority = new Authority(folder, "the cluster");
        foreach (var node in cluster.Nodes)
        {
            node.Options.AddRange(authority.OptionsFor(node.ClusterPort));
        }

        await using var load = new MixedLoad(cluster.Client, folder.Layout, CallersPause);
        var (drill, deck) = (new FaultDrill(cluster, postgres, seed, network), Deal(mix, count, seed));
        List<(Fault Fault, double Seconds)> times = [];
        try
        {
            await cluster.MakeWholeAsync();
            load.Start();
            while (deck.Count > 0)
            {
                var fault = deck.FirstOrDefault(drill.IsAtHand, deck[0]);
                deck.Remove(fault);
                times.Add((fault, await drill.RunAsync(fault)));
                Console.Error.WriteLine($"{DateTime.Now:HH:mm:ss} {times.Count}: {fault}, back after {times[^1].Seconds:F1} s");
            }

            await cluster.MakeWholeAsync();
            Console.WriteLine(await load.AccountForEverythingAsync(folder, database, name: name));
            Console.WriteLine("The export verifies, and agrees with every answer and event.");
        }
        finally
        {
            Console.WriteLine($"{times.Count} faults in {clock.Elapsed.TotalMinutes:F0} min.");
            Console.WriteLine($"{cluster.Evictions} healthy nodes exited.");
            PrintSpread(times);
            KeepLogs(name, cluster);
        }
    }

    private static List<Fault> Deal((Fault Fault, int Share)[] mix, int count, int seed)
    {
        var random = new Random(seed);
        Fault[] round = [.. mix.SelectMany(kind => Enumerable.Repeat(kind.Fault, kind.Share))];
        return [.. Enumerable.Range(0, count).SelectMany(_ => round.OrderBy(_ => random.Next())).Take(count)];
    }

    private static void PrintSpread(List<(Fault Fault, double Seconds)> times)
    {
        Console.WriteLine("Seconds until service was back: count, shortest, median, 9 in 10, longest");
        var kills = times.Where(time => time.Fault <= Fault.KillWhileLeaving).GroupBy(_ => "All kills, database up");
        foreach (var kind in times.OrderBy(time => time.Fault).GroupBy(time => $"{time.Fault}").Concat(kills))
        {
            double[] sorted = [.. kind.Select(time => time.Seconds).Order()];
            double At(double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
            Console.WriteLine($"{kind.Key,-30}{sorted.Length,4}{sorted[0],7:F1}{At(0.5),7:F1}{At(0.9),7:F1}{At(1),7:F1}");
        }
    }

    private static void KeepLogs(string name, LocalCluster cluster)
    {
        var path = Path.Combine(Path.GetTempPath(), $"area-actors-{name}.log");
        File.WriteAllLines(path, cluster.Nodes.Select(node => node.LogTails(int.MaxValue)));
        Console.WriteLine($"The nodes' logs are in {path}.");
    }
}
