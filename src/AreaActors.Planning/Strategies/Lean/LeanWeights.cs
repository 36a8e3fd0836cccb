namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// Every number of the lean strategy. Prices are in steps, and one that ends in "WhenFull" is added in proportion to the
/// area's fill. The benchmark <c>tune</c> searches them, and <c>ideas</c> measures what each group is worth.
/// </summary>
internal sealed record LeanWeights
{
    public static LeanWeights WithConvoys { get; } = new();

    /// <summary>
    /// Without convoys a push takes a step of time for each shuttle in it. So it must be short, begin early, and keep the
    /// bags that wait for it away from the input.
    /// </summary>
    public static LeanWeights WithoutConvoys { get; } = new()
    {
        MovesToMakeRoom = 15,
        MovesToClearRoad = 31,
        MovesToFreeInput = 10,
        HarmlessMoves = 2.9,
        UrgentWait = 7.5,
        Pushing = 0.3,
        UrgentPushing = 1.5,
        UrgentNearInput = 3,
        Sorting = 1.5,
        SortingWhenFull = 1.35,
        Misplaced = 0,
        MisplacedWhenFull = 0,
        NearlyFull = 160,
        UrgencyOfRoom = 1.5,
    };

    /// <summary>Whether a bag goes to whichever side of its input has the cheaper cell.</summary>
    public bool BothSides { get; init; } = true;

    /// <summary>Whether a road may be any staircase of cells, and not only a bag's column.</summary>
    public bool Staircases { get; init; } = true;

    /// <summary>Whether an area that has more of a flight gets a larger share of each of its blocks.</summary>
    public bool LevelShares { get; init; } = true;

    // Look-ahead, in the time of so many one-cell moves. The layout's Pace turns these into bags and seconds.

    /// <summary>How long a room next door takes to ask for and to make.</summary>
    public double MovesToMakeRoom { get; init; } = 12;

    /// <summary>How long an output's next road takes to clear.</summary>
    public double MovesToClearRoad { get; init; } = 15;

    /// <summary>How long before a load the shuttles in its bag's way begin to move.</summary>
    public double MovesToFreeInput { get; init; }

    /// <summary>A cell that is busy for a load and so many moves delays nothing, as the bag must first get there.</summary>
    public double HarmlessMoves { get; init; } = 0.25;

    // Storing.

    /// <summary>For a step away from the output, which must be made back some day.</summary>
    public double Away { get; init; } = 2.4;

    /// <summary>For any other step.</summary>
    public double Toward { get; init; }

    public double TowardWhenFull { get; init; } = 0.35;

    /// <summary>How much it counts that a push takes early bags toward the output, and late ones away.</summary>
    public double Sorting { get; init; } = 1;

    public double SortingWhenFull { get; init; } = 1;

    /// <summary>The most that a step gains by taking a bag toward the label that fits its due time, or loses by leaving it.</summary>
    public double Misplaced { get; init; } = 0.5;

    public double MisplacedWhenFull { get; init; } = 0.6;

    /// <summary>For a step that does not run along a lane column or a storage row.</summary>
    public double AcrossGrain { get; init; } = 0.005;

    /// <summary>For waiting as long as a load takes, for a busy cell.</summary>
    public double Wait { get; init; } = 0.45;

    /// <summary>Added to <see cref="Wait"/> while the queue is long.</summary>
    public double UrgentWait { get; init; } = 15;

    /// <summary>For each shuttle that a new bag pushes. A free way costs nothing more.</summary>
    public double Pushing { get; init; }

    /// <summary>Added to <see cref="Pushing"/> while the queue is long.</summary>
    public double UrgentPushing { get; init; }

    /// <summary>For pushing a shuttle close to an input while the queue is long, and again for each step closer.</summary>
    public double UrgentNearInput { get; init; }

    /// <summary>How many queued bags each room that a neighbour has asked for counts as, since its queue waits for them.</summary>
    public double UrgencyOfRoom { get; init; }

    // Choosing a side.

    /// <summary>What an area adds to its quotes, in proportion to its fill.</summary>
    public double Fuller { get; init; } = 7;

    /// <summary>The same, but steep near full, where a push across borders would hold an input up.</summary>
    public double NearlyFull { get; init; } = 80;

    /// <summary>For each bag more of the same flight, whose requests will then wait for that one output.</summary>
    public double Bunching { get; init; } = 0.4;

    // Making way.

    /// <summary>For a blocker's step toward the output. A step away costs two less this.</summary>
    public double WayToward { get; init; } = 0.18;

    public double WayTowardWhenFull { get; init; } = 0.3;

    /// <summary>For each unit of label that a blocker goes down, since it uses up a cheap place.</summary>
    public double Descent { get; init; } = 0.49;

    /// <summary>How much more that is for a late bag, and less for an early one.</summary>
    public double DescentSorting { get; init; } = 0.5;

    /// <summary>As <see cref="Wait"/>, for blockers.</summary>
    public double WayWait { get; init; } = 0.55;

    /// <summary>For a step onto a lane.</summary>
    public double WayOverLane { get; init; } = 0.15;

    /// <summary>For a step onto an input while the queue is long.</summary>
    public double WayOverInput { get; init; } = 20;

    // Choosing a road.

    /// <summary>For each step of a road. Near bags go first, since the blockers of far ones can go to the cells that they leave.</summary>
    public double FromExit { get; init; } = 1.15;

    public static LeanWeights For(Layout layout) => layout.Convoys ? WithConvoys : WithoutConvoys;
}
