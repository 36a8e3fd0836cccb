using AreaActors.Actors.Api;
using AreaActors.Planning;

namespace AreaActors.Actors;

/// <summary>Up to 100 items of a list.</summary>
/// <typeparam name="T">What is listed.</typeparam>
/// <param name="Items">The items.</param>
/// <param name="Next">The cursor for the following page, or null after the last.</param>
/// <param name="LastEvent">
/// The number of the last event that this page includes. To keep a copy up to date, read all the pages, and then the events
/// after the first page's number.
/// </param>
public sealed record StorePage<T>(IReadOnlyList<T> Items, string? Next, long LastEvent)
{
    /// <summary>The items.</summary>
    public IReadOnlyList<T> Items
    {
        get;
        init => field = ValueList.Of(value);
    } = ValueList.Of(Items);
}

/// <summary>A cell that is closed.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Since">When it was closed, by the wall's clock.</param>
public sealed record BlockedCellInfo(Cell Cell, DateTimeOffset Since)
{
    /// <summary>The caller, if it was named, or <c>store</c> for a cell that an alarm closed.</summary>
    public string? By { get; init; }

    /// <summary>Why, if that was given.</summary>
    public string? Reason { get; init; }
}

/// <summary>What an alarm is about. Later versions may add kinds.</summary>
public enum AlarmKind
{
    /// <summary>A shuttle, a load or an unload stalled. It ends when the cell is unblocked, or the bag relocated or removed.</summary>
    ShuttleStalled,

    /// <summary>The floor reported something that cannot be true. It ends as a stall does.</summary>
    FloorContradicted,

    /// <summary>An area's planner throws. It ends after a minute without a failure.</summary>
    AreaFailing,

    /// <summary>An order is not reported over in time. It ends with the order.</summary>
    OrderOverdue,

    /// <summary>An area has late orders, and no sign of life from the floor. It ends with the next sign.</summary>
    ControllerSilent,

    /// <summary>An area with work does not answer. It ends when the area is back.</summary>
    AreaAway,

    /// <summary>A queue has not moved, or a request has got no bag, for too long. It ends when that changes.</summary>
    WaitingTooLong,

    /// <summary>The floor's controller tells of trouble, such as a vehicle that is offline. It ends when the controller says so.</summary>
    ControllerAlarm,

    /// <summary>The journal has lost entries, so the store hands out no orders. It ends when every area is resumed.</summary>
    JournalWentBack,

    /// <summary>A flight has bags that are long past due and owed to nobody. It ends when it has none.</summary>
    BagsForgotten,
}

/// <summary>Something that needs a person.</summary>
/// <param name="Id">The number of the event that raised it.</param>
/// <param name="Kind">What it is about.</param>
/// <param name="Text">What is wrong and what to do, in words.</param>
/// <param name="Since">When it was raised, by the wall's clock.</param>
public sealed record AlarmInfo(long Id, AlarmKind Kind, string Text, DateTimeOffset Since)
{
    /// <summary>The area concerned, if any.</summary>
    public string? Area { get; init; }

    /// <summary>The bag concerned, if any.</summary>
    public string? Bag { get; init; }

    /// <summary>The flight concerned, if any.</summary>
    public string? Flight { get; init; }

    /// <summary>The cell concerned, if any.</summary>
    public Cell? Cell { get; init; }

    /// <summary>The request concerned, if any.</summary>
    public string? Request { get; init; }
}
