namespace AreaActors.Simulation;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators"). Unlike <see cref="Random"/>,
/// a seed gives the same numbers on every machine and version of .NET. It is not for secrets, nor for several threads.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private ulong state = unchecked((ulong)seed);

    public ulong NextBits()
    {
        unchecked
        {
            var bits = state += 0x9E3779B97F4A7C15;
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            return bits ^ (bits >> 31);
        }
    }

    /// <summary>From 0 up to, but not including, the bound.</summary>
    public int Next(int maxExclusive) => Next(0, maxExclusive);

    public int Next(int min, int maxExclusive)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(maxExclusive, min);

        // The high half of a 64-bit product is biased by less than one part in four billion.
        return (int)(min + (long)Math.BigMul(NextBits(), (ulong)((long)maxExclusive - min), out _));
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double NextDouble() => (NextBits() >> 11) / (double)(1UL << 53);

    public bool Chance(double probability) => NextDouble() < probability;
}
