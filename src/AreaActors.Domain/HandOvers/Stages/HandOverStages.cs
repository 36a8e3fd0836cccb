namespace AreaActors.Domain.HandOvers.Stages;

/// <summary>Where a hand-over stands in the area that gives the bag. Only the sender ends a hand-over.</summary>
internal enum SenderStage
{
    /// <summary>Waits for a room or a refusal. The coordinator refuses for a receiver that is away.</summary>
    Asked,

    /// <summary>Has a room, and may plan the crossing. It gives the room up if no bag needs it in time.</summary>
    RoomReady,

    /// <summary>
    /// The crossing move is released, so a refusal comes too late. Only the floor's report ends it. Once the move is overdue,
    /// the sender plans round its cells.
    /// </summary>
    Crossing,
    Ended,
}

/// <summary>Where a hand-over stands in the area that takes the bag.</summary>
internal enum ReceiverStage
{
    /// <summary>Empties a border cell, if need be after an onward hand-over of its own. It ends in a room or a refusal.</summary>
    MakingRoom,

    /// <summary>
    /// Keeps the room empty until the sender has crossed or given up. After <see cref="Machines.Waits.LendRoomMs"/> it stops
    /// waiting for that, and counts the cell as blocked.
    /// </summary>
    RoomReady,

    /// <summary>Had no room to give, and waits for the sender to give up.</summary>
    Refused,

    /// <summary>
    /// Wants its room back, but keeps it empty until the sender has answered, since a shuttle may be on its way.
    /// </summary>
    Revoked,
    Ended,
}

/// <summary>Where a hand-over stands in the coordinator, which carries every step from one area to the other.</summary>
internal enum CoordinatorStage
{
    /// <summary>Has no receiver. Only an overflow waits here, until some area has space or the sender gives up.</summary>
    Unrouted,

    /// <summary>
    /// Counts the bag against its receiver's space until the sender ends it. It is refused if the receiver goes away.
    /// </summary>
    Routed,

    /// <summary>Found no receiver, and waits for the sender to give up.</summary>
    Refused,
    Ended,
}

/// <summary>What moves a hand-over on. Each is journalled by every party that it concerns.</summary>
internal enum HandOverStep
{
    /// <summary>The coordinator has asked a receiver for a room.</summary>
    Routed,
    RoomReady,
    Refused,
    CrossingReleased,

    /// <summary>The floor has reported the crossing. The coordinator's entry is the change of owner.</summary>
    Crossed,

    /// <summary>The sender has ended it without a crossing.</summary>
    GivenUp,
}

/// <summary>Every transition of a hand-over.</summary>
internal static class HandOverStages
{
    public static SenderStage After(this SenderStage stage, HandOverStep step) =>
        (stage, step) switch
        {
            (SenderStage.Asked, HandOverStep.RoomReady) => SenderStage.RoomReady,
            (SenderStage.RoomReady, HandOverStep.CrossingReleased) => SenderStage.Crossing,
            (SenderStage.Crossing, HandOverStep.Crossed) => SenderStage.Ended,
            (not SenderStage.Ended, HandOverStep.GivenUp) => SenderStage.Ended,
            _ => throw Impossible(stage, step),
        };

    public static ReceiverStage After(this ReceiverStage stage, HandOverStep step) =>
        (stage, step) switch
        {
            (ReceiverStage.MakingRoom, HandOverStep.RoomReady) => ReceiverStage.RoomReady,
            (ReceiverStage.MakingRoom, HandOverStep.Refused) => ReceiverStage.Refused,
            (ReceiverStage.RoomReady, HandOverStep.Refused) => ReceiverStage.Revoked,
            (ReceiverStage.RoomReady or ReceiverStage.Revoked, HandOverStep.Crossed) => ReceiverStage.Ended,
            (not ReceiverStage.Ended, HandOverStep.GivenUp) => ReceiverStage.Ended,
            _ => throw Impossible(stage, step),
        };

    public static CoordinatorStage After(this CoordinatorStage stage, HandOverStep step) =>
        (stage, step) switch
        {
            (CoordinatorStage.Unrouted, HandOverStep.Routed) => CoordinatorStage.Routed,
            (CoordinatorStage.Unrouted, HandOverStep.Refused) => CoordinatorStage.Refused,
            (CoordinatorStage.Routed, HandOverStep.Refused) => CoordinatorStage.Routed,
            (CoordinatorStage.Routed, HandOverStep.Crossed) => CoordinatorStage.Ended,
            (not CoordinatorStage.Ended, HandOverStep.GivenUp) => CoordinatorStage.Ended,
            _ => throw Impossible(stage, step),
        };

    private static InvalidOperationException Impossible(Enum stage, HandOverStep step) =>
        new($"A hand-over at {stage.GetType().Name}.{stage} cannot take the step {step}.");
}
