using AreaActors.Files.Tables;

namespace AreaActors.Verification.Judging;

/// <summary>
/// What became of each bag and each request in a run. Times are seconds. Work that was never done has waited until the run's
/// end, so leaving it undone cannot improve a figure.
/// </summary>
/// <param name="Bags">In the order in which they came.</param>
/// <param name="Debts">R1 comes first.</param>
/// <param name="End">The last time in the workload or the trace.</param>
internal sealed record ServiceLog(IReadOnlyList<BagVisit> Bags, IReadOnlyList<Debt> Debts, double End)
{
    public const double HourSeconds = 3600;

    /// <summary>The requests that got a bag, or should have.</summary>
    public IEnumerable<Debt> Requests => Debts.Where(debt => debt.Served.Count + debt.Owed > 0);

    /// <summary>The bags that came to an input, less those that a person took out of its queue.</summary>
    public IEnumerable<BagVisit> Arrivals => Bags.Where(bag => bag is { Input: not null, NeverEnters: false });

    public IEnumerable<double> LoadTimes => Arrivals.Where(bag => bag.HasEntered).Select(bag => bag.Entered);

    public IEnumerable<double> LeaveTimes => Bags.Where(bag => bag.HasLeft).Select(bag => bag.Left);

    /// <summary>
    /// For each bag that was asked for, when that was and when it left. One that is still owed leaves at infinity.
    /// </summary>
    public IEnumerable<(double Asked, double Left)> Retrievals =>
        from debt in Debts
        from left in debt.Served.Concat(Enumerable.Repeat(double.PositiveInfinity, debt.Owed))
        select (Math.Min(debt.Opens, left), left);

    /// <summary>The earliest of the spans of 3,600 s that hold the most of these times.</summary>
    public static (double From, int Count) BusiestHour(IEnumerable<double> times)
    {
        long[] timesMs = [.. times.Select(Moment.MsOf)];
        Array.Sort(timesMs);
        var (busiest, end) = ((From: 0.0, Count: 0), 0);
        for (var first = 0; first < timesMs.Length; first++)
        {
            while (end < timesMs.Length && timesMs[end] - timesMs[first] < HourSeconds * 1000)
            {
                end++;
            }

            busiest = end - first > busiest.Count ? (Verifier.Seconds(timesMs[first]), end - first) : busiest;
        }

        return busiest;
    }

    public double QueueSeconds(BagVisit bag) => Math.Min(bag.Entered, End) - bag.Arrived;

    public double FirstBagSeconds(Debt debt) => debt.Served.Count > 0 ? debt.Served[0] - debt.Opens : SecondsToEnd(debt);

    public double LastBagSeconds(Debt debt) => debt.Owed == 0 ? debt.Served[^1] - debt.Opens : SecondsToEnd(debt);

    private double SecondsToEnd(Debt debt) => Math.Max(0, End - debt.Opens);
}
