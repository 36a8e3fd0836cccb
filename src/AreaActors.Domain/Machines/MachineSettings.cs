using AreaActors.Planning;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Machines;

/// <summary>
/// What a host chooses. Only <see cref="Relayouts"/> is needed to replay a journal, so the rest may change between runs.
/// </summary>
internal sealed record MachineSettings
{
    /// <summary>The stored format that this version writes. It reads this one and every earlier one.</summary>
    public const int Format = 3;

    /// <summary>In characters, for bags, flights and idempotency keys.</summary>
    public const int MaxIdLength = 128;

    /// <summary>The most items in one packet or answer, which keeps the longest within a network frame.</summary>
    public const int PageSize = 100;

    public const int MostCellsInOneCall = 10_000;

    /// <summary>A longer sequence takes several calls with one name.</summary>
    public const int MostBagsInOneCall = 250;

    /// <summary>The most requests that one call on a whole sequence changes or lists.</summary>
    public const int MostRequestsInOneCall = 5_000;

    /// <summary>How far ahead a request may open. A later time is taken for a mistake, such as seconds since 1970.</summary>
    public const int MostDaysAhead = 366;

    /// <summary>How many layouts the store had before this one. The host reads this from the database.</summary>
    public int Relayouts { get; init; }

    /// <summary>
    /// A controller's lease lasts for so many resends. In a live store, a resend takes a second of the wall's clock.
    /// </summary>
    public const int LeaseResends = 5;

    public StrategyChoice Strategy { get; init; } = StrategyKind.Lean;

    /// <summary>Floor time before an unanswered note or order is sent again. Null where nothing is ever lost.</summary>
    public long? ResendMs { get; init; }

    /// <summary>How often an order is sent again before the plan goes round it.</summary>
    public int ResendsUntilOverdue { get; init; } = 30;

    /// <summary>How often a note is sent again before the other end counts as away. It is longer than a failover takes.</summary>
    public int ResendsUntilAway { get; init; } = 10;

    /// <summary>How often late orders are sent again, with no sign of life from the floor, before an alarm says so.</summary>
    public int ResendsUntilSilent { get; init; } = 15;

    /// <summary>How long a queue may stand, or a request get no bag, before an alarm says so. Null for no such alarm.</summary>
    public long? LongestWaitMs { get; init; }

    /// <summary>
    /// How long past due a bag may be that no request is owed, before an alarm says so. Null for no such alarm.
    /// </summary>
    public long? ForgottenAfterMs { get; init; }

    /// <summary>Floor time for which finished bags, requests and keys stay in the live state.</summary>
    public long RetentionMs { get; init; } = 24 * 3_600_000;

    /// <summary>The most bags that may wait at one input.</summary>
    public int MaxQueueLength { get; init; } = int.MaxValue;

    /// <summary>
    /// How long the other end of a link may be silent before it counts as away. Like the other deadlines here, it is null where
    /// nothing is ever lost.
    /// </summary>
    public long? AwayMs => ResendMs * ResendsUntilAway;

    /// <summary>
    /// How long an area that has locked a flight waits to hear of a released unload, before it reports the unload as in doubt.
    /// </summary>
    public long? DoubtMs(Layout layout) => ResendMs + (long)(layout.UnloadSeconds * 1000);

    /// <summary>How long a call waits for areas to confirm, before it goes ahead without them or is refused.</summary>
    public long? ConfirmMs(Layout layout) => DoubtMs(layout) + AwayMs;

    /// <summary>How long after its last check-in a controller keeps the floor from any other.</summary>
    public long? LeaseMs => LeaseResends * ResendMs;

    /// <summary>How long a relocation waits for its bag to come to rest. By then a lost order is overdue.</summary>
    public long? RelocationMs => 60 * ResendMs;
}
