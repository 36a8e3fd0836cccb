using AreaActors.Planning;

namespace AreaActors.Benchmarks;

/// <summary>Three nodes and a PostgreSQL, which play the peak day from its busiest hour on.</summary>
internal static class BusyCluster
{
    public const long HourMs = 60 * PeakDays.MinuteMs;

    /// <summary>How long the cluster is left in peace before each blow.</summary>
    public static readonly TimeSpan Calm = TimeSpan.FromSeconds(4);

    /// <summary>Plays for as long as <paramref name="meanwhile"/> takes, or without it for the hour.</summary>
    public static async Task RunAsync(string name, Func<LocalCluster, PostgresServer, Task>? meanwhile, int speed = 10)
    {
        using var folder = new WorkFolder(Layout.Paper);
        using var postgres = new PostgresServer();
        var (database, rows) = (postgres.NewDatabase(), PeakDays.Generate());
        var fromMs = PeakDays.BusiestMs(rows, HourMs);
        await PeakDays.FillAsync(folder, database, rows, fromMs);

        await using var cluster = new LocalCluster(folder, database, speed);
        await cluster.MakeWholeAsync();
        using var stop = new CancellationTokenSource();
        var playing = PeakDays.PlayAsync(
            cluster.Client,
            speed,
            rows.Between(fromMs, meanwhile is null ? fromMs + HourMs : long.MaxValue),
            fromMs,
            stop.Token
        );
        await (meanwhile?.Invoke(cluster, postgres) ?? playing);
        await stop.CancelAsync();
        Console.WriteLine($"At speed {speed}: {await playing}. {cluster.Client.Unavailable} tries got 503.");
        Console.WriteLine(
            $"{cluster.Evictions} healthy nodes were downed, and a node was logged as unreachable {CountLines(cluster, "\"unreachable\"")} times."
        );
        await PeakDays.VerifyAsync(cluster.Client, folder, database, name);
    }

    public static int CountLines(LocalCluster cluster, string text) =>
        cluster
            .Nodes.SelectMany(node => node.Runs)
            .SelectMany(run => run.Lines)
            .Count(line => line.Contains(text, StringComparison.OrdinalIgnoreCase));
}
