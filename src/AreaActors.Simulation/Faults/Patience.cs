using AreaActors.Planning;
using AreaActors.Planning.Moves;

namespace AreaActors.Simulation.Faults;

/// <summary>How long the checks wait for a store. Slow shuttles and slow ports get longer.</summary>
internal sealed class Patience(Layout layout)
{
    private const double UsualPortSeconds = 4;
    private const double UsualStepSeconds = 2.5;

    /// <summary>How many times slower than usual the slowest part of the hardware is. At least 1.</summary>
    public double Slowness { get; } =
        new[]
        {
            1,
            layout.LoadSeconds / UsualPortSeconds,
            layout.UnloadSeconds / UsualPortSeconds,
            new Kinematics(layout, new Cell(1, 1), new Cell(2, 1)).Seconds / UsualStepSeconds,
            new Kinematics(layout, new Cell(1, 1), new Cell(1, 2)).Seconds / UsualStepSeconds,
        }.Max();

    /// <summary>After this long with no load or unload, a run is ended and what is left is judged.</summary>
    public long StuckAfterMs => Minutes(30);

    /// <summary>After this long with no load or unload, the store must have done what it can and stopped its shuttles.</summary>
    public long SettledAfterMs => Minutes(10);

    /// <summary>An order this late is surely lost, so a person may truly say that its shuttle is elsewhere.</summary>
    public long SurelyLostMs => Minutes(5);

    public long Minutes(double usual) => (long)(usual * 60_000 * Slowness);
}
