using System.Diagnostics;
using System.Runtime.CompilerServices;
using AreaActors.Planning;

namespace AreaActors.Actors.Hosting;

/// <summary>Gives each call a span in its caller's trace. The event stream has none, since it need never end.</summary>
internal sealed class TracedStore(IShuttleStore store) : IShuttleStore
{
    public Layout Layout => store.Layout;

    public long NowMs => store.NowMs;

    public DateTimeOffset ToWallTime(long floorMs) => store.ToWallTime(floorMs);

    public long ToFloorMs(DateTimeOffset wallTime) => store.ToFloorMs(wallTime);

    public IShuttleStore OnBehalfOf(string caller) => new TracedStore(store.OnBehalfOf(caller));

    public IAsyncEnumerable<StoreEvent> ReadEventsAsync(long after, CancellationToken cancellation) =>
        store.ReadEventsAsync(after, cancellation);

    public Task<StoreResult<BagInfo>> StoreAsync(
        string bag,
        string flight,
        string input,
        DateTimeOffset? due,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.StoreAsync(bag, flight, input, due, key, cancellation));

    public Task<StoreResult<BagInfo>> RebookAsync(
        string bag,
        string flight,
        DateTimeOffset? due,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.RebookAsync(bag, flight, due, key, cancellation));

    public Task<StoreResult<RequestInfo>> RequestAsync(string flight, int? count, string? key, CancellationToken cancellation) =>
        InSpan(() => store.RequestAsync(flight, count, key, cancellation));

    public Task<StoreResult<RequestInfo>> FetchAsync(string bag, string? key, CancellationToken cancellation) =>
        InSpan(() => store.FetchAsync(bag, key, cancellation));

    public Task<StoreResult<RequestInfo>> CancelAsync(string request, string? key, CancellationToken cancellation) =>
        InSpan(() => store.CancelAsync(request, key, cancellation));

    public Task<StoreResult<Cell>> BlockAsync(Cell cell, string? key, CancellationToken cancellation) =>
        InSpan(() => store.BlockAsync(cell, key, cancellation));

    public Task<StoreResult<Cell>> UnblockAsync(Cell cell, string? key, CancellationToken cancellation) =>
        InSpan(() => store.UnblockAsync(cell, key, cancellation));

    public Task<StoreResult<BagInfo>> GetBagAsync(string bag, CancellationToken cancellation) =>
        InSpan(() => store.GetBagAsync(bag, cancellation));

    public Task<StoreResult<RequestInfo>> GetRequestAsync(string request, CancellationToken cancellation) =>
        InSpan(() => store.GetRequestAsync(request, cancellation));

    public Task<StoreResult<StoreStatus>> GetStatusAsync(CancellationToken cancellation) =>
        InSpan(() => store.GetStatusAsync(cancellation));

    public Task<StoreResult<RequestInfo>> RequestWithAsync(
        string flight,
        RequestTerms terms,
        int? count,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.RequestWithAsync(flight, terms, count, key, cancellation));

    public Task<StoreResult<RequestInfo>> FetchWithAsync(
        string bag,
        RequestTerms terms,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.FetchWithAsync(bag, terms, key, cancellation));

    public Task<StoreResult<SequenceInfo>> FetchInSequenceAsync(
        string sequence,
        IReadOnlyList<string> bags,
        string? output,
        int priority,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.FetchInSequenceAsync(sequence, bags, output, priority, key, cancellation));

    public Task<StoreResult<RequestInfo>> RedirectAsync(
        string request,
        string output,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.RedirectAsync(request, output, key, cancellation));

    public Task<StoreResult<BagInfo>> RemoveAsync(string bag, string? key, CancellationToken cancellation) =>
        InSpan(() => store.RemoveAsync(bag, key, cancellation));

    public Task<StoreResult<BagInfo>> RelocateAsync(string bag, Cell cell, string? key, CancellationToken cancellation) =>
        InSpan(() => store.RelocateAsync(bag, cell, key, cancellation));

