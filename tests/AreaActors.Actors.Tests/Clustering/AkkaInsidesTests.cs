using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster;
using AreaActors.Actors.Clustering;
using AreaActors.Actors.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using ClusterSettings = AreaActors.Actors.Clustering.ClusterSettings;

namespace AreaActors.Actors.Tests;

/// <summary>What the store relies on, and Akka does not promise. Each test names the class that an upgrade would break.</summary>
public sealed class AkkaInsidesTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_failed_handshake_still_starts_the_shutdown_that_HandshakeShutdownHold_holds()
    {
        var options = new StoreClusterOptions
        {
            Address = $"127.0.0.1:{FreePorts.Next()}",
            CertificateFile = new Authority(scratch, "ours").Issue("node"),
        };
        var settings = ClusterSettings.From(options)!;
        using var system = StoreSystem.Create(NullLoggerFactory.Instance, settings);
        var (hold, shutdown) = (new HandshakeShutdownHold(system), CoordinatedShutdown.Get(system));
        using var dying = new TcpListener(IPAddress.Loopback, 0);
        dying.Start();

        Cluster.Get(system).Join(settings.AddressOf($"{dying.LocalEndpoint}"));
        using (var peer = await dying.AcceptSocketAsync().WaitAsync(Wait.Timeout))
        {
            await peer.ReceiveAsync(new byte[1]);
        }

        await Wait.UntilAsync(() => hold.IsHolding);
        Assert.True(shutdown.Timeout(CoordinatedShutdown.PhaseBeforeServiceUnbind) > TimeSpan.FromDays(365));
        Cluster.Get(system).Join(settings.Self);
        await Wait.UntilAsync(() => Cluster.Get(system).SelfMember.Status == MemberStatus.Up);

        hold.Release();
        await system.WhenTerminated.WaitAsync(Wait.Timeout);
    }

    // The failure detector is made to wait an hour, so only the quarantine can have the member removed.
    [Fact]
    public async Task A_quarantine_still_lets_RosterDowning_remove_a_member_at_once()
    {
        static ActorSystem Start() =>
            StoreSystem.Create(
                NullLoggerFactory.Instance,
                ClusterSettings.From(new StoreClusterOptions { Address = $"127.0.0.1:{FreePorts.Next()}" }),
                "akka.cluster { failure-detector.acceptable-heartbeat-pause = 1h, run-coordinated-shutdown-when-down = off }"
            );
        using var first = Start();
        using var second = Start();
        var (stays, goes) = (Cluster.Get(first), Cluster.Get(second));
        stays.Join(stays.SelfAddress);
        goes.Join(stays.SelfAddress);
        await Wait.UntilAsync(() => stays.State.Members.Count(member => member.Status == MemberStatus.Up) == 2);
        var evicted = new RosterRow(goes.SelfUniqueAddress.Uid, "", NodeStanding.Up, 0, [], false, Departure.Died);

        await Wait.UntilAsync(() =>
        {
            first.EventStream.Publish(new RosterReading([evicted]));
            return stays.State.Members.Count == 1;
        });

        Assert.IsType<RosterDowning>(stays.DowningProvider);
        Assert.Equal(stays.SelfAddress, stays.State.Members.Single().Address);
    }

    public void Dispose() => scratch.Dispose();
}
