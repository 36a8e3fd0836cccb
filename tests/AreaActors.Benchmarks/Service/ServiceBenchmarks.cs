using System.CommandLine;

namespace AreaActors.Benchmarks;

/// <summary>Benchmarks of real <c>serve</c> processes. Each prints its own figures, and how busy the machine was.</summary>
internal static class ServiceBenchmarks
{
    public static IReadOnlyList<Command> Commands { get; } =
    [
        Make("calls", "Acknowledged calls a second from 32 clients, on SQLite.", "--seconds", 30, CallRateBenchmark.RunAsync),
        Make(
            "latency",
            "Answer times in the peak day's busiest quarter of an hour, on SQLite.",
            "--speed",
            10,
            LatencyBenchmark.RunAsync
        ),
        Make(
            "days",
            "Memory over ten peak days on SQLite, and the time to ready after one and after ten.",
            "--speed",
            2000,
            LongRunBenchmark.RunAsync
        ),
        Make(
            "lists",
            "A page of each list in a full strip, and calls while a client lists every bag.",
            "--areas",
            1000,
            ListBenchmark.RunAsync
        ),
        Make("outage", "The time until service returns after PostgreSQL does.", "--seconds", 15, OutageBenchmark.RunAsync),
        Make(
            "failover",
            "The time until service is back after a node of three is killed.",
            "--kills",
            6,
            FailoverBenchmark.RunAsync
        ),
        Make("faults", "Kills, freezes and restarts in one run, under load.", "--count", 200, FaultBenchmark.FaultsAsync),
        Make("partitions", "The same for nodes that are cut off. It needs root.", "--count", 20, FaultBenchmark.PartitionsAsync),
        Make("steady", "Whether the peak day's busiest hour makes a cluster down a healthy node.", "--speed", 30, speed =>
            BusyCluster.RunAsync("steady", meanwhile: null, speed)
        ),
        Make(
            "bridge",
            "What the VDA 5050 bridge adds from a report to the next order. It needs mosquitto.",
            "--vehicles",
            2200,
            BridgeBenchmark.RunAsync
        ),
        Make("wide", "A strip of many areas, live on three nodes.", "--areas", 200, WideClusterBenchmark.RunAsync),
        Make(
            "decks",
            "Forty decks on three nodes through a busy quarter of an hour, with a node killed.",
            "--speed",
            1,
            DecksBenchmark.RunAsync
        ),
        Make(
            "relayout",
            "The time for a relayout of 78,000 bags, and what a kill leaves of one.",
            "--kills",
            6,
            RelayoutBenchmark.RunAsync
        ),
    ];

    private static Command Make(string name, string description, string optionName, int usual, Func<int, Task> run)
    {
        var option = new Option<int>(optionName) { DefaultValueFactory = _ => usual };
        option.Validators.Add(result =>
        {
            if (result.Tokens.Count > 0 && !(int.TryParse(result.Tokens[0].Value, out var value) && value > 0))
            {
                result.AddError($"{optionName} takes a whole number above 0.");
            }
        });
        var command = new Command(name, description) { option };
        command.SetAction(async parsed =>
        {
            Console.WriteLine($"{Environment.ProcessorCount} cores, load average {LoadAverage()}");
            await run(parsed.GetValue(option));
            Console.WriteLine($"Load average at the end: {LoadAverage()}");
        });
        return command;
    }

    public static string LoadAverage() =>
        File.Exists("/proc/loadavg") ? File.ReadAllText("/proc/loadavg").Split(' ')[0] : "unknown";
}
