using System.Text.Json;

namespace AreaActors.TestSupport;

/// <summary>Nodes on one database, under a supervisor that restarts a node which its cluster has downed.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    private const int DownedExitCode = 1;

    private readonly CancellationTokenSource ending = new();
    private readonly HashSet<ServeNode> supervised = [];
    private readonly Task supervising;
    private int evictions;

    public LocalCluster(WorkFolder folder, string database, double speed, int nodes = 3)
    {
        Nodes = [.. Enumerable.Range(0, nodes).Select(_ => new ServeNode(folder, database, speed))];
        Seeds = string.Join(',', Nodes.Select(node => node.ClusterAddress));
        foreach (var node in Nodes)
        {
            node.Options.AddRange(["--cluster", node.ClusterAddress, "--seeds", Seeds]);
        }

        Client = new StoreClient([.. Nodes.Select(node => node.Url)]);
        supervising = Task.Run(SuperviseAsync);
    }

    public IReadOnlyList<ServeNode> Nodes { get; }

    public string Seeds { get; }

    public StoreClient Client { get; }

    /// <summary>How often a node was downed that nobody had touched.</summary>
    public int Evictions => Volatile.Read(ref evictions);

    /// <summary>Takes a node from the supervisor, so that it stays down once it is ended.</summary>
    public ServeNode Unsupervised(ServeNode node)
    {
        lock (supervised)
        {
            supervised.Remove(node);
            return node;
        }
    }

    /// <summary>Starts together all the nodes that do not run, and gives them.</summary>
    public List<ServeNode> StartStopped()
    {
        lock (supervised)
        {
            var stopped = Nodes.Where(node => supervised.Add(node) && (node.Runs.Count == 0 || node.Process.HasExited)).ToList();
            stopped.ForEach(node => node.Start());
            return stopped;
        }
    }

    /// <summary>The same, and waits until each node is ready and has its share of the areas.</summary>
    public async Task MakeWholeAsync()
    {
        StartStopped();
        await Wait.UntilAsync("the nodes share the areas", () =>
            supervising.IsFaulted ? throw supervising.Exception : AreSharingAsync(Nodes)
        );
    }

    /// <summary>Whether these nodes are ready, and have all the areas between them in even shares.</summary>
    public static async Task<bool> AreSharingAsync(IReadOnlyList<ServeNode> nodes) =>
        !(await Task.WhenAll(nodes.Select(node => node.IsReadyAsync()))).Contains(false)
        && await SharesAsync(nodes) is { } shares
        && shares.Min() > 0
        && shares.Max() - shares.Min() <= 1 + (shares.Sum() / 50);

    public static async Task<bool> OwnAllAreasAsync(IReadOnlyList<ServeNode> nodes) => await SharesAsync(nodes) is not null;

    /// <summary>The coordinator stays on its node for as long as that runs, so the node's log tells.</summary>
    public async Task<ServeNode> CoordinatorsNodeAsync()
    {
        static bool RunsIt(ServeNode node) =>
            !node.Process.HasExited
            && node.Process.Lines.Any(line =>
                line.Contains("now runs", StringComparison.Ordinal) && line.Contains("the coordinator", StringComparison.Ordinal)
            );

        List<ServeNode> found = [];
        await Wait.UntilAsync("one node runs the coordinator", () => (found = [.. Nodes.Where(RunsIt)]).Count == 1);
        return found[0];
    }

    public async ValueTask DisposeAsync()
    {
        await ending.CancelAsync();
        await supervising.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var node in Nodes)
        {
            node.Dispose();
        }

        ending.Dispose();
        if (supervising.IsFaulted)
        {
            throw supervising.Exception;
        }
    }

    /// <summary>How many areas each of the nodes has. Null unless they have them all.</summary>
    private static async Task<List<int>?> SharesAsync(IReadOnlyList<ServeNode> nodes)
    {
        if (await Http.TrySendAsync(nodes[0].Url, HttpCall.Get("/v1/status")) is not { Succeeded: true } answer)
        {
            return null;
        }

        var areas = JsonSerializer.Deserialize<StatusSeen>(answer.Text, JsonSerializerOptions.Web)!.Areas;
        var shares = nodes.Select(node => areas.Count(area => area.Node == node.ClusterAddress)).ToList();
        return shares.Sum() == areas.Count ? shares : null;
    }

    private async Task SuperviseAsync()
    {
        while (true)
        {
            await Task.Delay(200, ending.Token);
            foreach (var node in Nodes)
            {
                ToolProcess? ended;
                lock (supervised)
                {
                    ended = supervised.Contains(node) && node.Process.HasExited ? node.Process : null;
                    if (ended is not null)
                    {
                        node.Start();
                        Interlocked.Increment(ref evictions);
                    }
                }

                if (ended is not null && await ended.ExitCodeAsync() is not DownedExitCode and var exitCode)
                {
                    throw new InvalidOperationException(
                        $"{node.ClusterAddress} exited by itself with {exitCode}:\n{string.Join('\n', ended.Lines.TakeLast(40))}"
                    );
                }
            }
        }
    }
}
