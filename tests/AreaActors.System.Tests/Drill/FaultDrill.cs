using System.Diagnostics;

namespace AreaActors.SystemTests;

/// <summary>
/// Does one real fault after another to a cluster. Each begins by bringing back the nodes that the last one ended, and fails if
/// a node exits that it did not touch.
/// </summary>
internal sealed class FaultDrill(LocalCluster cluster, PostgresServer postgres, int seed, SplittableNetwork? network = null)
{
    private const int EvictedExitCode = 1;

    private readonly Random random = new(seed);
    private readonly int earlierEvictions = cluster.Evictions;
    private int restarts;

    private List<ServeNode> Running => [.. cluster.Nodes.Where(node => !node.Process.HasExited)];

    /// <summary>Whether the fault can begin without a node being stopped for it first.</summary>
    public bool IsAtHand(Fault fault) => !NeedsReturningNode(fault) || Running.Count < cluster.Nodes.Count;

    /// <summary>Gives the seconds until service was back on every node that is left.</summary>
    public async Task<double> RunAsync(Fault fault)
    {
        if (!IsAtHand(fault))
        {
            await StopAsync(AnyOf(Running));
        }

        var returning = cluster.StartStopped();
        if (!NeedsReturningNode(fault))
        {
            await cluster.MakeWholeAsync();
            await UpToAsync(seconds: 1);
        }

        var seconds = await StrikeAsync(fault, returning);
        Assert.True(cluster.Evictions == earlierEvictions, $"A healthy node exited at the fault {fault}.");
        return seconds;
    }

    private static bool NeedsReturningNode(Fault fault) =>
        fault is Fault.KillAtReadiness or Fault.KillWhileJoining or Fault.DatabaseRestartWhileJoining;

    private static Task UntilListeningAsync(IEnumerable<ServeNode> nodes) =>
        Wait.UntilAsync("the returning nodes listen", () => nodes.All(node => node.Process.Output.Contains("Listening on")));

    private async Task<double> StrikeAsync(Fault fault, List<ServeNode> returning)
    {
        var victim = AnyOf(cluster.Nodes);
        switch (fault)
        {
            case Fault.Kill:
                return await KillAsync(victim);
            case Fault.KillAtReadiness:
                await Wait.UntilAsync("all are ready", async () =>
                    !(await Task.WhenAll(cluster.Nodes.Select(node => node.IsReadyAsync()))).Contains(false)
                );
                return await KillAsync(AnyOf([.. cluster.Nodes.Where(node => node != returning[0])]));
            case Fault.KillWhileJoining:
                await UntilListeningAsync(returning);
                await UpToAsync(seconds: 2);
                return await KillAsync(victim);
            case Fault.KillWhileLeaving:
                return await KillWhileLeavingAsync(victim, leaver: AnyOf(cluster.Nodes));
            case Fault.Freeze:
                return await OustAsync(victim, () => victim.Process.Signal("STOP"), () => victim.Process.Signal("CONT"));
            case Fault.Pause:
                victim.Process.Signal("STOP");
                await Task.Delay(random.Next(1000, 3000));
                victim.Process.Signal("CONT");
                return await ServiceProbe.SecondsUntilServedAsync(cluster.Nodes);
            case Fault.RollingRestart:
                var began = Stopwatch.StartNew();
                await StopAsync(cluster.Nodes[restarts++ % cluster.Nodes.Count]);
                return began.Elapsed.TotalSeconds + await ServiceProbe.SecondsUntilServedAsync(Running);
            case Fault.DatabaseRestart or Fault.DatabaseRestartWhileJoining or Fault.KillWhileDatabaseIsAway:
                await UntilListeningAsync(returning);
                return await RestartDatabaseAsync(killed: fault == Fault.KillWhileDatabaseIsAway ? victim : null);
            default:
                return await OustAsync(
                    victim,
                    () => network!.CutOff(victim, peers: fault != Fault.CutFromDatabase, database: fault != Fault.CutFromPeers),
                    network!.Heal
                );
        }
    }

    private Task<double> KillAsync(ServeNode victim)
    {
        var served = ServiceProbe.SecondsUntilServedAsync(Running.Where(node => node != victim));
        cluster.Unsupervised(victim).Process.Kill();
        return served;
    }

    private async Task<double> KillWhileLeavingAsync(ServeNode victim, ServeNode leaver)
    {
        cluster.Unsupervised(leaver).Process.Signal("TERM");
        await UpToAsync(seconds: 0.8);
        var served = ServiceProbe.SecondsUntilServedAsync(cluster.Nodes.Except([victim, leaver]));
        cluster.Unsupervised(victim).Process.Kill();
        Assert.True(await leaver.Process.ExitCodeAsync() == 0 || leaver == victim, "The node that was leaving has failed.");
        return await served;
    }

    private async Task<double> OustAsync(ServeNode victim, Action begin, Action end)
    {
        cluster.Unsupervised(victim);
        List<ServeNode> others = [.. cluster.Nodes.Where(node => node != victim)];
        double seconds;
        begin();
        try
        {
            seconds = await ServiceProbe.SecondsUntilServedAsync(others, () => LocalCluster.OwnAllAreasAsync(others));
        }
        finally
        {
            end();
        }

        Assert.Equal(EvictedExitCode, await victim.Process.ExitCodeAsync());
        return seconds;
    }

    private async Task<double> RestartDatabaseAsync(ServeNode? killed)
    {
        postgres.Stop();
        try
        {
            if (killed is not null)
            {
                cluster.Unsupervised(killed).Process.Kill();
            }

            await UpToAsync(seconds: 3);
        }
        finally
        {
            postgres.Start();
        }

        return await ServiceProbe.SecondsUntilServedAsync(Running);
    }

    private async Task StopAsync(ServeNode node) => Assert.Equal(0, await cluster.Unsupervised(node).StopAsync());

    private ServeNode AnyOf(IReadOnlyList<ServeNode> nodes) => nodes[random.Next(nodes.Count)];

    private Task UpToAsync(double seconds) => Task.Delay(TimeSpan.FromSeconds(seconds * random.NextDouble()));
}
