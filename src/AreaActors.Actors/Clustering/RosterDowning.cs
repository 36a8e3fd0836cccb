using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;

namespace AreaActors.Actors.Clustering;

/// <summary>The rows of the roster, which <see cref="Membership"/> publishes on the event stream at each beat.</summary>
internal sealed record RosterReading(IReadOnlyList<RosterRow> Rows) : INoSerializationVerificationNeeded;

/// <summary>
/// The cluster's downing provider, in the place of Akka's split-brain resolver. It downs the members that the roster has put
/// out. A vote among the nodes gives no answer with two of them, and cannot be trusted while one joins or leaves.
/// </summary>
internal sealed class RosterDowning(ActorSystem system, Cluster cluster) : IDowningProvider
{
    /// <summary>An old owner needs no time to stop, since the journal fences it out.</summary>
    public TimeSpan DownRemovalMargin => TimeSpan.Zero;

    public Props DowningActorProps =>
        Props.Create<Downer>(cluster, (IRemoteActorRefProvider)((ExtendedActorSystem)system).Provider);

    private sealed class Downer(Cluster cluster, IRemoteActorRefProvider remoting) : UntypedActor
    {
        protected override void PreStart() => Context.System.EventStream.Subscribe(Self, typeof(RosterReading));

        protected override void OnReceive(object message)
        {
            var (rows, state) = (((RosterReading)message).Rows, cluster.State);
            foreach (var member in state.Members.Where(member => member.UniqueAddress != cluster.SelfUniqueAddress))
            {
                // A failover of the database can lose a row. Its node stays for as long as it answers.
                var row = rows.FirstOrDefault(row => row.Uid == member.UniqueAddress.Uid);
                var isUnreachable = state.Unreachable.Contains(member);
                if (row is null ? !isUnreachable : row.Departure is null)
                {
                    continue;
                }

                if (member.Status != MemberStatus.Down)
                {
                    cluster.Down(member.Address);
                }
                else if (!isUnreachable)
                {
                    // Akka removes a downed member once it is unreachable. A quarantine saves waiting for the failure detector.
                    remoting.Quarantine(member.Address, member.UniqueAddress.Uid);
                }
            }
        }
    }
}
