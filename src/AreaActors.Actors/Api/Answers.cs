using AreaActors.Actors.Api;
using AreaActors.Planning;

namespace AreaActors.Actors;

/// <summary>Where a bag is in its stay.</summary>
public enum BagState
{
    /// <summary>Waiting at an input.</summary>
    Queued,

    /// <summary>On the grid.</summary>
    Stored,

    /// <summary>It has left by an output.</summary>
    Delivered,

    /// <summary>A person has taken it away.</summary>
    Removed,
}

/// <summary>A bag.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Flight">The flight that it now belongs to.</param>
/// <param name="State">Where it is in its stay.</param>
/// <param name="Cell">Where it stands, or last stood. Look-ups, lists and corrections give it for a stored bag.</param>
public sealed record BagInfo(string Id, string Flight, BagState State, Cell? Cell)
{
    /// <summary>The input that it came to. An adopted bag has none.</summary>
    public string? Input { get; init; }

    /// <summary>The output by which it left.</summary>
    public string? Output { get; init; }

    /// <summary>The request that it left for, or the fetch that it is owed to.</summary>
    public string? Request { get; init; }

    /// <summary>A sentence that says what holds it up, if anything does. Only look-ups and lists give it.</summary>
    public string? Waiting { get; init; }

    /// <summary>Whether the floor has an order for it that is not reported over. Only look-ups and lists give it.</summary>
    public bool HasOpenOrder { get; init; }

    /// <summary>
    /// The vehicle that carries it or is to pick it, if the floor's controller has named one. Only look-ups and lists give it.
    /// </summary>
    public string? Vehicle { get; init; }

    /// <summary>Whether a hold keeps it from leaving.</summary>
    public bool Held { get; init; }

    /// <summary>Who holds it, if that caller was named.</summary>
    public string? HeldBy { get; init; }

    /// <summary>Why it is held, if that was given.</summary>
    public string? HoldReason { get; init; }

    /// <summary>When it was held, by the wall's clock. Only look-ups and lists give it.</summary>
    public DateTimeOffset? HeldAt { get; init; }

    /// <summary>When its flight is scheduled to open, if that was given. Only look-ups and lists give it.</summary>
    public DateTimeOffset? Due { get; init; }

    /// <summary>When it was announced or adopted, by the wall's clock. Only look-ups and lists give it.</summary>
    public DateTimeOffset? ArrivedAt { get; init; }

    /// <summary>When it left by an output or was lifted off, by the wall's clock. Only look-ups and lists give it.</summary>
    public DateTimeOffset? LeftAt { get; init; }
}

/// <summary>Whether a request is still being served.</summary>
public enum RequestState
{
    /// <summary>It is owed more bags.</summary>
    Open,

    /// <summary>All that it was owed has been delivered.</summary>
    Done,

    /// <summary>It was cancelled.</summary>
    Cancelled,
}

/// <summary>A request for a flight's bags, or a fetch of one.</summary>
/// <param name="Id">Its id, such as <c>R7</c>.</param>
/// <param name="State">Whether it is still being served.</param>
/// <param name="Owed">All the bags that it is owed, the delivered ones included.</param>
/// <param name="Delivered">The ids of the bags that have left for it, in order.</param>
public sealed record RequestInfo(string Id, RequestState State, int Owed, IReadOnlyList<string> Delivered)
{
    /// <summary>The ids of the bags that have left for it, in order.</summary>
    public IReadOnlyList<string> Delivered
    {
        get;
        init => field = ValueList.Of(value);
    } = ValueList.Of(Delivered);

    /// <summary>The flight that it asks for, or that of its fetched bag.</summary>
    public string? Flight { get; init; }

    /// <summary>The bag, if it is a fetch.</summary>
    public string? Bag { get; init; }

    /// <summary>Where and when its bags are to leave.</summary>
    public RequestTerms Terms { get; init; } = new();

    /// <summary>When it was accepted, by the wall's clock. Only look-ups and lists give it.</summary>
    public DateTimeOffset? MadeAt { get; init; }

    /// <summary>When it opens or opened, by the wall's clock, unless that was at once. Only look-ups and lists give it.</summary>
    public DateTimeOffset? OpensAt { get; init; }

    /// <summary>
    /// How many bags it asked for. For a whole flight, that is what it was owed at first. It is null for some requests that a
    /// version before 0.3.0 took.
    /// </summary>
    public int? Asked { get; init; }

    /// <summary>When its last bag left, or it came to be owed no more. Only look-ups and lists give it.</summary>
    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>A sentence that says what holds it up, if anything does. Only look-ups and lists give it.</summary>
    public string? Waiting { get; init; }
}

/// <summary>The store's totals.</summary>
/// <param name="Queued">Bags that wait at inputs.</param>
/// <param name="Stored">Bags on the grid.</param>
/// <param name="Delivered">Bags that have left since the store was made.</param>
/// <param name="OpenRequests">Requests that are owed more bags.</param>
/// <param name="LastEvent">The number of the last event that these totals include.</param>
/// <param name="Areas">The areas, from left to right.</param>
public sealed record StoreStatus(
    int Queued,
    int Stored,
    long Delivered,
    int OpenRequests,
    long LastEvent,
    IReadOnlyList<AreaOwner> Areas
)
{
    /// <summary>The areas, from left to right.</summary>
    public IReadOnlyList<AreaOwner> Areas
    {
        get;
        init => field = ValueList.Of(value);
    } = ValueList.Of(Areas);

    /// <summary>The decks, from left to right. Empty if the layout names none.</summary>
    public IReadOnlyList<DeckStatus> Decks
    {
        get;
        init => field = ValueList.Of(value);
    } = ValueList.Of<DeckStatus>([]);
}

/// <summary>One deck's totals.</summary>
/// <param name="Id">The deck's id.</param>
/// <param name="Queued">Bags that wait at its inputs.</param>
/// <param name="Stored">Bags on its grid.</param>
/// <param name="Paused">Whether all its areas are paused.</param>
/// <param name="Draining">Whether it is left out when the store chooses an input.</param>
public sealed record DeckStatus(string Id, int Queued, int Stored, bool Paused, bool Draining);

/// <summary>Where an area runs.</summary>
/// <param name="Id">The area's id.</param>
/// <param name="Node">
/// Its owner's cluster address as <c>HOST:PORT</c>, <c>local</c> without a cluster, or null while it has no owner.
/// </param>
public sealed record AreaOwner(string Id, string? Node)
{
    /// <summary>Whether the area is paused.</summary>
    public bool Paused { get; init; }
}
