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

        // It stands for a member of an older version, which the restart will take with it.
        using var member = ((PostgresDatabase)Database.Parse(database)).ConnectUnpooled();
        member.Execute("SELECT pg_advisory_lock_shared(@p0)", Roster.UnlistedMemberLock);
        node.Start();
        await Wait.UntilAsync("it has tried for a while", () =>
            member.IsTrue($"SELECT to_regclass('{Roster.Table}') IS NOT NULL")
            && member.IsTrue($"SELECT EXISTS (SELECT FROM {Roster.Table} WHERE beats > 5 AND standing = 'Outside')")
        );

        postgres.Stop();
        postgres.Start();

        await Wait.UntilAsync(node.IsReadyAsync);
        Assert.Equal(0, await node.StopAsync());
    }

    public void Dispose() => folder.Dispose();
}
