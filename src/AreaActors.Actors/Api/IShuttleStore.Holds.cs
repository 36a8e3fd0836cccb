namespace AreaActors.Actors;

/// <summary>Which bags to list. A bag must meet every condition that is set.</summary>
public sealed record BagFilter
{
    /// <summary>Only this flight's.</summary>
    public string? Flight { get; init; }

    /// <summary>Only those in this state.</summary>
    public BagState? State { get; init; }

    /// <summary>Only the held ones if true, and only the others if false.</summary>
    public bool? Held { get; init; }

    /// <summary>Only those that have a due time before this one.</summary>
    public DateTimeOffset? DueBefore { get; init; }

    /// <summary>Only those that were announced or adopted before this time.</summary>
    public DateTimeOffset? ArrivedBefore { get; init; }
}

// Keeping a bag back, and finding the ones that stay behind.
public partial interface IShuttleStore
{
    /// <summary>
    /// Keeps a bag from leaving, except for a fetch with <see cref="RequestTerms.EvenIfHeld"/>. A request takes another bag of
    /// the flight if there is one, and otherwise waits. Refused for a bag that has left or is being unloaded.
    /// </summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="reason">Why, for the journal and for whoever looks the bag up.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<BagInfo>> HoldAsync(
        string bag,
        string? reason = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Ends a bag's hold. Refused for a bag that has left or is being unloaded.</summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<BagInfo>> ReleaseAsync(string bag, string? key = null, CancellationToken cancellation = default);

    /// <summary>A page of bags as <see cref="ListBagsAsync"/> gives it, with more to choose them by.</summary>
    /// <param name="filter">Which bags.</param>
    /// <param name="cursor">The <see cref="StorePage{T}.Next"/> of the page before, or null for the first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<StorePage<BagInfo>>> ListBagsWhereAsync(
        BagFilter filter,
        string? cursor = null,
        CancellationToken cancellation = default
    );
}
