namespace AreaActors.Simulation.Faults;

/// <summary>
/// Carries messages between areas, by their indexes, and the coordinator, the floor and the caller. Each way is in order unless a
/// fault fires.
/// </summary>
internal sealed class FaultyNetwork(Agenda agenda, FaultDice dice)
{
    public const int Floor = -2;
    public const int Caller = -3;

    private const int LongestDelayMs = 8_000;
    private const int LongestRepeatMs = 60_000;
    private const int LongestPartitionMs = 30_000;

    private readonly Dictionary<(int From, int To), Way> ways = [];
    private readonly Dictionary<int, long> isolatedUntilMs = [];

    /// <summary>A sound message takes less than this.</summary>
    public int LatencyMs { get; set; } = dice.Random.Next(1, 6);

    public void Send(int from, int to, Action arrive, string about = "")
    {
        var (way, message) = (WayOf(from, to), new Occasion(from, to, about));
        if (IsCut(way, from, to) || Cuts(way, message) || dice.Fires(FaultKind.Lose, message))
        {
            return;
        }

        var arrivalMs = Math.Max(way.LastArrivalMs, agenda.NowMs + dice.Random.Next(LatencyMs));
        way.LastArrivalMs = dice.Fires(FaultKind.Delay, message)
            ? Math.Max(arrivalMs, agenda.NowMs + dice.SpanMs(LongestDelayMs))
            : arrivalMs;
        agenda.At(way.LastArrivalMs + (dice.Fires(FaultKind.Reorder, message) ? dice.SpanMs(LongestDelayMs) : 0), arrive);
        if (dice.Fires(FaultKind.Repeat, message))
        {
            agenda.At(way.LastArrivalMs + dice.SpanMs(LongestRepeatMs), arrive);
        }
    }

    public void CutForGood(int one, int other) => WayOf(one, other).IsCutForGood = WayOf(other, one).IsCutForGood = true;

    private bool IsCut(Way way, int from, int to) =>
        way.IsCutForGood
        || agenda.NowMs < way.CutUntilMs
        || agenda.NowMs < isolatedUntilMs.GetValueOrDefault(from)
        || agenda.NowMs < isolatedUntilMs.GetValueOrDefault(to);

    /// <summary>Half of the two-way partitions cut the sender off from everything.</summary>
    private bool Cuts(Way way, Occasion message)
    {
        var (from, to) = (message.From, message.To);
        var isTwoWay = dice.Fires(FaultKind.Partition, message);
        if (!isTwoWay && !dice.Fires(FaultKind.OneWayPartition, message))
        {
            return false;
        }

        way.CutUntilMs = agenda.NowMs + dice.Random.Next(1, LongestPartitionMs);
        if (isTwoWay)
        {
            WayOf(to, from).CutUntilMs = way.CutUntilMs;
            isolatedUntilMs[from] = dice.Random.Chance(0.5) ? way.CutUntilMs : 0;
        }

        return true;
    }

    private Way WayOf(int from, int to) => ways.TryGetValue((from, to), out var way) ? way : ways[(from, to)] = new Way();

    private sealed class Way
    {
        public long LastArrivalMs { get; set; }

        public long CutUntilMs { get; set; }

        public bool IsCutForGood { get; set; }
    }
}
