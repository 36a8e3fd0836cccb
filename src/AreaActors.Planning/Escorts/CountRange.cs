namespace AreaActors.Planning.Escorts;

/// <summary>The numbers of free cells from <paramref name="Least"/> to <paramref name="Most"/>.</summary>
internal readonly record struct CountRange(int Least, int Most)
{
    public bool IsEmpty => Least > Most;

    public bool Covers(CountRange other) => Least <= other.Least && other.Most <= Most;

    public CountRange Within(int least, int most) => new(Math.Max(Least, least), Math.Min(Most, most));

    public CountRange RestOf(int total) => new(total - Most, total - Least);

    public int NearestTo(int count) => Math.Clamp(count, Least, Most);

    /// <summary>How many of a pool's free cells can lie ahead of a step into the pool, which itself takes one.</summary>
    public CountRange AfterStep(int poolSize, int aheadSize) =>
        Least > Most ? this : new CountRange(Least - (poolSize - aheadSize), Most - 1).Within(0, aheadSize);

    /// <summary>The inverse of <see cref="AfterStep"/>: how many the pool must hold, for this many to lie ahead.</summary>
    public CountRange BeforeStep(int poolSize, int aheadSize) =>
        new CountRange(Least + 1, Most + poolSize - aheadSize).Within(0, poolSize);
}
