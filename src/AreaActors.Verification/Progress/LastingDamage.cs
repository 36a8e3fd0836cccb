using AreaActors.Planning;

namespace AreaActors.Verification.Progress;

/// <summary>What is broken for good, as the floor and the journals show it.</summary>
internal sealed record LastingDamage
{
    /// <summary>The cells that are blocked, or hold a shuttle that cannot move.</summary>
    public IReadOnlySet<Cell> Blocked { get; init; } = new HashSet<Cell>();

    /// <summary>The cells of each order that is never reported, and each cell that is lent to an area that is away.</summary>
    public IReadOnlyList<IReadOnlyList<Cell>> InDoubt { get; init; } = [];

    /// <summary>When the store is judged, in seconds. A request that opens later is owed nothing yet.</summary>
    public double Time { get; init; } = double.PositiveInfinity;

    public IReadOnlySet<int> AwayAreas { get; init; } = new HashSet<int>();

    /// <summary>
    /// For each request, how many bags an area that is away or an unreported unload may yet deliver. No other bag may stand in
    /// for those, or the request could get more than it is owed.
    /// </summary>
    public IReadOnlyDictionary<long, int> Pinned { get; init; } = new Dictionary<long, int>();

    /// <summary>The sequences with a request of which the store cannot learn whether it is finished.</summary>
    public IReadOnlySet<string> SequencesInDoubt { get; init; } = new HashSet<string>();
}
