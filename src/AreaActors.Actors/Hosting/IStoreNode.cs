using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Hosting;

/// <summary>
/// The way to a store's machines, for <see cref="ShuttleStore"/> and the server. A live node is one, and so is a test's.
/// </summary>
internal interface IStoreNode : IAreaAccess
{
    /// <summary>Whether it has a clock and takes calls.</summary>
    bool IsRunning { get; }

    /// <summary>Measures time-outs.</summary>
    TimeProvider Time { get; }

    /// <summary>
    /// Why this node stopped its host, if it did: the cluster has evicted it, or some of its background work has ended. The
    /// process must then exit non-zero.
    /// </summary>
    string? Failure { get; }

    long ToFloorMs(DateTimeOffset wallTime);

    /// <summary>The inverse of <see cref="ToFloorMs"/>, exact to the floor's millisecond.</summary>
    DateTimeOffset ToWallTime(long floorMs);

    Task<StoreResult<Reply>> CallAsync(Call call, CancellationToken cancellation);

    IAsyncEnumerable<StoreEvent> ReadEventsAsync(long after, CancellationToken cancellation);

    Task<StoreResult<Reply>> AskCoordinatorAsync(Query query, CancellationToken cancellation = default);

    /// <summary>Takes or renews a controller's lease. A conflict means that another has it.</summary>
    Task<StoreResult<Reply>> CheckInAsync(CheckIn checkIn, CancellationToken cancellation = default);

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
