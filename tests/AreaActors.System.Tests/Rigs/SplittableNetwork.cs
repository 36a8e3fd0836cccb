namespace AreaActors.SystemTests;

/// <summary>Gives each node a network of its own, in which relays stand for the other nodes and the database.</summary>
internal sealed class SplittableNetwork : IAsyncDisposable
{
    private readonly Dictionary<ServeNode, NetworkNamespace> networks;
    private readonly List<(Relay Relay, ServeNode? From, ServeNode? To)> relays = [];

    public SplittableNetwork(IReadOnlyList<ServeNode> nodes, int databasePort)
    {
        networks = nodes.ToDictionary(node => node, _ => new NetworkNamespace());
        foreach (var (node, network) in networks)
        {
            node.Launcher = network.Launch;
            relays.Add((new Relay(node.HttpPort, Relay.NewSocket, network.NewSocket), null, null));
            relays.Add((new Relay(databasePort, network.NewSocket, Relay.NewSocket), node, null));
            foreach (var other in nodes.Where(other => other != node))
            {
                relays.Add((new Relay(other.ClusterPort, network.NewSocket, networks[other].NewSocket), node, other));
            }
        }
    }

    /// <summary>Cuts a node off from the others, from the database or from both. Clients still reach it.</summary>
    public void CutOff(ServeNode node, bool peers = true, bool database = false) =>
        relays.ForEach(link => link.Relay.IsCut = (link.From == node || link.To == node) && (link.To is null ? database : peers));

    public void Heal() => relays.ForEach(link => link.Relay.IsCut = false);

    public async ValueTask DisposeAsync()
    {
        foreach (var link in relays)
        {
            await link.Relay.DisposeAsync();
        }

        foreach (var network in networks.Values)
        {
            network.Dispose();
        }
    }
}
