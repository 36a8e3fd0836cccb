namespace AreaActors.Planning.Strategies.Lean;

/// <summary>The parts of the lean strategy. Each can be left out, which is how its worth is measured.</summary>
[Flags]
internal enum LeanIdeas
{
    None = 0,

    /// <summary>Blockers make way by the steps that waste least, not by the fewest.</summary>
    PriceWaste = 1,

    /// <summary>A road may be any staircase of cells, and not only a bag's column.</summary>
    Staircases = 2,

    /// <summary>A bag goes to whichever side of its input has the cheaper cell.</summary>
    BothSides = 4,

    /// <summary>A fuller area quotes more, so that all fill up together.</summary>
    EvenFill = 8,

    /// <summary>A bag that is due late is stored in a far row.</summary>
    FarRows = 16,

    /// <summary>A push prefers to move bags that are due soon toward the output, and late ones away.</summary>
    SortByDue = 32,

    /// <summary>Pushes go around busy cells, and roads around inputs, the more so the longer the queue.</summary>
    AvoidWaits = 64,

    /// <summary>A bag leans toward the side of its input that has fewer of its flight.</summary>
    SpreadFlights = 128,

    /// <summary>An area that has more of a flight gets a larger share of each of its blocks.</summary>
    LevelShares = 256,

    All = 511,
}
