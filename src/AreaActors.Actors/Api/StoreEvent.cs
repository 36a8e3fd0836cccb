using AreaActors.Planning;

namespace AreaActors.Actors;

/// <summary>What an event tells of. Later versions may add kinds: skip those that you do not know.</summary>
public enum StoreEventKind
{
    /// <summary>A bag joined an input's queue.</summary>
    BagQueued,

    /// <summary>A bag was loaded onto the grid.</summary>
    BagStored,

    /// <summary>A bag left by an output.</summary>
    BagDelivered,

    /// <summary>A bag now belongs to another flight.</summary>
    BagRebooked,

    /// <summary>A request or a fetch was accepted.</summary>
    RequestOpened,

    /// <summary>A request has all that it was owed.</summary>
    RequestDone,

    /// <summary>A request was cancelled.</summary>
    RequestCancelled,

    /// <summary>A cell was closed.</summary>
    CellBlocked,

    /// <summary>A cell was opened again.</summary>
    CellUnblocked,

    /// <summary>A shuttle broke down. Its cell is blocked until someone unblocks it.</summary>
    ShuttleStalled,

    /// <summary>The floor reported something that the plan rules out, and that part of the floor is stopped.</summary>
    FloorContradicted,

    /// <summary>
    /// An area's planner threw an exception. The area keeps trying, and other areas do what they can of its work.
    /// </summary>
    PlannerFailed,

    /// <summary>A person took a bag away.</summary>
    BagRemoved,

    /// <summary>A person put a bag's shuttle on another cell.</summary>
    BagRelocated,

    /// <summary>A bag that the store did not know was found on a cell.</summary>
    BagAdopted,

    /// <summary>An area was paused, or all of them if the event names none.</summary>
    Paused,

    /// <summary>The pause of an area was ended, or of all of them if the event names none.</summary>
    Resumed,

    /// <summary>Something needs a person.</summary>
    AlarmRaised,

    /// <summary>The cause of an alarm has gone.</summary>
    AlarmCleared,

    /// <summary>A request was given another output.</summary>
    RequestRedirected,

    /// <summary>A deck is now left out when the store chooses an input.</summary>
    DeckDraining,

    /// <summary>A deck is no longer left out.</summary>
    DeckRefilling,

    /// <summary>The store was given another layout while it was stopped. Read the layout again.</summary>
    LayoutChanged,

    /// <summary>A bag may not leave until it is released. The event's text is the reason.</summary>
    BagHeld = 40,

    /// <summary>A bag is no longer held.</summary>
    BagReleased,

    /// <summary>A cell is to be emptied, and no bag is stored there any more.</summary>
    CellCleared = 50,

    /// <summary>Bags may be stored on a cleared cell again.</summary>
    CellRefilled,

    /// <summary>All the cleared cells of an area are now empty.</summary>
    ClearedCellsEmpty,

    /// <summary>
    /// The events that were asked for have been pruned, up to and including this one's number. The stream goes on from there.
    /// </summary>
    HistoryPruned = 100,
}

/// <summary>An entry in the store's stream.</summary>
/// <param name="Number">Counts from 1, with no gaps. Keep the last one seen to resume from.</param>
/// <param name="Kind">What happened.</param>
/// <param name="TimeMs">When, on the floor's clock, which starts at 0 when the store is made.</param>
public sealed record StoreEvent(long Number, StoreEventKind Kind, long TimeMs)
{
    /// <summary>When the store journalled it, by the wall's clock. It never changes, whatever becomes of the floor's clock.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>The bag concerned, if any.</summary>
    public string? Bag { get; init; }

    /// <summary>The flight concerned, if any.</summary>
    public string? Flight { get; init; }

    /// <summary>The request concerned, if any.</summary>
    public string? Request { get; init; }

    /// <summary>The cell concerned, if any.</summary>
    public Cell? Cell { get; init; }

    /// <summary>More about it, in words.</summary>
    public string? Text { get; init; }

    /// <summary>The area or deck concerned, for a pause, a resume, a drain, a refill, emptied cells or an alarm.</summary>
    public string? Area { get; init; }

    /// <summary>Who made the correction, hold, block or pause, if the caller was named.</summary>
    public string? By { get; init; }

    /// <summary>The <see cref="AlarmInfo.Id"/> of the alarm that was raised or cleared.</summary>
    public long? Alarm { get; init; }

    /// <summary>That alarm's kind.</summary>
    public AlarmKind? AlarmKind { get; init; }

    /// <summary>The input at which a bag was queued or loaded.</summary>
    public string? Input { get; init; }

    /// <summary>The output by which a bag left, or the one that a request names.</summary>
    public string? Output { get; init; }

    /// <summary>The sequence of the request concerned, if it has one.</summary>
    public string? Sequence { get; init; }

    /// <summary>All the bags that the request is now owed, the delivered ones included.</summary>
    public int? Owed { get; init; }
}
