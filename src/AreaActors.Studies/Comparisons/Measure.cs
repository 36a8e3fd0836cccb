using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Comparisons;

/// <summary>A figure that a comparison averages. The key names it in CSV and JSON, and never changes.</summary>
internal sealed record Measure(string Key, string Heading, int Decimals, Func<Figures, double> Read)
{
    public static Measure BagsOutAnHour { get; } =
        new("bagsOutBusiestHour", "Out an hour", 0, figures => figures.BagsOutBusiestHour);

    public static Measure Unfinished { get; } =
        new("unfinishedRequests", "Unfinished requests", 1, figures => figures.UnfinishedRequests);

    public static Measure StillQueued { get; } = new("bagsStillQueued", "Still queued", 1, figures => figures.BagsStillQueued);

    public static Measure Steps { get; } = new("paperStepsPerBag", "Steps a bag", 1, figures => figures.PaperStepsPerBag);

    public static Measure Queue { get; } = new("maxInputQueue", "Queue", 0, figures => figures.MaxInputQueue);

    public static Measure RequestP95 { get; } =
        new("requestP95Seconds", "Request p95 (s)", 0, figures => figures.RequestSeconds.P95);

    public static Measure RequestMax { get; } = new("requestMaxSeconds", "Longest (s)", 0, figures => figures.RequestSeconds.Max);

    public static Measure Energy { get; } = new("energyKwh", "Energy (kWh)", 1, figures => figures.EnergyKwh);

    public static Measure Joules { get; } =
        new("drivenJoulesPerBag", "Joules a bag", 0, figures => PerBag(figures.DrivenJoules, figures));

    /// <summary>What the main table leaves to a second one.</summary>
    public static IReadOnlyList<Measure> Details { get; } =
    [
        new("bagsOut", "Bags out", 0, figures => figures.BagsOut),
        new("peakStored", "Most stored", 0, figures => figures.PeakStored),
        new("floorStepsPerBag", "Lower bound", 1, figures => figures.FloorStepsPerBag),
        new("storingStepsPerBag", "Storing", 1, figures => PerBag(figures.StoringSteps, figures)),
        new("makingWayStepsPerBag", "Making way", 1, figures => PerBag(figures.MakingWaySteps, figures)),
        new("deliveringStepsPerBag", "Delivering", 1, figures => PerBag(figures.DeliveringSteps, figures)),
        new("startsAndStopsPerBag", "Starts and stops", 1, figures => PerBag(figures.StartsAndStops, figures)),
        new("pushesAcrossBorders", "Across borders", 0, figures => figures.PushesAcrossBorders),
        new("longestLaneStandSeconds", "Lane stand (s)", 0, figures => figures.LongestLaneStandSeconds),
        Energy,
        new("metresPerBag", "Metres", 1, figures => PerBag(figures.Metres, figures)),
        Joules,
        new("bagsInBusiestHour", "In an hour", 0, figures => figures.BagsInBusiestHour),
    ];

    public static IReadOnlyList<Measure> All { get; } =
        [Steps, Queue, RequestP95, RequestMax, .. Details, BagsOutAnHour, Unfinished, StillQueued];

    private static double PerBag(double count, Figures figures) => Math.Round(count / Math.Max(figures.BagsOut, 1), 3);
}
