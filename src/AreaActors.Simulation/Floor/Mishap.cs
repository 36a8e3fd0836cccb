using AreaActors.Domain;

namespace AreaActors.Simulation.Floor;

/// <summary>Which of an order's reports never come.</summary>
internal enum Silence
{
    None,
    AtTheEnd,
    Throughout,
}

/// <summary>What goes wrong with one order.</summary>
/// <param name="Slowdown">How many times as long a move takes, from 1 up.</param>
/// <param name="StallsAfter">
/// The steps after which the shuttle breaks down; 0 if it never starts, or a load or unload jams.
/// </param>
internal readonly record struct Mishap(double Slowdown, int? StallsAfter)
{
    public static Mishap None => new(1, null);

    public Silence Silence { get; init; }

    public bool Reports(FloorOutcome outcome) =>
        Silence == Silence.None || (Silence == Silence.AtTheEnd && outcome is FloorOutcome.Started or FloorOutcome.Passed);
}
