using AreaActors.Simulation.Engines;
using AreaActors.Verification.Workloads;

namespace AreaActors.Simulation.Faults;

/// <summary>Draws a rate for each kind of fault from the seed, decides when each fires, and counts them.</summary>
internal sealed class FaultDice
{
    /// <summary>A workload with more rows than this gets lower rates, so that the store is not down all day.</summary>
    private const double ShortRunRows = 800;

    private readonly World world;
    private readonly double[] rates = new double[FaultKinds.All.Count];

    public FaultDice(World world, IReadOnlyList<FaultKind> kinds, long seed, IReadOnlyList<WorkloadRow> workload)
    {
        this.world = world;
        Random = new SeededRandom(~seed);
        var scale = Math.Min(1, ShortRunRows / Math.Max(workload.Count, 1));
        foreach (var kind in FaultKinds.Healing)
        {
            // Spread evenly over two powers of ten, so that some seeds are ruled by one kind and others by another.
            var rate = HighestRate(kind, scale) * Math.Pow(100, -Random.NextDouble());
            rates[(int)kind] = kinds.Contains(kind) ? rate : 0;
        }

        HealAtMs = (workload.Count > 0 ? workload[^1].TimeMs : 0) + Random.Next(120_000);
    }

    public SeededRandom Random { get; }

    /// <summary>No fault begins from this time on, and those under way run out.</summary>
    public long HealAtMs { get; }

    /// <summary>How often each kind has fired, by its number.</summary>
    public long[] Fired { get; } = new long[FaultKinds.All.Count];

    /// <summary>Whether the fault is due. The caller counts it once it has taken effect.</summary>
    public bool Draws(FaultKind kind) => rates[(int)kind] > 0 && world.NowMs < HealAtMs && Random.Chance(rates[(int)kind]);

    public void Count(FaultKind kind) => Fired[(int)kind]++;

    public bool Fires(FaultKind kind)
    {
        var fires = Draws(kind);
        Fired[(int)kind] += fires ? 1 : 0;
        return fires;
    }

    /// <summary>A span of up to so long. Short ones, which make the closest races, are the most likely.</summary>
    public int SpanMs(int mostMs) => (int)Math.Pow(mostMs, Random.NextDouble());

    /// <summary>For each message, write or move.</summary>
    private static double HighestRate(FaultKind kind, double scale) =>
        kind switch
        {
            FaultKind.Lose or FaultKind.Repeat or FaultKind.Delay or FaultKind.Reorder or FaultKind.Slow => 0.25
                * Math.Sqrt(scale),
            FaultKind.Partition or FaultKind.OneWayPartition => 0.01 * scale,
            FaultKind.NoStart or FaultKind.Stall or FaultKind.Jam => 0.06 * scale,
            _ => 0.03 * scale,
        };
}
