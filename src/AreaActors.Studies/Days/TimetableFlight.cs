namespace AreaActors.Studies.Days;

/// <summary>A departure of a real flight list.</summary>
/// <param name="Name">What the list calls it. It may come again on another day.</param>
/// <param name="ScheduledSeconds">When it should leave, from the list's first midnight.</param>
internal sealed record TimetableFlight(string Name, double ScheduledSeconds)
{
    /// <summary>Negative if it left early.</summary>
    public double DelaySeconds { get; init; }

    public bool Cancelled { get; init; }

    public string Destination { get; init; } = "";

    public int? Seats { get; init; }
}
