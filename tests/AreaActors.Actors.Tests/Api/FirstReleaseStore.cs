using AreaActors.Planning;

namespace AreaActors.Actors.Tests;

/// <summary>A host's own implementation as it was written against the first release. Never add to it.</summary>
internal sealed class FirstReleaseStore : IShuttleStore
{
    public Task<StoreResult<BagInfo>> StoreAsync(
        string bag,
        string flight,
        string input,
        DateTimeOffset? due = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => Away<BagInfo>();

    public Task<StoreResult<BagInfo>> RebookAsync(
        string bag,
        string flight,
        DateTimeOffset? due = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => Away<BagInfo>();

    public Task<StoreResult<RequestInfo>> RequestAsync(
        string flight,
        int? count = null,
        string? key = null,
        CancellationToken cancellation = default
    ) => Away<RequestInfo>();

    public Task<StoreResult<RequestInfo>> FetchAsync(string bag, string? key = null, CancellationToken cancellation = default) =>
        Away<RequestInfo>();

    public Task<StoreResult<RequestInfo>> CancelAsync(
        string request,
        string? key = null,
        CancellationToken cancellation = default
    ) => Away<RequestInfo>();

    public Task<StoreResult<Cell>> BlockAsync(Cell cell, string? key = null, CancellationToken cancellation = default) =>
        Away<Cell>();

    public Task<StoreResult<Cell>> UnblockAsync(Cell cell, string? key = null, CancellationToken cancellation = default) =>
        Away<Cell>();

    public Task<StoreResult<BagInfo>> GetBagAsync(string bag, CancellationToken cancellation = default) => Away<BagInfo>();

    public Task<StoreResult<RequestInfo>> GetRequestAsync(string request, CancellationToken cancellation = default) =>
        Away<RequestInfo>();

    public Task<StoreResult<StoreStatus>> GetStatusAsync(CancellationToken cancellation = default) => Away<StoreStatus>();

    public IAsyncEnumerable<StoreEvent> ReadEventsAsync(long after = 0, CancellationToken cancellation = default) =>
        AsyncEnumerable.Empty<StoreEvent>();

    private static Task<StoreResult<T>> Away<T>() =>
        Task.FromResult(new StoreResult<T>(new Refusal(RefusalKind.Unavailable, "Away.")));
}
