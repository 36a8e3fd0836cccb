using AreaActors.Planning;

namespace AreaActors.Actors;

// An operator's calls.
public partial interface IShuttleStore
{
    /// <summary>The same store, but the journal, events and blocked cells say that its changes were made by this caller.</summary>
    /// <param name="caller">A person, a system or the name of a key.</param>
    IShuttleStore OnBehalfOf(string caller);

    /// <summary>
    /// Says that a person takes a bag away, from its queue or with its shuttle from the grid. Its request gets a stand-in, or is
    /// owed one fewer. Refused for a bag that has left or is being unloaded.
    /// </summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<BagInfo>> RemoveAsync(string bag, string? key = null, CancellationToken cancellation = default);

    /// <summary>
    /// Says that a person has put a bag's shuttle on a cell. Answers once the bag is at rest, or its order is overdue. Refused
    /// for a cell that holds another shuttle or is on the way of another's released order.
    /// </summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="cell">Where it stands now, in any area.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<BagInfo>> RelocateAsync(
        string bag,
        Cell cell,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Says that a bag which the store did not know stands on a cell. Refused for the same cells as a relocation.</summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="flight">The group that it will be asked for with.</param>
    /// <param name="cell">Where it stands.</param>
    /// <param name="due">When its flight is scheduled to open.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<BagInfo>> AdoptAsync(
        string bag,
        string flight,
        Cell cell,
        DateTimeOffset? due = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// Stops the release of moves, loads and unloads. What is released finishes, so this is no safety stop. Answers with the
    /// ids of the areas concerned, once each has journalled it.
    /// </summary>
    /// <param name="area">The id of an area or a deck, or null for every area.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<IReadOnlyList<string>>> PauseAsync(
        string? area = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Ends a pause, and answers as <see cref="PauseAsync"/> does.</summary>
    /// <param name="area">The id of an area or a deck, or null for every area, however it was paused.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<IReadOnlyList<string>>> ResumeAsync(
        string? area = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// Leaves a deck out when the store chooses an input, so that it empties as its bags are asked for. Bags for its own inputs
    /// are still taken. Refused for the last deck that is not draining. Answers with the deck's id.
    /// </summary>
    /// <param name="deck">The deck's id.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<string>> DrainAsync(string deck, string? key = null, CancellationToken cancellation = default);

    /// <summary>Refills every cleared cell of a deck or an area, ends a deck's draining, and answers with the id.</summary>
    /// <param name="deck">The id of a deck or an area.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<string>> RefillAsync(string deck, string? key = null, CancellationToken cancellation = default);

    /// <summary>Closes up to 10,000 cells in one call. If one is off the grid, none is closed.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="reason">Why, for the list of blocked cells.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<IReadOnlyList<Cell>>> BlockManyAsync(
        IReadOnlyList<Cell> cells,
        string? reason = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Opens up to 10,000 cells again in one call.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<IReadOnlyList<Cell>>> UnblockManyAsync(
        IReadOnlyList<Cell> cells,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of the bags that can be looked up, by id.</summary>
    /// <param name="flight">Only this flight's, if given.</param>
    /// <param name="state">Only those in this state, if given.</param>
    /// <param name="cursor">The <see cref="StorePage{T}.Next"/> of the page before, or null for the first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<StorePage<BagInfo>>> ListBagsAsync(
        string? flight = null,
        BagState? state = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of the requests that can be looked up, oldest first.</summary>
    /// <param name="state">Only those in this state, if given.</param>
    /// <param name="cursor">The <see cref="StorePage{T}.Next"/> of the page before, or null for the first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<StorePage<RequestInfo>>> ListRequestsAsync(
        RequestState? state = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of the blocked cells, column by column.</summary>
    /// <param name="cursor">The <see cref="StorePage{T}.Next"/> of the page before, or null for the first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<StorePage<BlockedCellInfo>>> ListBlockedCellsAsync(
        string? cursor = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of the alarms whose cause has not gone, oldest first.</summary>
    /// <param name="cursor">The <see cref="StorePage{T}.Next"/> of the page before, or null for the first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<StorePage<AlarmInfo>>> ListAlarmsAsync(string? cursor = null, CancellationToken cancellation = default);
}
