using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Telemetry;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Clustering;

/// <summary>
/// Joins the cluster, and logs who comes and goes. The first seed founds a cluster only if the database shows that none runs:
/// left to itself, Akka would found a second one whenever that node restarted and could not reach the others in time.
/// </summary>
internal sealed class Membership(ClusterSettings settings, PostgresClaim claim, ILogger logger) : UntypedActor, IWithTimers
{
    private const int TriesBetweenWarnings = 30;

    private static readonly TimeSpan TryEvery = TimeSpan.FromMilliseconds(500);

    private readonly Cluster cluster = Cluster.Get(Context.System);
    private int tries;

    private enum Step
    {
        Try,
        Found,
        Wait,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.IMemberEvent),
            typeof(ClusterEvent.IReachabilityEvent)
        );
        if (settings.Seeds.Where(seed => seed != settings.Self).ToImmutableList() is { Count: > 0 } others)
        {
            cluster.JoinSeedNodes(others);
        }

        Self.Tell(Step.Try);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Step.Try when cluster.State.Members.IsEmpty:
                Sql.OffPool(() => settings.Seeds[0] == settings.Self && claim.TryFoundCluster() ? Step.Found : Step.Wait)
                    .PipeTo(Self);
                break;
            case Step.Found:
                cluster.Join(cluster.SelfAddress);
                break;
            case Step.Wait:
                Timers.StartSingleTimer(Step.Try, Step.Try, TryEvery);
                if (++tries % TriesBetweenWarnings == 0)
                {
                    logger.StillJoining(string.Join(", ", settings.Seeds.Select(ClusterSettings.NodeName)));
                }

                break;
            case ClusterEvent.IMemberEvent change:
                logger.NodeChanged(
                    ClusterSettings.NodeName(change.Member.Address),
                    change.Member.Status.ToString().ToLowerInvariant()
                );
                if (change is ClusterEvent.MemberUp && change.Member.UniqueAddress == cluster.SelfUniqueAddress)
                {
                    claim.JoinedCluster();
                }

                break;
            case ClusterEvent.ReachabilityEvent change:
                logger.NodeChanged(
                    ClusterSettings.NodeName(change.Member.Address),
                    change is ClusterEvent.UnreachableMember ? "unreachable" : "reachable"
                );
                break;
        }
    }
}
