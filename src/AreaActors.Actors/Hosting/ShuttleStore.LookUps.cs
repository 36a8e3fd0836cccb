using AreaActors.Actors.Api;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Text;

namespace AreaActors.Actors.Hosting;

// The look-ups of one bag, one request and the totals.
internal sealed partial class ShuttleStore
{
    public Task<StoreResult<BagInfo>> GetBagAsync(string bag, CancellationToken cancellation = default) =>
        CallSpans.LookUpAsync(Query.Types.Kind.Bag, () => ReadBagAsync(bag, cancellation));

    public Task<StoreResult<RequestInfo>> GetRequestAsync(string request, CancellationToken cancellation = default) =>
        CallSpans.LookUpAsync(Query.Types.Kind.Request, () => ReadRequestAsync(request, cancellation));

    public Task<StoreResult<StoreStatus>> GetStatusAsync(CancellationToken cancellation = default) =>
        CallSpans.LookUpAsync(Query.Types.Kind.Status, () => ReadStatusAsync(cancellation));

    private async Task<StoreResult<BagInfo>> ReadBagAsync(string bag, CancellationToken cancellation)
    {
        const int Tries = 3;
        var query = new Query { Topic = Query.Types.Kind.Bag, Bag = bag };
        if (Unfit("bag id", bag) is { } unfit)
        {
            return new(unfit);
        }

        for (var tried = 1; ; tried++)
        {
            var ledger = await node.AskCoordinatorAsync(query, cancellation);
            if (ledger.Value?.Bag is not { } known)
            {
                return Bag(ledger);
            }

            var isOnGrid = known.Stage is BagStage.Stored or BagStage.Unloading;
            if (await whereabouts.AddToAsync([known], cancellation) is { } away && isOnGrid)
            {
                return new(away);
            }

            // With no cell it has just left its area, and the news is on its way to the coordinator.
            if (!isOnGrid || known.X > 0 || known.Waiting.Length > 0 || tried == Tries)
            {
                return new(LookedUp(known));
            }
        }
    }

    private async Task<StoreResult<RequestInfo>> ReadRequestAsync(string request, CancellationToken cancellation)
    {
        if (RequestNames.NumberOf(request) is not { } number)
        {
            return NoSuchRequest();
        }

        var answer = await node.AskCoordinatorAsync(
            new Query { Topic = Query.Types.Kind.Request, Request = number },
            cancellation
        );
        await whereabouts.AddToAsync(answer.Succeeded ? [answer.Value.Request] : Array.Empty<RequestView>(), cancellation);
        return answer.Succeeded ? await LookedUpAsync(answer.Value.Request, cancellation) : new(answer.Refusal);
    }

    private async Task<StoreResult<StoreStatus>> ReadStatusAsync(CancellationToken cancellation)
    {
        var answer = await node.AskCoordinatorAsync(new Query { Topic = Query.Types.Kind.Status }, cancellation);
        return answer.Value?.Status is { } status
            ? new(
                new StoreStatus(
                    status.Queued,
                    status.Stored,
                    status.Delivered,
                    status.OpenRequests,
                    status.LastEvent,
                    [
                        .. (await node.GetOwnersAsync(cancellation)).Select(
                            (owner, area) => owner with { Paused = status.PausedAreas.Contains(area) }
                        ),
                    ]
                )
                {
                    Decks = PublicForms.ToDecks(status, node.Layout),
                }
            )
            : new(answer.Refusal!);
    }
}
