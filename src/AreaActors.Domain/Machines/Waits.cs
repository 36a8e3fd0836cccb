using AreaActors.Planning;
using AreaActors.Planning.Moves;

namespace AreaActors.Domain.Machines;

/// <summary>
/// How long the planner's waits last, in the floor's time. All follow from the layout's speeds and port times. With the paper's
/// hardware a move takes 2 s, and a busy port serves a bag every 5 s.
/// </summary>
internal sealed class Waits(Layout layout, MachineSettings settings)
{
    private readonly Pace pace = new(layout);

    /// <summary>
    /// How long work may be passed over before it goes first, and how long stuck work waits before it is looked at again.
    /// </summary>
    public long PatienceMs => BagsMs(20);

    /// <summary>How long a sequence whose next bag is not on its way keeps its output from the sequences behind it.</summary>
    public long StuckSequenceMs => BagsMs(12);

    /// <summary>How long before a request opens its area stops preparing, so that the lanes are free by then.</summary>
    public long QuietBeforeOpeningMs => BagsMs(5);

    /// <summary>How long a loaded bag waits on its input for a cheaper place next door.</summary>
    public long OnInputMs => pace.LoadAndMovesMs(3);

    /// <summary>How long a sender keeps a room for a bag that is still queued.</summary>
    public long KeepRoomMs => (long)(6_000 * pace.InputSeconds);

    /// <summary>
    /// How long a receiver lends a room before it counts the cell as blocked: as long as the sender may keep it, and then as
    /// long as the crossing takes to fall overdue. Null where nothing is ever lost.
    /// </summary>
    public long? LendRoomMs => KeepRoomMs + (settings.ResendMs * settings.ResendsUntilOverdue);

    /// <summary>How long a deck's areas are left to their own work between two joint plans.</summary>
    public long BetweenJointPlansMs => BagsMs(1);

    /// <summary>How often the coordinator tells the areas that a joint plan still runs.</summary>
    public long KeepStillMs => BagsMs(3);

    /// <summary>How long an area stands still for a joint plan with no word from the coordinator.</summary>
    public long StillWithoutWordMs => (2 * KeepStillMs) + (settings.AwayMs ?? 0);

    /// <summary>The wait before an overflow is tried again: one move after its first failure, doubling up to eight.</summary>
    public long RetryMs(int failures) => (long)(1000 * pace.MoveSeconds) << Math.Min(failures - 1, 3);

    /// <summary>The time in which the slower kind of port serves so many bags.</summary>
    private long BagsMs(int bags) => (long)(1000 * bags * Math.Max(pace.InputSeconds, pace.OutputSeconds));
}
