using AreaActors.Actors.Api;

namespace AreaActors.Actors;

/// <summary>Where and when a request's bags are to leave.</summary>
public sealed record RequestTerms
{
    /// <summary>The id of the only output that they may leave by, or null for any.</summary>
    public string? Output { get; init; }

    /// <summary>Higher goes first. At equal priority, a fetch goes ahead of a flight's request.</summary>
    public int Priority { get; init; }

    /// <summary>A name. They leave after all bags of the earlier requests with that name, as far as those are still owed.</summary>
    public string? Sequence { get; init; }
}

/// <summary>A sequence that was accepted.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Requests">The id of each bag's fetch, in order.</param>
public sealed record SequenceInfo(string Id, IReadOnlyList<string> Requests)
{
    /// <summary>The id of each bag's fetch, in order.</summary>
    public IReadOnlyList<string> Requests
    {
        get;
        init => field = ValueList.Of(value);
    } = ValueList.Of(Requests);
}

// A warehouse's calls.
public partial interface IShuttleStore
{
    /// <summary>Asks for bags of a flight as <see cref="RequestAsync"/> does, with an output, a priority or a sequence.</summary>
    /// <param name="flight">The flight.</param>
    /// <param name="terms">Where and when they are to leave.</param>
    /// <param name="count">How many, or null for all.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<RequestInfo>> RequestWithAsync(
        string flight,
        RequestTerms terms,
        int? count = null,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Asks for one bag as <see cref="FetchAsync"/> does, with an output, a priority or a sequence.</summary>
    /// <param name="bag">The bag's id.</param>
    /// <param name="terms">Where and when it is to leave.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<RequestInfo>> FetchWithAsync(
        string bag,
        RequestTerms terms,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Fetches bags so that they leave in the given order. If one cannot be fetched, none is.</summary>
    /// <param name="sequence">Its name. A further call with that name adds to its end.</param>
    /// <param name="bags">From 1 to 250 ids.</param>
    /// <param name="output">The id of the only output that they may leave by, or null for any.</param>
    /// <param name="priority">Higher goes first.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<SequenceInfo>> FetchInSequenceAsync(
        string sequence,
        IReadOnlyList<string> bags,
        string? output = null,
        int priority = 0,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Gives an open request another output, for the bags that are not yet being unloaded.</summary>
    /// <param name="request">The request's id, such as <c>R7</c>.</param>
    /// <param name="output">The output's id.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<RequestInfo>> RedirectAsync(
        string request,
        string output,
        string? key = null,
        CancellationToken cancellation = default
    );
}
