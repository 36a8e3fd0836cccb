namespace AreaActors.Vda5050.Vehicles;

/// <summary>Spaces the copies of one message, each gap twice the last. A vehicle may keep a trace of every copy in its state.</summary>
internal readonly record struct Repeats(int Count, long LastAtMs)
{
    /// <summary>After this many, the gap between copies of an order grows no more.</summary>
    public const int DoublingsOfAnOrder = 8;

    public bool IsDue(long nowMs, long firstGapMs, int mostDoublings = 30) =>
        Count == 0 || nowMs - LastAtMs >= firstGapMs << Math.Min(Count - 1, mostDoublings);

    public Repeats After(long nowMs) => new(Count + 1, nowMs);
}
