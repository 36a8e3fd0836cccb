namespace AreaActors.Domain.JointPlans;

/// <summary>The sizes of a joint plan, and how long its waits last in the floor's time.</summary>
internal static class JointPlanLimits
{
    /// <summary>How many areas on each side of the one that asks may take part.</summary>
    public const int Reach = 8;

    /// <summary>A larger area takes no part, since its picture would not fit a network frame.</summary>
    public const int MostCells = 50_000;

    public const int MostCutOffBags = 1_000;
    public const int MostStepsInLeg = 1_000;

    /// <summary>
    /// How long a cut-off bag is left to the ordinary rescues. It is shorter than an area's turn with a flight.
    /// </summary>
    public const int CutOffGraceMs = 15_000;

    /// <summary>
    /// How long a queue is left to the ordinary overflow, which in a nearly full store is slow but stops nobody.
    /// </summary>
    public const int QueueGraceMs = 90_000;

    /// <summary>The wait before an area asks again. It doubles after each plan that is not found.</summary>
    public const int FirstAskMs = 15_000;

    public const int LongestAskMs = 120_000;

    /// <summary>How long an area keeps in mind a request that has not been cut off at any ask since.</summary>
    public const int ForgetAskMs = 3_600_000;

    /// <summary>The wait after a plan that worked, since the next bag is likely to need one too.</summary>
    public const int AskAgainMs = 3_000;

    /// <summary>The longest that areas are left alone after plans that brought no bag in or out.</summary>
    public const int LongestRespiteMs = 300_000;

    /// <summary>How long the coordinator waits for pictures. Areas must first come to rest.</summary>
    public const int PicturesMs = 40_000;

    /// <summary>How long the coordinator waits for a leg, with <see cref="LegMsPerStep"/> more for each of its steps.</summary>
    public const int LegMs = 40_000;

    public const int LegMsPerStep = 10_000;

    /// <summary>How often the coordinator tells the areas that the plan still runs.</summary>
    public const int KeepStillMs = 15_000;

    /// <summary>How long an area stands still with no word from the coordinator.</summary>
    public const int StillWithoutWordMs = 40_000;
}
