using AreaActors.Domain;
using AreaActors.Files.Workloads;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Floor;

namespace AreaActors.Simulation.Faults;

/// <summary>Draws a rate for each kind of fault from the seed, decides when each fires, and counts them.</summary>
internal class FaultDice
{
    /// <summary>No fault begins later than this after the last row.</summary>
    public const int LatestHealMs = 120_000;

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

        HealAtMs = (workload.Count > 0 ? workload[^1].TimeMs : 0) + Random.Next(LatestHealMs);
    }

    public SeededRandom Random { get; protected set; }

    /// <summary>No fault begins from this time on, and those under way run out.</summary>
    public long HealAtMs { get; }

    /// <summary>How often each kind has fired, by its number.</summary>
    public long[] Fired { get; } = new long[FaultKinds.All.Count];

    /// <summary>Whether the fault is due. The caller counts it once it has taken effect.</summary>
    public virtual bool Draws(FaultKind kind, Occasion occasion) =>
        RateOf(kind) > 0 && world.NowMs < HealAtMs && Random.Chance(RateOf(kind));

    /// <summary>Picks one of the kinds, and gives it if it is due.</summary>
    public virtual FaultKind? DrawOneOf(FaultKind[] kinds, Occasion occasion) =>
        kinds[Random.Next(kinds.Length)] is var kind && Draws(kind, occasion) ? kind : null;

    /// <summary>Whether a lasting fault that has been drawn may happen.</summary>
    public virtual bool Permits(FaultKind kind, int number) => true;

    public void Count(FaultKind kind) => Fired[(int)kind]++;

    public bool Fires(FaultKind kind, Occasion occasion)
    {
        var fires = Draws(kind, occasion);
        Fired[(int)kind] += fires ? 1 : 0;
        return fires;
    }

    /// <summary>A span of up to so long. Short ones, which make the closest races, are the most likely.</summary>
    public int SpanMs(int mostMs) => (int)Math.Pow(mostMs, Random.NextDouble());

    /// <summary>What the healing faults do to an order.</summary>
    /// <param name="order">A move, load or unload.</param>
    /// <param name="number">As in <see cref="Occasion"/>.</param>
    public Mishap MishapOf(FloorOrder order, long number = 0)
    {
        var occasion = new Occasion(FaultyNetwork.Floor, FaultyNetwork.Floor, order.Bag, number);
        if (order.Action != FloorAction.Move)
        {
            return new Mishap(1, Fires(FaultKind.Jam, occasion) ? 0 : null);
        }

        var steps = order.From.StepsTo(order.To);
        int? stallsAfter = null;
        if (Fires(FaultKind.NoStart, occasion))
        {
            stallsAfter = 0;
        }
        else if (steps > 1 && Fires(FaultKind.Stall, occasion))
        {
            stallsAfter = Random.Next(1, steps);
        }

        return new Mishap(Fires(FaultKind.Slow, occasion) ? 1 + (4 * Random.NextDouble()) : 1, stallsAfter);
    }

    protected double RateOf(FaultKind kind) => rates[(int)kind];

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
