using System.Globalization;
using Akka.Cluster.Sharding;

namespace AreaActors.Actors.Clustering;

/// <summary>Cuts the row of areas into runs of neighbours. Each run is one shard, and moves between nodes as a whole.</summary>
internal sealed class AreaGroups(int areas) : IMessageExtractor
{
    // Divides evenly among two to six nodes. Every node of a cluster must use the same number.
    private const int MostGroups = 60;

    public int Count { get; } = Math.Min(areas, MostGroups);

    public int GroupOf(int area) => (int)((long)area * Count / areas);

    public IEnumerable<int> AreasOf(int group) => Enumerable.Range(0, areas).Where(area => GroupOf(area) == group);

    public string? EntityId(object message) =>
        message switch
        {
            ToArea letter => GroupOf(letter.Area).ToString(CultureInfo.InvariantCulture),
            Locate locate => locate.Group.ToString(CultureInfo.InvariantCulture),
            _ => null,
        };

    public object EntityMessage(object message) => message;

    public string? ShardId(object message) => EntityId(message);

    public string ShardId(string entityId, object? messageHint = null) => entityId;
}
