using System.Collections.Immutable;
using System.Globalization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;

namespace AreaActors.Actors.Clustering;

/// <summary>
/// Gives each node, in order of address, an equal and unbroken stretch of the grid, so that few borders lie between nodes.
/// </summary>
internal sealed class NeighbourAllocation(Cluster cluster, AreaGroups groups) : IShardAllocationStrategy
{
    // The rest of the store carries on while these recover on their new nodes.
    private const int MostMovingAtOnce = 10;

    /// <summary>Whole decks go to the node that has fewest, so the loss of a node moves only its own.</summary>
    public static IShardAllocationStrategy For(Cluster cluster, AreaGroups groups) =>
        groups.AreWholeDecks
            ? ShardAllocationStrategy.LeastShardAllocationStrategy(MostMovingAtOnce, relativeLimit: 1)
            : new NeighbourAllocation(cluster, groups);

    public Task<IActorRef> AllocateShard(
        IActorRef requester,
        string shardId,
        IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations
    )
    {
        var regions = Staying(currentShardAllocations.Keys);
        return Task.FromResult(regions.Count > 0 ? RegionOf(shardId, regions) : requester);
    }

    public Task<IImmutableSet<string>> Rebalance(
        IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations,
        IImmutableSet<string> rebalanceInProgress
    )
    {
        var regions = Staying(currentShardAllocations.Keys);
        var isSettled =
            rebalanceInProgress.Count == 0
            && regions.Count == currentShardAllocations.Count
            && cluster.State.Unreachable.Count == 0;
        var misplaced = currentShardAllocations.SelectMany(region =>
            region.Value.Where(shard => !RegionOf(shard, regions).Equals(region.Key))
        );
        return Task.FromResult<IImmutableSet<string>>(isSettled ? misplaced.Take(MostMovingAtOnce).ToImmutableHashSet() : []);
    }

    private IActorRef RegionOf(string shardId, List<IActorRef> regions) =>
        regions[groups.NodeOf(int.Parse(shardId, CultureInfo.InvariantCulture), regions.Count)];

    private List<IActorRef> Staying(IEnumerable<IActorRef> regions)
    {
        var state = cluster.State;
        var staying = state
            .Members.Where(member => member.Status == MemberStatus.Up)
            .Except(state.Unreachable)
            .Select(member => member.Address)
            .ToHashSet();
        return [.. regions.Where(region => staying.Contains(AddressOf(region))).OrderBy(AddressOf, Member.AddressOrdering)];
    }

    private Address AddressOf(IActorRef region) => region.Path.Address.HasLocalScope ? cluster.SelfAddress : region.Path.Address;
}
