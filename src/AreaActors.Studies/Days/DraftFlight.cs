namespace AreaActors.Studies.Days;

/// <summary>A flight of a day that is being drafted. Times are seconds from the first midnight.</summary>
internal sealed class DraftFlight(string name, double dueSeconds, double opensSeconds, int bookedBags)
{
    public const int LargestSize = 150;

    private const int BlockBags = 20;
    private const double ShortestWindowSeconds = 30 * 60;

    public string Name => name;

    public double DueSeconds => dueSeconds;

    /// <summary>When its first block is asked for or, if it is cancelled, when that becomes known.</summary>
    public double OpensSeconds => opensSeconds;

    public int BookedBags => bookedBags;

    public double LongestWindowSeconds { get; init; } = 3 * 3600;

    /// <summary>For a cancelled flight, the later flights that take its bags.</summary>
    public IReadOnlyList<DraftFlight> Replacements { get; set; } = [];

    /// <summary>The bags that leave with it, after rebookings and fetches.</summary>
    public int LeavingBags { get; set; }

    public int Blocks => LeavingBags == 0 ? 0 : Math.Max(1, (LeavingBags + (BlockBags / 2)) / BlockBags);

    public int BagsOfBlock(int block) => (LeavingBags + block) / Blocks;

    /// <summary>Blocks are spread evenly over a window that grows with the flight, and shrinks on a day of short stays.</summary>
    public double SecondsOfBlock(int block, double stretch)
    {
        var size = Math.Clamp((LeavingBags - (2.0 * BlockBags)) / (LargestSize - (2 * BlockBags)), 0, 1);
        var window = ShortestWindowSeconds + ((LongestWindowSeconds - ShortestWindowSeconds) * size * Math.Min(1, stretch));
        return block == 0 ? OpensSeconds : OpensSeconds + (window * block / (Blocks - 1));
    }
}
