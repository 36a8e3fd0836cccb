namespace AreaActors.Studies.Days;

/// <summary>What a draft asks of a store, whatever its planner, for any stretch of the stays.</summary>
internal sealed class DraftLoad
{
    /// <summary>A bag that has been asked for is taken to need this long to leave.</summary>
    public const int RetrievalSeconds = 60;

    private const double LeastStretch = 1.0 / 64;
    private const double MostStretch = 256;
    private const int Halvings = 16;
    private const int BinSeconds = 5;
    private const int QuarterHourSeconds = 900;
    private const int PortSecondsPerBag = 5;

    private readonly DayDraft draft;
    private readonly int[] arrived;
    private readonly int[] left;

    public DraftLoad(DayDraft draft)
    {
        this.draft = draft;
        var bins = BinOf(draft.Flights.Max(flight => flight.OpensSeconds + flight.LongestWindowSeconds) + RetrievalSeconds) + 2;
        (arrived, left) = (new int[bins], new int[bins]);
    }

    /// <summary>The longest stays that keep within the peak, or the shortest of all if none does.</summary>
    public double StretchFor(int peakStored)
    {
        var (fits, tooLong) = (LeastStretch, MostStretch);
        for (var i = 0; i < Halvings; i++)
        {
            // Square roots, unlike powers, are exact to the last bit on every machine.
            var stretch = Math.Sqrt(fits * tooLong);
            (fits, tooLong) = PeakAt(stretch) <= peakStored ? (stretch, tooLong) : (fits, stretch);
        }

        return fits;
    }

    /// <summary>The most bags stored at once, and the ports that the busiest quarter of an hour needs.</summary>
    public (int PeakStored, int Inputs, int Outputs) Measure(double stretch) =>
        (PeakAt(stretch), PortsFor(arrived), PortsFor(left));

    private static int PortsFor(int[] bins)
    {
        const int Span = QuarterHourSeconds / BinSeconds;
        var (bags, most) = (0, 0);
        for (var i = 0; i < bins.Length; i++)
        {
            bags += bins[i] - (i >= Span ? bins[i - Span] : 0);
            most = Math.Max(most, bags);
        }

        return ((most * PortSecondsPerBag) + QuarterHourSeconds - 1) / QuarterHourSeconds;
    }

    private int PeakAt(double stretch)
    {
        Array.Clear(arrived);
        Array.Clear(left);
        foreach (ref readonly var bag in draft.Bags.AsSpan())
        {
            var arrives = bag.ArrivesSeconds(stretch, draft.StartSeconds);
            arrived[BinOf(arrives)]++;
            if (bag.Leaves is null)
            {
                left[BinOf(bag.ChangesSeconds(arrives) + RetrievalSeconds) + 1]++;
            }
        }

        foreach (var flight in draft.Flights)
        {
            for (var block = 0; block < flight.Blocks; block++)
            {
                left[BinOf(flight.SecondsOfBlock(block, stretch) + RetrievalSeconds) + 1] += flight.BagsOfBlock(block);
            }
        }

        var (stored, peak) = (0, 0);
        for (var i = 0; i < arrived.Length; i++)
        {
            stored += arrived[i] - left[i];
            peak = Math.Max(peak, stored);
        }

        return peak;
    }

    private int BinOf(double seconds) => Math.Max(0, (int)((seconds - draft.StartSeconds) / BinSeconds));
}
