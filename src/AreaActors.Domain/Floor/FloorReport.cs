using AreaActors.Planning;

namespace AreaActors.Domain;

/// <summary>What became of an order.</summary>
public enum FloorOutcome
{
    /// <summary>It is over, and was carried out in full.</summary>
    Finished,

    /// <summary>
    /// It has begun. Optional; for an unload it lets a cancel, fetch or rebook of that flight be answered sooner.
    /// </summary>
    Started,

    /// <summary>
    /// A moving shuttle has wholly left every cell before the reported one. Optional; it lets other moves start sooner.
    /// </summary>
    Passed,

    /// <summary>
    /// It is over: the shuttle broke down on the reported cell, or a load or unload could not begin or jammed, which leaves its
    /// bag where it was. The store blocks that cell.
    /// </summary>
    Stalled,

    /// <summary>It is over: the shuttle stopped short on the reported cell because one ahead in its convoy did.</summary>
    HeldBack,

    /// <summary>It is over, and never began, because it touches a blocked cell.</summary>
    Refused,
}

/// <summary>The floor's word on one order.</summary>
/// <param name="Order">The order's id.</param>
/// <param name="Outcome">What happened.</param>
/// <param name="Cell">The cell that the shuttle has reached.</param>
/// <param name="StartedMs">The floor's time when the order began.</param>
/// <param name="TimeMs">The floor's time when this happened.</param>
public sealed record FloorReport(long Order, FloorOutcome Outcome, Cell Cell, long StartedMs, long TimeMs);
