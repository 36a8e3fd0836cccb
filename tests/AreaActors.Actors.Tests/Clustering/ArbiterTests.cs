using AreaActors.Actors.Clustering;

namespace AreaActors.Actors.Tests;

/// <summary>Nodes are numbered from 0, the oldest. Those that beat judge the roster five times a second.</summary>
public sealed class ArbiterTests
{
    private const double Step = 0.2;

    private readonly List<RosterRow> rows = [];
    private readonly List<Arbiter> arbiters = [];
    private readonly HashSet<int> silent = [];
    private readonly List<(int Node, Departure Departure)> evicted = [];
    private PortState ports = PortState.Open;
    private TimeSpan now;

    [Theory]
    [InlineData(nameof(PortState.Refused), true)]
    [InlineData(nameof(PortState.NoAnswer), true)]
    [InlineData(nameof(PortState.Open), false)]
    public void A_node_is_dead_at_once_only_if_its_port_has_closed_with_its_session(string port, bool isDead)
    {
        Start(3);
        ports = Enum.Parse<PortState>(port);
        Pass(1);
        Assert.Empty(evicted);

        LoseSession(1);
        Pass(Step);
        Assert.Equal(isDead ? [(1, Departure.Died)] : [], evicted);
    }

    [Fact]
    public void A_node_is_dead_once_another_has_started_at_its_address()
    {
        Start(2);
        LoseSession(0);
        rows[1] = rows[1] with { Node = rows[0].Node };
        Pass(Step);
        Assert.Equal([(0, Departure.Died)], evicted);
    }

    [Fact]
    public void A_frozen_node_has_five_seconds_and_wins_no_tie_by_its_age()
    {
        Start(2);
        silent.Add(0);
        StopHearing(1, 0);
        Pass(4.6);
        Assert.Empty(evicted);

        Pass(0.8);
        Assert.Equal([(0, Departure.FellSilent)], evicted);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_first_node_back_after_an_outage_or_a_pause_of_all_gives_the_others_time(bool readingsFailed)
    {
        Start(3);
        ports = PortState.NoAnswer;
        LoseSession(1);
        LoseSession(2);
        arbiters.ForEach(readingsFailed ? arbiter => arbiter.Interrupt() : _ => now += TimeSpan.FromMinutes(1));
        Pass(7);
        Assert.Empty(evicted);

        silent.Remove(1);
        rows[1] = rows[1] with { HasSession = true };
        Pass(2);
        Assert.Equal([(2, Departure.FellSilent)], evicted);
    }

    [Theory]
    [InlineData(2, new[] { 0 }, new[] { 1 })]
    [InlineData(3, new[] { 0 }, new[] { 0 })]
    [InlineData(3, new[] { 2 }, new[] { 2 })]
    [InlineData(4, new[] { 0, 3 }, new[] { 0, 3 })]
    [InlineData(5, new[] { 0, 1 }, new[] { 0, 1 })]
    public void A_partition_costs_the_smaller_or_youngest_side_whoever_notices_first(int nodes, int[] side, int[] losers)
    {
        Start(nodes);
        foreach (var node in Enumerable.Range(0, nodes).Reverse())
        {
            StopHearing(node, [.. Enumerable.Range(0, nodes).Where(other => side.Contains(other) != side.Contains(node))]);
            Pass(0.6);
        }

        Pass(4);
        Assert.Equal(losers.Select(node => (node, Departure.CutOff)), evicted.Order());
    }

    [Fact]
    public void A_leaving_node_gives_way_to_a_younger_one()
    {
        Start(2);
        rows[0] = rows[0] with { Standing = NodeStanding.Leaving };
        StopHearing(0, 1);
        Pass(4);
        Assert.Equal([(0, Departure.CutOff)], evicted);
    }

    [Fact]
    public void A_partition_that_heals_costs_nothing_and_one_that_keeps_shifting_is_ended_all_the_same()
    {
        Start(3);
        StopHearing(0, 1, 2);
        Pass(2);
        StopHearing(0);
        Pass(20);
        Assert.Empty(evicted);

        for (var second = 0; second < 17 && evicted.Count == 0; second++)
        {
            StopHearing(2, second % 2 == 0 ? [0] : [0, 1]);
            Pass(1);
        }

        Assert.Equal([(2, Departure.CutOff)], evicted);
    }

    private void Start(int nodes)
    {
        for (var node = 0; node < nodes; node++)
        {
            rows.Add(new RosterRow(node, $"node{node}:1", NodeStanding.Up, 0, [], HasSession: true, null));
            arbiters.Add(new Arbiter(node, _ => ports));
        }

        Pass(1);
    }

    private void LoseSession(int node)
    {
        silent.Add(node);
        rows[node] = rows[node] with { HasSession = false };
    }

    private void StopHearing(int node, params int[] others) => rows[node] = rows[node] with { Unheard = others };

    private void Pass(double seconds)
    {
        for (var step = 0; step < Math.Round(seconds / Step); step++)
        {
            now += TimeSpan.FromSeconds(Step);
            foreach (
                var node in Enumerable.Range(0, rows.Count).Where(node => rows[node].Departure is null && !silent.Contains(node))
            )
            {
                rows[node] = rows[node] with { Beats = rows[node].Beats + 1 };
                foreach (var (row, departure) in arbiters[node].Judge([.. rows.Where(row => row.Departure is null)], now))
                {
                    rows[row.Uid] = row with { Departure = departure };
                    evicted.Add((row.Uid, departure));
                }
            }
        }
    }
}
