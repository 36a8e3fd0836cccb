namespace AreaActors.Benchmarks;

/// <summary>Stops PostgreSQL as a crash would, under a cluster that plays the peak day's busiest hour.</summary>
internal static class OutageBenchmark
{
    public static Task RunAsync(int longestSeconds) => BusyCluster.RunAsync("outage", async (cluster, postgres) =>
        {
            foreach (var seconds in (int[])[1, 3, longestSeconds])
            {
                await Task.Delay(BusyCluster.Calm);
                postgres.Stop();
                await Task.Delay(TimeSpan.FromSeconds(seconds));
                postgres.Start();
                Console.WriteLine(
                    $"After {seconds} s without the database, service returned {await ServiceProbe.SecondsUntilServedAsync(cluster.Nodes):F1} s after it did."
                );
            }
        });
}
