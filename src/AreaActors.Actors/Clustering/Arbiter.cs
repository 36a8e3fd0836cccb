namespace AreaActors.Actors.Clustering;

/// <summary>
/// Decides, from one node's successive readings of the roster, whom that node should evict. It counts only the time in which
/// its own readings came steadily, so neither an outage of the database nor a pause of its own is held against another node.
/// </summary>
/// <param name="self">This node's uid.</param>
/// <param name="probe">Tries a node's cluster port.</param>
internal sealed class Arbiter(int self, Func<string, PortState> probe)
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(5);

    // After an outage, a node's attempt to connect may have to time out before its next succeeds.
    private static readonly TimeSpan LongestFirstSilence = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan LongestSteadyGap = TimeSpan.FromSeconds(2);

    // The nodes notice a partition at different moments. To judge by the first report could evict from both sides.
    private static readonly TimeSpan PartitionSettles = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestUnsettledPartition = TimeSpan.FromSeconds(15);

    private Dictionary<int, Pulse> pulses = [];
    private HashSet<(int Older, int Younger)> brokenLinks = [];
    private TimeSpan? lastReading;
    private TimeSpan linksChangedAt;
    private TimeSpan linksWholeAt;

    /// <summary>A reading has failed.</summary>
    public void Interrupt() => lastReading = null;

    /// <param name="rows">The nodes that are in, oldest first.</param>
    /// <param name="now">By a clock that never jumps.</param>
    public List<(RosterRow Row, Departure Departure)> Judge(IReadOnlyList<RosterRow> rows, TimeSpan now)
    {
        if (lastReading is null || now - lastReading > LongestSteadyGap)
        {
            (pulses, brokenLinks, linksWholeAt) = ([], [], now);
        }

        lastReading = now;
        pulses = rows.ToDictionary(
            row => row.Uid,
            row =>
                !pulses.TryGetValue(row.Uid, out var pulse) ? new Pulse(row.Beats, now, HasBeaten: false)
                : pulse.Beats == row.Beats ? pulse
                : new Pulse(row.Beats, now, HasBeaten: true)
        );

        List<(RosterRow Row, Departure Departure)> verdicts = [];
        foreach (var row in rows.Where(row => row.Uid != self))
        {
            if (HasDied(row, rows))
            {
                verdicts.Add((row, Departure.Died));
            }
            else if (now - pulses[row.Uid].Since >= (pulses[row.Uid].HasBeaten ? LongestSilence : LongestFirstSilence))
            {
                verdicts.Add((row, Departure.FellSilent));
            }
        }

        // A node that has stopped beating must not win a partition, so it is left to the rules above.
        var beating = rows.Where(row => pulses[row.Uid].HasBeaten && now - pulses[row.Uid].Since <= LongestSteadyGap).ToList();
        if (HasPartitionSettled(beating, now) && Losers(beating) is var losers && losers.TrueForAll(row => row.Uid != self))
        {
            verdicts.AddRange(losers.Except(verdicts.Select(verdict => verdict.Row)).Select(row => (row, Departure.CutOff)));
        }

        return verdicts;
    }

    // A closed session alone proves nothing: every node's closes when the database restarts.
    private bool HasDied(RosterRow row, IReadOnlyList<RosterRow> rows) =>
        !row.HasSession
        && (
            rows.Last(other => other.Node == row.Node).Uid != row.Uid
            || probe(row.Node) switch
            {
                PortState.Refused => true,
                PortState.NoAnswer => pulses[row.Uid].HasBeaten,
                _ => false,
            }
        );

    private bool HasPartitionSettled(List<RosterRow> beating, TimeSpan now)
    {
        var broken = beating
            .SelectMany(
                (older, index) =>
                    beating
                        .Skip(index + 1)
                        .Where(younger => older.Unheard.Contains(younger.Uid) || younger.Unheard.Contains(older.Uid))
                        .Select(younger => (older.Uid, younger.Uid))
            )
            .ToHashSet();
        if (!broken.SetEquals(brokenLinks))
        {
            (brokenLinks, linksChangedAt) = (broken, now);
        }

        linksWholeAt = broken.Count == 0 ? now : linksWholeAt;
        return broken.Count > 0 && (now - linksChangedAt >= PartitionSettles || now - linksWholeAt >= LongestUnsettledPartition);
    }

    /// <summary>
    /// Takes out the node with the most broken links until all the rest hear each other, which keeps the larger side. At a tie
    /// a node that is coming or going gives way, and else the youngest, which is the least likely to run the coordinator.
    /// </summary>
    private List<RosterRow> Losers(List<RosterRow> beating)
    {
        List<RosterRow> losers = [];
        var links = brokenLinks.ToList();
        while (links.Count > 0)
        {
            var (_, loser) = beating
                .Index()
                .MaxBy(node =>
                    (
                        links.Count(link => link.Older == node.Item.Uid || link.Younger == node.Item.Uid),
                        node.Item.Standing != NodeStanding.Up,
                        node.Index
                    )
                );
            losers.Add(loser);
            links.RemoveAll(link => link.Older == loser.Uid || link.Younger == loser.Uid);
        }

        return losers;
    }

    /// <summary>A node's count of beats, since when it has stood there, and whether it was ever seen to change.</summary>
    private readonly record struct Pulse(long Beats, TimeSpan Since, bool HasBeaten);
}
