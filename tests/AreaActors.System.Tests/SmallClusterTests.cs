using System.Net;
using System.Net.Http.Json;
using AreaActors.Actors.Clustering;
using AreaActors.Actors.Databases;

namespace AreaActors.SystemTests;

/// <summary>Clusters too small for a majority, in which the database alone decides.</summary>
public sealed class SmallClusterTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly WorkFolder folder = new(MixedLoad.SmallStore);

    [PartitionFact]
    public async Task Of_two_nodes_one_outlasts_a_partition_and_the_other_its_death()
    {
        var database = postgres.NewDatabase();
        await using var cluster = new LocalCluster(folder, database, MixedLoad.Speed, nodes: 2);
        await using var network = new SplittableNetwork(cluster.Nodes, new Uri(database).Port);
        await using var load = new MixedLoad(cluster.Client, folder.Layout);
        var (older, younger) = (cluster.Nodes[1], cluster.Nodes[0]);

        // The first seed is not needed for a start.
        await older.StartAsync();
        await cluster.MakeWholeAsync();
        load.Start();
        await load.ProgressAsync(50);

        network.CutOff(cluster.Unsupervised(younger));
        Assert.Equal(1, await younger.Process.ExitCodeAsync());
        await ServiceProbe.SecondsUntilServedAsync([older]);
        network.Heal();
        await cluster.MakeWholeAsync();

        cluster.Unsupervised(older).Process.Kill();
        await ServiceProbe.SecondsUntilServedAsync([younger]);
        await load.AccountForEverythingAsync(folder, database);
        Assert.Equal(0, cluster.Evictions);
    }

    [ClusterFact]
    public async Task A_seed_that_waits_to_join_outlasts_a_restart_of_the_database_and_founds_the_cluster()
    {
        var database = postgres.NewDatabase();
        using var node = new ServeNode(folder, database, MixedLoad.Speed);
        node.Options.AddRange(["--cluster", node.ClusterAddress]);

        // This row stands for a member that the node cannot reach, and that the restart will take with it.
        using var member = new Roster((PostgresDatabase)Database.Parse(database), uid: 1, $"127.0.0.1:{FreePorts.Next()}");
        member.Beat(NodeStanding.Up, []);
        node.Start();
        await Wait.UntilAsync("it has tried for a while", () =>
            member.Beat(NodeStanding.Up, []).Any(row => row is { Beats: > 5, Standing: NodeStanding.Outside })
        );

        postgres.Stop();
        postgres.Start();

        await Wait.UntilAsync(node.IsReadyAsync);
        Assert.Equal(0, await node.StopAsync());
    }

    // With this time-out, only a call that is lost for good gets no answer, however slow the machine is.
    [ClusterFact]
    public async Task Calls_made_just_after_the_coordinators_node_is_killed_are_answered_by_its_successor()
    {
        await using var cluster = new LocalCluster(folder, postgres.NewDatabase(), MixedLoad.Speed, nodes: 2);
        cluster.Nodes.ToList().ForEach(node => node.Settings["ShuttleStore__CallTimeout"] = "00:01:00");
        await cluster.MakeWholeAsync();
        var victim = cluster.Unsupervised(await cluster.CoordinatorsNodeAsync());
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        client.BaseAddress = cluster.Nodes.Single(node => node != victim).Url;
        Task<HttpResponseMessage> StoreAsync(string id) =>
            client.PostAsJsonAsync("/v1/bags", new { id, flight = "F", input = folder.Layout.Inputs[0].Id });
        (await StoreAsync("before")).EnsureSuccessStatusCode();

        victim.Process.Kill();
        var answers = await Task.WhenAll(StoreAsync("after"), client.GetAsync("/v1/status"));

        Assert.Equal([HttpStatusCode.Created, HttpStatusCode.OK], answers.Select(answer => answer.StatusCode));
    }

    public void Dispose() => folder.Dispose();
}
