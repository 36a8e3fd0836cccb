namespace AreaActors.Benchmarks;

/// <summary>Kills the coordinator's node and another in turn, in a cluster that plays the peak day's busiest hour.</summary>
internal static class FailoverBenchmark
{
    public static Task RunAsync(int kills) => BusyCluster.RunAsync("failover", async (cluster, _) =>
        {
            for (var i = 0; i < kills; i++)
            {
                await Task.Delay(BusyCluster.Calm);
                var coordinatorsNode = await cluster.CoordinatorsNodeAsync();
                var victim = i % 2 == 0 ? coordinatorsNode : cluster.Nodes.First(node => node != coordinatorsNode);
                cluster.Unsupervised(victim).Process.Kill();
                var seconds = await ServiceProbe.SecondsUntilServedAsync(cluster.Nodes.Where(node => node != victim));
                Console.WriteLine(
                    $"Service was back {seconds:F1} s after a kill of {(victim == coordinatorsNode ? "the coordinator's" : "an area's")} node."
                );
                await cluster.MakeWholeAsync();
            }
        });
}
