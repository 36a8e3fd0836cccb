using System.Net;
using System.Net.Sockets;
using AreaActors.Actors;
using Xunit.Abstractions;

namespace AreaActors.SystemTests;

/// <summary>
/// Three real processes under load. The tests share one cluster, in any order, and each checks its whole history.
/// </summary>
public sealed class ClusterTests(ClusterRig rig, ITestOutputHelper output) : IClassFixture<ClusterRig>, IDisposable
{
    private LocalCluster Cluster => rig.Cluster;

    [ClusterFact]
    public async Task Killing_an_areas_node_during_a_hand_over_loses_nothing()
    {
        await KillDuringHandOverAsync(async coordinatorsNode =>
        {
            var areas = (await Cluster.Client.StatusAsync()).Areas;
            var (index, area) = areas
                .Index()
                .First(area => area.Item.Node is { } node && node != coordinatorsNode.ClusterAddress);
            return (new MachineId(index), Cluster.Nodes.Single(node => node.ClusterAddress == area.Node));
        });
        output.WriteLine(await rig.RecoverAndAccountAsync());
    }

    [ClusterFact]
    public async Task Killing_the_coordinators_node_during_a_hand_over_loses_nothing()
    {
        await KillDuringHandOverAsync(coordinatorsNode => Task.FromResult((MachineId.Coordinator, coordinatorsNode)));
        output.WriteLine(await rig.RecoverAndAccountAsync());
    }

    [ClusterFact]
    public async Task No_healthy_node_stops_at_whatever_moment_another_is_killed()
    {
        await rig.StartUnderLoadAsync();
        var seed = Random.Shared.Next();
        var drill = new FaultDrill(Cluster, rig.Postgres, seed);
        Fault[] faults = [Fault.KillWhileDatabaseIsAway, Fault.KillAtReadiness, Fault.KillWhileJoining, Fault.KillWhileLeaving];
        foreach (var fault in faults)
        {
            output.WriteLine($"With the seed {seed}: {fault}");
            await drill.RunAsync(fault);
        }

        output.WriteLine(await rig.RecoverAndAccountAsync());
    }

    [ClusterFact]
    public async Task The_log_of_a_failover_says_who_went_what_moved_and_when_service_was_back()
    {
        await rig.StartUnderLoadAsync();
        var victim = await Cluster.CoordinatorsNodeAsync();
        var logs = Cluster.Nodes.Except([victim]).Select(node => (node.Process.Lines, node.Process.Lines.Count)).ToList();

        Cluster.Unsupervised(victim).Process.Kill();

        List<List<string>> stories = [];
        await Wait.UntilAsync("both have logged the loss, and then that service is back", () =>
        {
            stories = [.. logs.Select(log => log.Lines.Skip(log.Count).Where(line => !ServeNode.IsRoutine(line)).ToList())];
            return stories.All(story =>
                story
                    .SkipWhile(line => !line.Contains($"Node \"{victim.ClusterAddress}\" is lost"))
                    .Any(line => line.Contains("Service is back"))
            );
        });
        Assert.Contains(stories.SelectMany(story => story), line => line.Contains("now runs \"the coordinator\""));
        Assert.All(stories, story => Assert.Single(story, line => line.Contains("is lost")));
        Assert.DoesNotContain(stories.SelectMany(story => story), line => line.Contains("Akka") || line.Contains("   at "));
    }

    [ClusterFact]
    public async Task A_node_that_wakes_after_it_was_downed_does_no_harm_and_exits_with_1()
    {
        await rig.StartUnderLoadAsync();
        var sleeper = Cluster.Unsupervised(await Cluster.CoordinatorsNodeAsync());

        sleeper.Process.Signal("STOP");
        try
        {
            await rig.OthersTakeOverAsync(sleeper);
        }
        finally
        {
            sleeper.Process.Signal("CONT");
        }

        Assert.Equal(1, await sleeper.Process.ExitCodeAsync());
        Assert.Contains("no longer a member of its cluster", sleeper.Process.Output);
        output.WriteLine(await rig.RecoverAndAccountAsync());
    }

