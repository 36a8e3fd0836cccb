namespace AreaActors.Planning;

/// <summary>How an area chooses where bags go, and which come out first.</summary>
public enum StrategyKind
{
    /// <summary>Prices every step away from an output, and stores on both sides of an input.</summary>
    Lean,

    /// <summary>The method of Hütter's "More Shuttles, Less Cost".</summary>
    Paper,

    /// <summary>
    /// That paper's point of reference: stored shuttles never make way. It needs a road beside every storage cell.
    /// </summary>
    Roadmap,
}
