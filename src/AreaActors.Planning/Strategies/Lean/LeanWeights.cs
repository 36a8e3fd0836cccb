namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// The numbers of the lean strategy that depend on the floor. Prices are in steps. Without convoys a push takes a step of time
/// for each shuttle in it, so it must be short, begin early, and keep the bags that wait for it away from the input.
/// </summary>
internal sealed record LeanWeights
{
    private static readonly LeanWeights WithConvoys = new();

    private static readonly LeanWeights WithoutConvoys = new()
    {
        LoadsAhead = 4,
        RoomsAhead = 6,
        UnloadsAhead = 12,
        HarmlessWaitMs = 9000,
        UrgentWait = 1.5,
        Pushing = 0.3,
        UrgentPushing = 1.5,
        UrgentNearInput = 3,
        Sorting = 1.5,
        NearlyFull = 160,
        UrgencyOfRoom = 1.5,
    };

    /// <inheritdoc cref="Strategy.LoadsAhead"/>
    public int LoadsAhead { get; init; } = 1;

    /// <summary>Half of all bags cross a border, and a room takes about as long to make as four bags take to load.</summary>
    public int RoomsAhead { get; init; } = 5;

    /// <summary>Enough to keep an output busy. More would keep a fetch waiting behind them.</summary>
    public int UnloadsAhead { get; init; } = 6;

    /// <summary>A cell that is busy for no longer delays nothing, as the bag must first be loaded and get there.</summary>
    public int HarmlessWaitMs { get; init; } = 3500;

    /// <summary>How many queued bags each room that a neighbour has asked for counts as, since its queue waits for them.</summary>
    public double UrgencyOfRoom { get; init; }

    /// <summary>For each second that a push waits for a busy cell, while the queue is long.</summary>
    public double UrgentWait { get; init; } = 3;

    /// <summary>For each shuttle that a new bag pushes. A free way costs nothing more.</summary>
    public double Pushing { get; init; }

    /// <summary>Added to <see cref="Pushing"/> while the queue is long.</summary>
    public double UrgentPushing { get; init; }

    /// <summary>For pushing a shuttle close to an input while the queue is long, and again for each step closer.</summary>
    public double UrgentNearInput { get; init; }

    /// <summary>How much it counts that a push takes early bags toward the output.</summary>
    public double Sorting { get; init; } = 1;

    /// <summary>What a full area adds to its quotes.</summary>
    public double NearlyFull { get; init; } = 110;

    public static LeanWeights For(Layout layout) => layout.Convoys ? WithConvoys : WithoutConvoys;
}