    [ClusterFact]
    public async Task While_the_database_is_away_every_node_gives_503_and_then_service_returns()
    {
        await rig.StartUnderLoadAsync();

        rig.Postgres.Stop();
        try
        {
            var refusedBefore = Cluster.Client.Unavailable;
            await Wait.UntilAsync("calls get 503", () => Cluster.Client.Unavailable > refusedBefore + 100);
            var answered = rig.Load.Exchanges.Count;
            foreach (var node in Cluster.Nodes)
            {
                await Wait.UntilAsync("health says so", async () =>
                    (await Http.TrySendAsync(node.Url, HttpCall.Get("/health/ready")))?.Status
                    == HttpStatusCode.ServiceUnavailable
                );
            }

            Assert.Equal(answered, rig.Load.Exchanges.Count);
        }
        finally
        {
            rig.Postgres.Start();
        }

        output.WriteLine(await rig.RecoverAndAccountAsync());
    }

    [ClusterFact]
    public async Task A_rolling_restart_loses_nothing_and_each_node_exits_with_0()
    {
        await rig.StartUnderLoadAsync();
        foreach (var node in Cluster.Nodes)
        {
            await Cluster.MakeWholeAsync();
            Assert.Equal(0, await Cluster.Unsupervised(node).StopAsync());
            await rig.Load.ProgressAsync(8);
        }

        output.WriteLine(await rig.RecoverAndAccountAsync());
    }

    [ClusterFact]
    public async Task A_node_with_a_foreign_certificate_cannot_join()
    {
        await rig.StartUnderLoadAsync();
        using (var stranger = new ServeNode(rig.Folder, rig.Database, MixedLoad.Speed))
        {
            // It trusts the cluster, so only the members' own check keeps it out.
            stranger.Options.AddRange(
                new Authority(rig.Folder, "another", alsoTrusted: rig.Authority).OptionsFor(stranger.ClusterPort)
            );
            stranger.Options.AddRange(["--cluster", stranger.ClusterAddress, "--seeds", Cluster.Seeds]);
            stranger.Start();

            await Wait.UntilAsync("every member has refused it", () =>
                Cluster.Nodes.All(node => node.Process.Output.Contains("is not signed by an authority"))
            );
            Assert.False(await stranger.IsReadyAsync());
            Assert.DoesNotContain("now runs", stranger.Process.Output);
            Assert.DoesNotContain(Cluster.Nodes.SelectMany(node => node.Process.Lines), line =>
                line.Contains($"Node \"{stranger.ClusterAddress}\"")
            );
        }

        output.WriteLine(await rig.RecoverAndAccountAsync());
    }

    [ClusterFact]
    public async Task A_peer_that_dies_in_the_tls_handshake_does_not_take_the_node_with_it()
    {
        using var peer = new TcpListener(IPAddress.Loopback, 0);
        peer.Start();
        using var node = new ServeNode(rig.Folder, rig.Postgres.NewDatabase(), MixedLoad.Speed);
        node.Options.AddRange(rig.Authority.OptionsFor(node.ClusterPort));
        node.Options.AddRange(["--cluster", node.ClusterAddress, "--seeds", $"{peer.LocalEndpoint}"]);
        node.Start();
        var handshakes = 0;

        await Wait.UntilAsync("three handshakes have failed", () =>
        {
            Assert.False(node.Process.HasExited, node.LogTails());
            if (peer.Pending())
            {
                peer.AcceptSocket().Dispose();
                handshakes++;
            }

            return handshakes > 3;
        });
        Assert.Equal(0, await node.StopAsync());
    }

    public void Dispose() => output.WriteLine(rig.LogTails);

    /// <summary>
    /// A hand-over may end between the look and the kill, so this goes on until the journal shows that the dead owner left one
    /// open.
    /// </summary>
    private async Task KillDuringHandOverAsync(Func<ServeNode, Task<(MachineId Machine, ServeNode Node)>> choose)
    {
        for (var tries = 0; tries < 8; tries++)
        {
            await rig.StartUnderLoadAsync();
            var (machine, victim) = await choose(await Cluster.CoordinatorsNodeAsync());
            var journal = new HandOverWatch(rig.Database, machine);
            journal.CatchUp();
            await Wait.UntilAsync($"{machine} has a hand-over open", () => journal.CatchUp() > 0);

            Cluster.Unsupervised(victim).Process.Kill();
            var owners = journal.LeftOpen.Count;
            await rig.OthersTakeOverAsync(victim);
            journal.CatchUp();
            if (journal.LeftOpen.ElementAtOrDefault(owners) is > 0 and var open)
            {
                output.WriteLine($"The next owner of {machine} found {open} hand-overs open.");
                return;
            }
        }

        Assert.Fail("No kill fell within a hand-over.");
    }
}
