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

    /// <summary>When the request opens. The store may bring its bags nearer before then, but unloads none. Null opens it at once.</summary>
    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>For a fetch: its bag leaves although it is held.</summary>
    public bool EvenIfHeld { get; init; }
}

/// <summary>New terms for a request or a sequence. What is null stays as it is.</summary>
public sealed record TermsChange
{
    /// <summary>The id of the only output that the bags may leave by.</summary>
    public string? Output { get; init; }

    /// <summary>Higher goes first.</summary>
    public int? Priority { get; init; }

    /// <summary>When it opens. A past time opens it now, and a later time also stops a request that has opened.</summary>
    public DateTimeOffset? NotBefore { get; init; }
}

/// <summary>Requests whose bags leave in order.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Requests">The ids of its requests, in order. A call that adds to it gives only the new ones.</param>
public sealed record SequenceInfo(string Id, IReadOnlyList<string> Requests)
{
    /// <summary>The ids of its requests, in order. A call that adds to it gives only the new ones.</summary>
    public IReadOnlyList<string> Requests
    {
        get;
        init => field = ValueList.Of(value);
    } = ValueList.Of(Requests);

    /// <summary>Open while any of its requests is. After that it is cancelled if any of them was, and otherwise done.</summary>
    public RequestState State { get; init; }

    /// <summary>A sentence that says what holds up its first open request, if anything does. Only a look-up gives it.</summary>
    public string? Waiting { get; init; }
}

// A warehouse's calls.
public partial interface IShuttleStore
{
    /// <summary>Asks for bags of a flight as <see cref="RequestAsync"/> does, with terms.</summary>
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

    /// <summary>Asks for one bag as <see cref="FetchAsync"/> does, with terms.</summary>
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

    /// <summary>Gives an open request another output, priority or opening time.</summary>
    /// <param name="request">The request's id, such as <c>R7</c>.</param>
    /// <param name="change">At least one new term.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<RequestInfo>> ChangeRequestAsync(
        string request,
        TermsChange change,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Fetches bags in order as <see cref="FetchInSequenceAsync"/> does, with any terms.</summary>
    /// <param name="bags">From 1 to 250 ids.</param>
    /// <param name="terms">Those of each fetch. They must name the sequence.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<SequenceInfo>> FetchInSequenceWithAsync(
        IReadOnlyList<string> bags,
        RequestTerms terms,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Gives every open request of a sequence new terms. If one cannot take them, none does.</summary>
    /// <param name="sequence">Its name.</param>
    /// <param name="change">At least one new term.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<SequenceInfo>> ChangeSequenceAsync(
        string sequence,
        TermsChange change,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Cancels every open request of a sequence at one instant.</summary>
    /// <param name="sequence">Its name.</param>
    /// <param name="key">The idempotency key.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<SequenceInfo>> CancelSequenceAsync(
        string sequence,
        string? key = null,
        CancellationToken cancellation = default
    );

    /// <summary>Looks up a sequence: all the requests with that name that can be looked up, or the latest 5,000.</summary>
    /// <param name="sequence">Its name.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<SequenceInfo>> GetSequenceAsync(string sequence, CancellationToken cancellation = default);

    /// <summary>A page of a sequence's requests, in order.</summary>
    /// <param name="sequence">Its name.</param>
    /// <param name="state">Only those in this state, if given.</param>
    /// <param name="cursor">The <see cref="StorePage{T}.Next"/> of the page before, or null for the first.</param>
    /// <param name="cancellation">Ends the wait.</param>
    Task<StoreResult<StorePage<RequestInfo>>> ListRequestsOfSequenceAsync(
        string sequence,
        RequestState? state = null,
        string? cursor = null,
        CancellationToken cancellation = default
    );
}
