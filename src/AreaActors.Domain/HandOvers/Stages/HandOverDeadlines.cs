namespace AreaActors.Domain.HandOvers.Stages;

/// <summary>How long the waits of a hand-over last, in the floor's time.</summary>
internal static class HandOverDeadlines
{
    /// <summary>How long a loaded bag waits on its input for a cheaper place next door.</summary>
    public const int WaitOnInputMs = 9_000;

    /// <summary>How long a sender keeps a room for a bag that is still queued.</summary>
    public const int KeepRoomMs = 30_000;
}
