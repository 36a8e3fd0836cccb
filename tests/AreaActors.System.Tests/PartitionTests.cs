using Xunit.Abstractions;

namespace AreaActors.SystemTests;

public sealed class PartitionTests(ClusterRig rig, ITestOutputHelper output) : IClassFixture<ClusterRig>, IDisposable
{
    [PartitionFact]
    public async Task A_node_that_is_cut_off_from_its_peers_or_from_the_database_gives_way_and_loses_nothing()
    {
        await using var network = new SplittableNetwork(rig.Cluster.Nodes, new Uri(rig.Database).Port);
        await rig.StartUnderLoadAsync();
        var minority = rig.Cluster.Unsupervised(await rig.Cluster.CoordinatorsNodeAsync());

        network.CutOff(minority);
        await rig.OthersTakeOverAsync(minority);
        Assert.Equal(1, await minority.Process.ExitCodeAsync());
        Assert.Contains("cut off from the other nodes", minority.Process.Output);
        network.Heal();

        await new FaultDrill(rig.Cluster, rig.Postgres, Random.Shared.Next(), network).RunAsync(Fault.CutFromDatabase);
        Assert.Equal(0, rig.Cluster.Evictions);
        output.WriteLine(await rig.RecoverAndAccountAsync());
    }

    public void Dispose() => output.WriteLine(rig.LogTails);
}