    public Task<StoreResult<BagInfo>> AdoptAsync(
        string bag,
        string flight,
        Cell cell,
        DateTimeOffset? due,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.AdoptAsync(bag, flight, cell, due, key, cancellation));

    public Task<StoreResult<IReadOnlyList<string>>> PauseAsync(string? area, string? key, CancellationToken cancellation) =>
        InSpan(() => store.PauseAsync(area, key, cancellation));

    public Task<StoreResult<IReadOnlyList<string>>> ResumeAsync(string? area, string? key, CancellationToken cancellation) =>
        InSpan(() => store.ResumeAsync(area, key, cancellation));

    public Task<StoreResult<string>> DrainAsync(string deck, string? key, CancellationToken cancellation) =>
        InSpan(() => store.DrainAsync(deck, key, cancellation));

    public Task<StoreResult<string>> RefillAsync(string deck, string? key, CancellationToken cancellation) =>
        InSpan(() => store.RefillAsync(deck, key, cancellation));

    public Task<StoreResult<IReadOnlyList<Cell>>> BlockManyAsync(
        IReadOnlyList<Cell> cells,
        string? reason,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.BlockManyAsync(cells, reason, key, cancellation));

    public Task<StoreResult<IReadOnlyList<Cell>>> UnblockManyAsync(
        IReadOnlyList<Cell> cells,
        string? key,
        CancellationToken cancellation
    ) => InSpan(() => store.UnblockManyAsync(cells, key, cancellation));

    public Task<StoreResult<StorePage<BagInfo>>> ListBagsAsync(
        string? flight,
        BagState? state,
        string? cursor,
        CancellationToken cancellation
    ) => InSpan(() => store.ListBagsAsync(flight, state, cursor, cancellation));

    public Task<StoreResult<StorePage<RequestInfo>>> ListRequestsAsync(
        RequestState? state,
        string? cursor,
        CancellationToken cancellation
    ) => InSpan(() => store.ListRequestsAsync(state, cursor, cancellation));

    public Task<StoreResult<StorePage<BlockedCellInfo>>> ListBlockedCellsAsync(string? cursor, CancellationToken cancellation) =>
        InSpan(() => store.ListBlockedCellsAsync(cursor, cancellation));

    public Task<StoreResult<StorePage<AlarmInfo>>> ListAlarmsAsync(string? cursor, CancellationToken cancellation) =>
        InSpan(() => store.ListAlarmsAsync(cursor, cancellation));

    private static Task<StoreResult<T>> InSpan<T>(Func<Task<StoreResult<T>>> call, [CallerMemberName] string name = "") =>
        StoreTraces.Source.HasListeners() ? TraceAsync(call, name) : call();

    private static async Task<StoreResult<T>> TraceAsync<T>(Func<Task<StoreResult<T>>> call, string name)
    {
        using var span = StoreTraces.Source.StartActivity($"IShuttleStore.{name}");
        try
        {
            var result = await call();
            if (span is { IsAllDataRequested: true })
            {
                Describe(span, result.Refusal ?? (object?)result.Value);
            }

            return result;
        }
        catch (Exception problem)
        {
            span?.SetStatus(ActivityStatusCode.Error, problem.Message);
            throw;
        }
    }

    // Any other refusal is a sound answer, as a 4xx is to a server.
    private static void Describe(Activity span, object? answer) =>
        _ = answer switch
        {
            Refusal { Kind: RefusalKind.Unavailable } away => span.SetTag("areaactors.refusal", $"{away.Kind}")
                .SetStatus(ActivityStatusCode.Error, away.Reason),
            Refusal refusal => span.SetTag("areaactors.refusal", $"{refusal.Kind}"),
            BagInfo bag => span.SetTag("areaactors.bag", bag.Id),
            RequestInfo request => span.SetTag("areaactors.request", request.Id),
            SequenceInfo sequence => span.SetTag("areaactors.sequence", sequence.Id),
            _ => span,
        };
}
