namespace AreaActors.Studies.Days;

/// <summary>A bag of a day that is being drafted. Its times follow from how far the day's stays are stretched.</summary>
/// <param name="Booked">The flight that it comes for.</param>
/// <param name="LeadSeconds">How early it comes, before stretching.</param>
/// <param name="InputShare">From 0 to 1, which input it takes: so a seed gives every layout the same day.</param>
internal readonly record struct DraftBag(DraftFlight Booked, double LeadSeconds, double InputShare)
{
    private const double LeastLeadSeconds = 120;

    /// <summary>The flight that it leaves with, or null if it is fetched.</summary>
    public DraftFlight? Leaves { get; init; }

    /// <summary>From 0 to 1, when it is rebooked or fetched, between its coming and its flight's opening.</summary>
    public double ChangeShare { get; init; }

    /// <summary>When it comes, if that is the evening before.</summary>
    public double? OvernightSeconds { get; init; }

    public double ArrivesSeconds(double stretch, double earliestSeconds)
    {
        var latest = Booked.DueSeconds - LeastLeadSeconds;
        var (lead, span) = (LeadSeconds * stretch, latest - earliestSeconds);

        // Long leads are shortened smoothly to fit the day. Cutting them off would pile bags up at midnight.
        return OvernightSeconds ?? latest - (lead * span / (lead + span));
    }

    public double ChangesSeconds(double arrivesSeconds) =>
        arrivesSeconds + (ChangeShare * (Booked.OpensSeconds - arrivesSeconds));
}
