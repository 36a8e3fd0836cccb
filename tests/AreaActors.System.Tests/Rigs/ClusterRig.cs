using System.Runtime.CompilerServices;

namespace AreaActors.SystemTests;

/// <summary>A cluster with mutual TLS on a PostgreSQL of its own, and a load for it. Nothing starts until a test asks.</summary>
public sealed class ClusterRig : IAsyncLifetime, IDisposable
{
    private LocalCluster? cluster;
    private MixedLoad? load;

    internal WorkFolder Folder { get; } = new(MixedLoad.SmallStore);

    internal PostgresServer Postgres { get; } = new();

    internal string Database => field ??= Postgres.NewDatabase();

    internal Authority Authority => field ??= new Authority(Folder, "the cluster");

    internal LocalCluster Cluster => cluster ??= NewCluster();

    internal MixedLoad Load => load ??= new MixedLoad(Cluster.Client, Folder.Layout);

    internal string LogTails => string.Join('\n', cluster?.Nodes.Select(node => node.LogTails()) ?? []);

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (load?.DisposeAsync() ?? default);
        await (cluster?.DisposeAsync() ?? default);
    }

    public void Dispose()
    {
        Postgres.Dispose();
        Folder.Dispose();
    }

    /// <summary>The first time, this starts the three nodes together on an empty database.</summary>
    internal async Task StartUnderLoadAsync()
    {
        await Cluster.MakeWholeAsync();
        Load.Start();
        await Load.ProgressAsync(100);
    }

    /// <summary>
    /// Brings back the nodes that are down, which take their share while shuttles move, and then checks everything.
    /// </summary>
    internal async Task<string> RecoverAndAccountAsync([CallerMemberName] string name = "")
    {
        await Cluster.MakeWholeAsync();
        await Load.ProgressAsync(20);
        return $"{await Load.AccountForEverythingAsync(Folder, Database, name: name)} {Cluster.Evictions} healthy nodes were downed.";
    }

    /// <summary>Waits until the other two nodes have all the areas, and serve calls.</summary>
    internal async Task OthersTakeOverAsync(ServeNode lost)
    {
        await Wait.UntilAsync("the others have taken over", () =>
            LocalCluster.AreSharingAsync([.. Cluster.Nodes.Where(node => node != lost)])
        );
        await Load.ProgressAsync(8);
    }

    private LocalCluster NewCluster()
    {
        var made = new LocalCluster(Folder, Database, MixedLoad.Speed);
        foreach (var node in made.Nodes)
        {
            node.Options.AddRange(Authority.OptionsFor(node.ClusterPort));
        }

        return made;
    }
}
