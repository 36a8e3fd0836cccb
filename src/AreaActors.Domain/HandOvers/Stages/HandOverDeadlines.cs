using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Planning.Moves;

namespace AreaActors.Domain.HandOvers.Stages;

/// <summary>How long the waits of a hand-over last, in the floor's time.</summary>
internal static class HandOverDeadlines
{
    /// <summary>How long a loaded bag waits on its input for a cheaper place next door.</summary>
    public static long WaitOnInputMs(Layout layout) => new Pace(layout).LoadAndMovesMs(3);

    /// <summary>How long a sender keeps a room for a bag that is still queued: for six loads, and half a minute at least.</summary>
    public static long KeepRoomMs(Layout layout) => (long)Math.Max(30_000, 6_000 * new Pace(layout).InputSeconds);

    /// <summary>How long bags stay lined up at a border with no answer to their call for a room.</summary>
    public const int AwaitRoomMs = 30_000;

    /// <summary>How long a rescued bag with no place stays on a lane, for its share to follow it.</summary>
    public const int AwaitShareMs = 10_000;

    /// <summary>
    /// How long a receiver lends a room before it counts the cell as blocked: as long as the sender may keep it, and then as
    /// long as the crossing takes to fall overdue. Null where nothing is ever lost.
    /// </summary>
    public static long? LendRoomMs(Layout layout, MachineSettings settings) =>
        KeepRoomMs(layout) + (settings.ResendMs * settings.ResendsUntilOverdue);
}
