using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Actors.Hosting;

/// <summary>
/// What the server needs of a store beyond <see cref="IShuttleStore"/>. Areas are given by their index in the layout.
/// </summary>
internal interface IStoreNode
{
    Layout Layout { get; }

    /// <summary>The floor's clock. It and the two conversions may be used once the host has started.</summary>
    long NowMs { get; }

    /// <summary>
    /// Why this node stopped its host, if it did: the cluster has evicted it, or some of its background work has ended. The
    /// process must then exit non-zero.
    /// </summary>
    string? Failure { get; }

    long ToFloorMs(DateTimeOffset wallTime);

    /// <summary>The inverse of <see cref="ToFloorMs"/>, exact to the floor's millisecond.</summary>
    DateTimeOffset ToWallTime(long floorMs);

    /// <summary>One page of an answer, from whichever node runs the area. It shows only what is journalled.</summary>
    Task<StoreResult<Reply>> AskAreaAsync(int area, Query query, CancellationToken cancellation = default);

    Task<StoreResult<Reply>> AskCoordinatorAsync(Query query, CancellationToken cancellation = default);

    /// <summary>
    /// Gives an area any number of reports. Null once all are journalled; otherwise it is safe to send them again.
    /// </summary>
    Task<Refusal?> ReportAsync(int area, IReadOnlyList<FloorReport> reports, CancellationToken cancellation = default);

    /// <summary>
    /// Completes when an area that runs on this node next releases orders. Take the task before asking for the open orders,
    /// and wait on it with a short time-out, since areas on other nodes do not complete it.
    /// </summary>
    Task NextReleaseAsync();

    /// <summary>Whether the journal is known to have reached an event. False while the database is away.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It has not.</exception>
    Task<bool> HasReachedEventAsync(long number, CancellationToken cancellation);

    Task<IReadOnlyList<AreaOwner>> GetOwnersAsync(CancellationToken cancellation = default);

    /// <summary>Tries the database, the coordinator and every area, within about two seconds.</summary>
    Task<StoreHealth> CheckHealthAsync(CancellationToken cancellation = default);
}

/// <summary>Which parts of the store answer.</summary>
/// <param name="JournalProblem">Why the journal cannot be used, or null.</param>
/// <param name="CoordinatorAnswers">Whether the coordinator has recovered and answers.</param>
/// <param name="SilentAreas">The ids of the areas that do not answer.</param>
internal sealed record StoreHealth(string? JournalProblem, bool CoordinatorAnswers, IReadOnlyList<string> SilentAreas)
{
    public bool IsReady => JournalProblem is null && CoordinatorAnswers && SilentAreas.Count == 0;
}
