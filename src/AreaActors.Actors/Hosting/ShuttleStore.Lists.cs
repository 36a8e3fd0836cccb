using System.Buffers.Text;
using System.Globalization;
using System.Text;
using AreaActors.Actors.Api;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Topic = AreaActors.Domain.Protocol.Query.Types.Kind;

namespace AreaActors.Actors.Hosting;

// The paged lists. A cursor names its list and the last item of the page before.
internal sealed partial class ShuttleStore
{
    public Task<StoreResult<StorePage<BagInfo>>> ListBagsAsync(
        string? flight = null,
        BagState? state = null,
        string? cursor = null,
        CancellationToken cancellation = default
    ) => ListBagsWhereAsync(new BagFilter { Flight = flight, State = state }, cursor, cancellation);

    public Task<StoreResult<StorePage<BagInfo>>> ListBagsWhereAsync(
        BagFilter filter,
        string? cursor = null,
        CancellationToken cancellation = default
    )
    {
        var query = new Query { Topic = Topic.Bags, Flight = filter.Flight ?? "" };
        if (filter.State is { } wanted)
        {
            query.State = (int)PublicForms.ToStage(wanted);
        }

        if (filter.Held is { } held)
        {
            query.Held = held;
        }

        if (filter.DueBefore is { } due)
        {
            query.DueBeforeMs = SignedFloorMs(due);
        }

        if (filter.ArrivedBefore is { } arrived)
        {
            query.ArrivedBeforeMs = SignedFloorMs(arrived);
        }

        return ListAsync<BagInfo>(
            query,
            cursor,
            async page =>
            {
                await whereabouts.AddToAsync(page.Shuttles, cancellation);
                return new([.. page.Shuttles.Select(LookedUp)]);
            },
            cancellation
        );
    }

    public Task<StoreResult<StorePage<RequestInfo>>> ListRequestsAsync(
        RequestState? state = null,
        string? cursor = null,
        CancellationToken cancellation = default
    ) => ListRequestsAsync(new Query { Topic = Topic.Requests }, state, cursor, cancellation);

    public Task<StoreResult<StorePage<RequestInfo>>> ListRequestsOfSequenceAsync(
        string sequence,
        RequestState? state = null,
        string? cursor = null,
        CancellationToken cancellation = default
    ) =>
        string.IsNullOrWhiteSpace(sequence)
            ? Task.FromResult(new StoreResult<StorePage<RequestInfo>>(new Refusal(RefusalKind.Invalid, "The sequence is missing.")))
            : ListRequestsAsync(new Query { Topic = Topic.Requests, Sequence = sequence }, state, cursor, cancellation);

    private Task<StoreResult<StorePage<RequestInfo>>> ListRequestsAsync(
        Query query,
        RequestState? state,
        string? cursor,
        CancellationToken cancellation
    )
    {
        if (state is { } wanted)
        {
            query.State = (int)wanted;
        }

        return ListAsync<RequestInfo>(
            query,
            cursor,
            async page =>
            {
                await whereabouts.AddToAsync(page.Requests, cancellation);
                var whole = await Task.WhenAll(page.Requests.Select(request => LookedUpAsync(request, cancellation)));
                return Array.Find(whole, request => !request.Succeeded) is { Refusal: { } refusal }
                    ? new(refusal)
                    : new([.. whole.Select(request => request.Value!)]);
            },
            cancellation
        );
    }

    public Task<StoreResult<StorePage<BlockedCellInfo>>> ListBlockedCellsAsync(
        string? cursor = null,
        CancellationToken cancellation = default
    ) =>
        ListAsync(
            new Query { Topic = Topic.Blocked },
            cursor,
            page => Items(page.Blocked.Select(cell => PublicForms.ToBlockedCell(cell, node.ToWallTime(cell.SinceMs)))),
            cancellation
        );

    public Task<StoreResult<StorePage<AlarmInfo>>> ListAlarmsAsync(
        string? cursor = null,
        CancellationToken cancellation = default
    ) =>
        ListAsync(
            new Query { Topic = Topic.Alarms },
            cursor,
            page => Items(page.Alarms.Select(alarm => PublicForms.ToAlarm(alarm, node.ToWallTime(alarm.SinceMs)))),
            cancellation
        );

    private static Task<StoreResult<List<T>>> Items<T>(IEnumerable<T> items) =>
        Task.FromResult(new StoreResult<List<T>>([.. items]));

    private static string CursorAfter(Topic list, Reply page) =>
        Base64Url.EncodeToString(
            Encoding.UTF8.GetBytes(
                list == Topic.Bags
                    ? $"{list}:{page.Shuttles[^1].Id}"
                    : string.Create(CultureInfo.InvariantCulture, $"{list}:{page.NextOffset}")
            )
        );

    private static bool TryGoOnFrom(string cursor, Query query)
    {
        var text = Base64Url.IsValid(cursor) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)) : "";
        if (text.Split(':', 2) is not [var list, { Length: <= MachineSettings.MaxIdLength } last] || list != $"{query.Topic}")
        {
            return false;
        }

        var isNumber = long.TryParse(last, NumberStyles.None, CultureInfo.InvariantCulture, out var offset);
        (query.Bag, query.Offset) = (last, offset);
        return isNumber || query.Topic == Topic.Bags;
    }

    private Task<StoreResult<StorePage<T>>> ListAsync<T>(
        Query query,
        string? cursor,
        Func<Reply, Task<StoreResult<List<T>>>> itemsOf,
        CancellationToken cancellation
    ) => CallSpans.LookUpAsync(query.Topic, () => ReadPageAsync(query, cursor, itemsOf, cancellation));

    private async Task<StoreResult<StorePage<T>>> ReadPageAsync<T>(
        Query query,
        string? cursor,
        Func<Reply, Task<StoreResult<List<T>>>> itemsOf,
        CancellationToken cancellation
    )
    {
        if (!string.IsNullOrEmpty(cursor) && !TryGoOnFrom(cursor, query))
        {
            return new(
                new Refusal(RefusalKind.Invalid, "That is no cursor of this list. Pass the one from its last page, or none.")
            );
        }

        var answer = (Unfit("flight", query.Flight) ?? Unfit("sequence", query.Sequence)) is { } unfit
            ? new(unfit)
            : await node.AskCoordinatorAsync(query, cancellation);
        if (answer.Value is not { } page)
        {
            return new(answer.Refusal!);
        }

        var items = await itemsOf(page);
        return items.Succeeded
            ? new(new StorePage<T>(items.Value, page.NextOffset == 0 ? null : CursorAfter(query.Topic, page), page.LastEvent))
            : new(items.Refusal);
    }
}
