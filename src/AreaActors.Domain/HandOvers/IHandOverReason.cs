using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.HandOvers;

internal enum CrossingPlan
{
    NotYet,

    /// <summary>The steps of the crossing are on the board.</summary>
    Planned,

    /// <summary>The room is not needed any more, or cannot be reached.</summary>
    Abandoned,
}

/// <summary>
/// One reason to send bags across a border. It decides when to ask the <see cref="Sender"/> for a room, which shuttles move,
/// and what to try after a refusal. The stages are the same for every reason.
/// </summary>
internal interface IHandOverReason
{
    bool Covers(HandOverReason reason);

    /// <summary>
    /// Tries to plan a crossing. It is called for each of this reason's hand-overs whose crossing is not planned, with or without
    /// a room.
    /// </summary>
    CrossingPlan PlanCrossing(OutgoingHandOver handOver);

    /// <summary>The hand-over has ended without a crossing: it was refused or abandoned.</summary>
    /// <param name="terms">The hand-over's terms.</param>
    /// <param name="cause">What the receiver gave as the cause, if anything.</param>
    void Failed(HandOver terms, DeadEnd.Types.Kind cause);

    /// <summary>The floor has reported its bag across. Gives the request whose share goes with the bag, or 0.</summary>
    long RequestThatFollows(HandOver terms) => 0;
}
