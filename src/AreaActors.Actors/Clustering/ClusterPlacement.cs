using System.Diagnostics;
using System.Globalization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using AreaActors.Actors.Hosting;
using AreaActors.Actors.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Actors.Clustering;

/// <summary>Areas under cluster sharding, and the coordinator as a cluster singleton.</summary>
internal sealed class ClusterPlacement : IPlacement
{
    private const string Singleton = "area-actors-coordinator";

    private static readonly TimeSpan WakeEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LocateTimeout = TimeSpan.FromSeconds(1);

    private readonly int areas;
    private readonly AreaGroups groups;
    private readonly IActorRef region;
    private readonly IActorRef manager;
    private readonly IActorRef coordinator;
    private readonly ICancelable waking;

    public ClusterPlacement(ActorSystem system, IMachineHost host, Layout layout)
    {
        (areas, groups) = (layout.Areas.Count, new AreaGroups(layout));
        var (cluster, sharding) = (Cluster.Get(system), ClusterSharding.Get(system));
        var node = ClusterSettings.NodeName(cluster.SelfAddress);
        var own = Hocon.Embedded("placement.conf");
        var singleton = own.GetConfig("singleton")
            .WithFallback(ClusterSingleton.DefaultConfig().GetConfig("akka.cluster.singleton"));
        var proxy = own.GetConfig("singleton-proxy")
            .WithFallback(ClusterSingleton.DefaultConfig().GetConfig("akka.cluster.singleton-proxy"));
        var shards = own.GetConfig("sharding").WithFallback(ClusterSharding.DefaultConfig().GetConfig("akka.cluster.sharding"));

        region = sharding.Start(
            "area-actors-areas",
            group => Props.Create<AreaGroupActor>(groups.AreasOf(int.Parse(group, CultureInfo.InvariantCulture)), host, node),
            ClusterShardingSettings.Create(shards, singleton),
            groups,
            NeighbourAllocation.For(cluster, groups),
            PoisonPill.Instance
        );
        manager = system.ActorOf(
            ClusterSingletonManager.Props(
                MachineActor.Supervised(MachineId.Coordinator, host),
                PoisonPill.Instance,
                ClusterSingletonManagerSettings.Create(singleton)
            ),
            Singleton
        );
        coordinator = system.ActorOf(
            ClusterSingletonProxy.Props(
                $"/user/{Singleton}",
                ClusterSingletonProxySettings.Create(proxy, considerAppVersion: false)
            ),
            $"{Singleton}-proxy"
        );

        // Sharding starts a group only when it gets a message, and an area may have shuttles to move with nobody calling it.
        waking = system.Scheduler.Advanced.ScheduleRepeatedlyCancelable(WakeEvery, WakeEvery, () =>
        {
            for (var group = 0; group < groups.Count && cluster.SelfMember.Status == MemberStatus.Up; group++)
            {
                region.Tell(new Locate { Group = group }, ActorRefs.NoSender);
            }
        });
    }

    public Task Ended => field ??= Task.WhenAny(region.WatchAsync(), manager.WatchAsync(), coordinator.WatchAsync());

    public void Tell(MachineId id, Mail mail)
    {
        var (route, message) = Address(id, mail, asked: false);
        route.Tell(message, ActorRefs.NoSender);
    }

    /// <summary>
    /// What is sent to a node that has just died is never answered, so it is sent again until the successor has it. Only a
    /// call could act twice, and its key prevents that. The pauses grow, so that repeats add little to a busy store's load.
    /// </summary>
    public async Task<object> AskAsync(MachineId id, Mail mail, TimeSpan timeout, CancellationToken cancellation)
    {
        if (mail.Call is { Key.Length: 0 } call)
        {
            call.Key = Guid.NewGuid().ToString("N");
        }

        var (route, message) = Address(id, mail, asked: true);
        var started = Stopwatch.GetTimestamp();
        List<Task<object>> asks = [];
        var waited = TimeSpan.Zero;
        while (waited < timeout && !asks.Exists(ask => ask.IsCompleted))
        {
            asks.Add(route.Ask<object>(message, timeout - waited, cancellation));
            Task answered = Task.WhenAny(asks).WaitAsync(waited / 2 > AskAgainAfter ? waited / 2 : AskAgainAfter, cancellation);
            await answered.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            waited = Stopwatch.GetElapsedTime(started);
        }

        return await await Task.WhenAny(asks);
    }

    public async Task<IReadOnlyList<string?>> LocateAreasAsync(CancellationToken cancellation)
    {
        var nodes = await Task.WhenAll(
            Enumerable
                .Range(0, groups.Count)
                .Select(async group =>
                {
                    try
                    {
                        return (await region.Ask<Located>(new Locate { Group = group }, LocateTimeout, cancellation)).Node;
                    }
                    catch (AskTimeoutException)
                    {
                        return null;
                    }
                })
        );
        return [.. Enumerable.Range(0, areas).Select(area => nodes[groups.GroupOf(area)])];
    }

    public Task StopAsync()
    {
        waking.Cancel();
        return IPlacement.StopAll([region, manager, coordinator]);
    }

    private (IActorRef Route, object Message) Address(MachineId id, Mail mail, bool asked) =>
        id.IsCoordinator
            ? (coordinator, mail)
            : (
                region,
                new ToArea
                {
                    Area = id.Area,
                    Mail = mail,
                    Asked = asked,
                }
            );
}
