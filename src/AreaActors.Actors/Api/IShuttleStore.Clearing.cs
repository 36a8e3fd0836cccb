using AreaActors.Planning;

namespace AreaActors.Actors;

// Emptying a part of the floor while the store runs.
public partial interface IShuttleStore
{
    /// <summary>
    /// Makes up to 10,000 cells lanes until they are refilled: the store moves their bags away, next door if need be, and stores
    /// none there. Shuttles still drive over them. <see cref="StoreEventKind.ClearedCellsEmpty"/> says when an area is done.
    /// </summary>
    /// <param name="cells">The cells. If one is off the grid, none is cleared. Obstacles are passed over.</param>
    /// <param name="reason">Why, for the list of cleared cells.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<IReadOnlyList<Cell>>> ClearCellsAsync(
        IReadOnlyList<Cell> cells,
        string? reason = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Lets the store use up to 10,000 cleared cells for storage again.</summary>
    /// <param name="cells">The cells.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<IReadOnlyList<Cell>>> RefillCellsAsync(
        IReadOnlyList<Cell> cells,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Clears every storage cell of an area or a deck until <see cref="RefillAsync"/>. Answers with its id.</summary>
    /// <param name="area">The id of an area or a deck.</param>
    /// <param name="reason">Why, for the list of cleared cells.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<string>> ClearAsync(
        string area,
        string? reason = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>A page of the cleared cells, column by column. Each is empty, or says what keeps it from that.</summary>
    /// <param name="cursor">The <see cref="StorePage{T}.Next"/> of the page before, or null for the first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<StorePage<ClearedCellInfo>>> ListClearedCellsAsync(
        string? cursor = null,
        CancellationToken cancellation = default
    );
}

/// <summary>A cell on which the store keeps no bag.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Since">When it was cleared, by the wall's clock.</param>
/// <param name="Empty">Whether no bag stands on it, and its area does not need it. A shuttle may still drive over it.</param>
public sealed record ClearedCellInfo(Cell Cell, DateTimeOffset Since, bool Empty)
{
    /// <summary>The caller, if it was named.</summary>
    public string? By { get; init; }

    /// <summary>Why, if that was given.</summary>
    public string? Reason { get; init; }

    /// <summary>The bag that stands on it, if any.</summary>
    public string? Bag { get; init; }

    /// <summary>What keeps it from being empty, as a sentence.</summary>
    public string? Waiting { get; init; }
}
