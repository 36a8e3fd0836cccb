using AreaActors.Planning;

namespace AreaActors.Actors;

/// <summary>
/// A running store. Safe to call from any thread. A change that succeeds is in the journal. One that is answered with
/// <see cref="RefusalKind.Unavailable"/>, or whose wait is cancelled, may still take effect: give it an idempotency key, and
/// repeating it with that key gives the first answer, also after a crash.
/// </summary>
public partial interface IShuttleStore
{
    /// <summary>Puts a bag in an input's queue. A bag that has left may come again.</summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="flight">The group that it will be asked for with.</param>
    /// <param name="input">The id of an input in the layout, or <see cref="Planning.Layout.AnyInput"/> to have the answer name one.</param>
    /// <param name="due">When its flight is scheduled to open: a hint for placing it.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<BagInfo>> StoreAsync(
        string bag,
        string flight,
        string input,
        DateTimeOffset? due = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Moves a bag to another flight. Refused for a bag that has left, is being unloaded, or is fetched.</summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="flight">Its new flight.</param>
    /// <param name="due">When that flight is scheduled to open.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<BagInfo>> RebookAsync(
        string bag,
        string flight,
        DateTimeOffset? due = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>
    /// Asks for bags of a flight. The request is owed at most those that have arrived and are not yet owed to anyone.
    /// </summary>
    /// <param name="flight">The flight.</param>
    /// <param name="count">How many, or null for all.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<RequestInfo>> RequestAsync(
        string flight,
        int? count = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Asks for one bag. Refused for a bag that has left, is being unloaded, or is already fetched.</summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<RequestInfo>> FetchAsync(string bag, string? key = null, CancellationToken cancellation = default);

    /// <summary>Cancels what is not yet being unloaded for a request.</summary>
    /// <param name="request">The request's id, such as <c>R7</c>.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<RequestInfo>> CancelAsync(string request, string? key = null, CancellationToken cancellation = default);

    /// <summary>
    /// Closes a cell. Answers once its area has journalled that, and releases nothing more across it. What is under way finishes.
    /// </summary>
    /// <param name="cell">The cell.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<Cell>> BlockAsync(Cell cell, string? key = null, CancellationToken cancellation = default);

    /// <summary>Opens a blocked cell again.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<Cell>> UnblockAsync(Cell cell, string? key = null, CancellationToken cancellation = default);

    /// <summary>Looks up a bag that is in the store, or left it within <see cref="ShuttleStoreOptions.Retention"/>.</summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<BagInfo>> GetBagAsync(string bag, CancellationToken cancellation = default);

    /// <summary>Looks up a request that is open, or ended within <see cref="ShuttleStoreOptions.Retention"/>.</summary>
    /// <param name="request">The request's id, such as <c>R7</c>.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<RequestInfo>> GetRequestAsync(string request, CancellationToken cancellation = default);

    /// <summary>The store's totals, and where its areas run.</summary>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<StoreStatus>> GetStatusAsync(CancellationToken cancellation = default);

    /// <summary>
    /// Past events and then new ones, in order, with no gap or repeat. It waits while the database is away, and ends when the
    /// store stops. It is read from the journal, so a slow reader never slows the store.
    /// </summary>
    /// <param name="after">
    /// The number of the last event already seen: 0 for all, or <see cref="StoreStatus.LastEvent"/> for new ones only.
    /// </param>
    /// <param name="cancellation">Ends the stream.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// From the first read, if the store has not reached <paramref name="after"/>, as happens when it is restored from a backup.
    /// </exception>
    IAsyncEnumerable<StoreEvent> ReadEventsAsync(long after = 0, CancellationToken cancellation = default);
}
