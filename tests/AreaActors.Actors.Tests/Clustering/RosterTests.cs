using System.Net;
using System.Net.Sockets;
using AreaActors.Actors.Clustering;
using AreaActors.Actors.Databases;

namespace AreaActors.Actors.Tests;

public sealed class RosterTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly List<Roster> rosters = [];

    private PostgresDatabase Db => field ??= (PostgresDatabase)Database.Parse(postgres.NewDatabase());

    [PostgresFact]
    public async Task Of_nodes_that_start_together_one_founds_the_cluster()
    {
        var nodes = Enumerable.Range(1, 6).Select(Node).ToList();

        var founders = await Task.WhenAll(nodes.Select(node => Sql.OffPool(() => Beat(node).Count > 0 && node.TryFound())));

        Assert.Single(founders, founded => founded);
    }

    [PostgresFact]
    public async Task Two_nodes_never_evict_each_other()
    {
        for (var uid = 0; uid < 20; uid += 2)
        {
            var (first, second) = (Node(uid), Node(uid + 1));
            var (firstRow, secondRow) = (Beat(first)[^1], Beat(second)[^1]);

            var evictions = await Task.WhenAll(
                Sql.OffPool(() => first.TryEvict(secondRow, Departure.CutOff)),
                Sql.OffPool(() => second.TryEvict(firstRow, Departure.CutOff))
            );

            Assert.Single(evictions, evicted => evicted);
            Assert.Single(Beat(first).TakeLast(2), row => row.Departure is null);
        }
    }

    [PostgresFact]
    public void A_node_that_has_beaten_since_it_was_judged_silent_stays()
    {
        var (slow, judge) = (Node(1), Node(2));
        Beat(slow);
        var judged = Beat(judge)[0];
        Beat(slow);

        Assert.False(judge.TryEvict(judged, Departure.FellSilent));
        Assert.True(judge.TryEvict(Beat(judge)[0], Departure.FellSilent));
    }

    [PostgresFact]
    public void A_crash_of_the_database_ends_the_sessions_and_keeps_the_evictions()
    {
        var (evicted, other, judge) = (Node(1), Node(2), Node(3));
        rosters.ForEach(node => Beat(node));
        Assert.All(Beat(judge), row => Assert.True(row.HasSession));
        judge.TryEvict(Beat(judge)[0], Departure.CutOff);

        postgres.Stop();
        postgres.Start();

        Assert.All(rosters, node => Assert.True(Database.IsOutage(Assert.ThrowsAny<Exception>(() => Beat(node)))));
        Assert.False(Beat(judge)[1].HasSession);
        Beat(other);
        Assert.True(Beat(judge)[1].HasSession);
        Assert.Equal(Departure.CutOff, Beat(evicted)[0].Departure);
    }

    [Fact]
    public void A_port_is_open_while_it_is_listened_on_even_if_nobody_accepts()
    {
        using var listener = new TcpListener(IPAddress.Loopback, FreePorts.Next());
        listener.Start();
        var node = $"{listener.LocalEndpoint}";
        Assert.NotEqual(PortState.Refused, PortProbe.Try(node));

        listener.Stop();
        Assert.NotEqual(PortState.Open, PortProbe.Try(node));
    }

    public void Dispose() => rosters.ForEach(roster => roster.Dispose());

    private static IReadOnlyList<RosterRow> Beat(Roster node) => node.Beat(NodeStanding.Outside, []);

    private Roster Node(int uid)
    {
        rosters.Add(new Roster(Db, uid, $"node{uid}:1"));
        return rosters[^1];
    }
}
