using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster;

namespace AreaActors.Actors.Clustering;

/// <summary>Akka's cluster in the roster's terms: what this node sees of it, and how it is made to follow the roster.</summary>
internal sealed class ClusterView(ActorSystem system, ClusterSettings settings)
{
    private readonly Cluster cluster = Cluster.Get(system);
    private ImmutableList<Address> contacts = [];
    private bool hasEntered;

    public int Uid => cluster.SelfUniqueAddress.Uid;

    public bool HasEnded => cluster.IsTerminated;

    public NodeStanding Standing
    {
        get
        {
            var self = cluster.State.Members.FirstOrDefault(member => member.UniqueAddress.Uid == Uid);
            var standing = self?.Status switch
            {
                null when !hasEntered => NodeStanding.Outside,
                null when cluster.State.Members.IsEmpty => NodeStanding.Joining,
                MemberStatus.Joining => NodeStanding.Joining,
                MemberStatus.Up => NodeStanding.Up,
                _ => NodeStanding.Leaving,
            };
            hasEntered = standing != NodeStanding.Outside;
            return standing;
        }
    }

    public void Found()
    {
        hasEntered = true;
        cluster.Join(cluster.SelfAddress);
    }

    /// <summary>Has Akka keep asking the seeds and these nodes. This node is left out, so Akka founds no cluster.</summary>
    public void JoinThrough(IEnumerable<string> nodes)
    {
        var wanted = settings.Seeds.Concat(nodes.Select(settings.AddressOf)).Except([settings.Self]).ToImmutableList();

        // Each call starts the handshake afresh, so it is made only when there is somebody new to ask.
        if (wanted.Except(contacts).Any())
        {
            cluster.JoinSeedNodes(contacts = wanted);
        }
    }

    /// <summary>The members that do not answer, and the nodes that are in some cluster but not in this one.</summary>
    public int[] Unheard(IEnumerable<RosterRow> rows)
    {
        var members = cluster.State.Members;
        bool IsUnheard(RosterRow row) =>
            members.FirstOrDefault(member => member.UniqueAddress.Uid == row.Uid) is { } known
                ? !cluster.FailureDetector.IsAvailable(known.Address)
                : row.Standing is NodeStanding.Joining or NodeStanding.Up;
        return members.IsEmpty ? [] : [.. rows.Where(row => row.Uid != Uid && IsUnheard(row)).Select(row => row.Uid)];
    }

    /// <summary>Hands a reading of the roster to <see cref="RosterDowning"/>.</summary>
    public void Follow(IReadOnlyList<RosterRow> rows) => system.EventStream.Publish(new RosterReading(rows));

    /// <summary>Stops this node's areas at once, with no hand-over, and then its actor system.</summary>
    public void DownSelf() => cluster.Down(cluster.SelfAddress);
}
