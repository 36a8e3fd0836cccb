using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Hosting;

/// <summary>Adds to the coordinator's answers what only the areas know: cells, and most causes of waiting.</summary>
internal sealed class Whereabouts(IStoreNode node)
{
    /// <summary>An area that is slow to answer should not keep back what the coordinator has said.</summary>
    private static readonly TimeSpan ExplanationTimeout = TimeSpan.FromSeconds(1);

    /// <returns>The refusal of an area that did not answer, if any. Its bags say so.</returns>
    public async Task<Refusal?> AddToAsync(IEnumerable<BagView> bags, CancellationToken cancellation)
    {
        var refusals = await Task.WhenAll(
            bags.Where(bag => bag is { Stage: not (BagStage.Delivered or BagStage.Removed), AreaIsAway: false })
                .GroupBy(bag => bag.Area)
                .Select(async area =>
                {
                    var query = new Query { Topic = Query.Types.Kind.Whereabouts, Bags = { area.Select(bag => bag.Id) } };
                    var answer = area.All(bag => bag.Stage == BagStage.Queued)
                        ? await AskBrieflyAsync(area.Key, query, cancellation)
                        : await node.AskAreaAsync(area.Key, query, cancellation);
                    foreach (var (index, bag) in area.Index())
                    {
                        var found = answer.Value?.Shuttles[index] ?? new BagView { Waiting = answer.Refusal!.Reason };
                        (bag.X, bag.Y, bag.HasOpenOrder) = (found.X, found.Y, found.HasOpenOrder);
                        bag.Waiting = found.Waiting.Length > 0 ? found.Waiting : bag.Waiting;
                    }

                    return answer.Refusal;
                })
        );
        return refusals.FirstOrDefault(refusal => refusal is not null);
    }

    public async Task AddToAsync(IEnumerable<RequestView> requests, CancellationToken cancellation)
    {
        var asked = requests
            .SelectMany(request => request.Areas, (request, area) => (Request: request, Area: area))
            .GroupBy(pair => pair.Area, pair => pair.Request)
            .ToList();
        var answers = await Task.WhenAll(
            asked.Select(area =>
                AskBrieflyAsync(
                    area.Key,
                    new Query { Topic = Query.Types.Kind.Whereabouts, Requests = { area.Select(request => request.Id) } },
                    cancellation
                )
            )
        );
        foreach (var (area, answer) in asked.Zip(answers))
        {
            foreach (var (index, request) in area.Index().Where(item => item.Item.Waiting.Length == 0))
            {
                request.Waiting = answer.Value?.Requests[index].Waiting ?? answer.Refusal!.Reason;
            }
        }
    }

    public Task AddToAsync(IEnumerable<ClearedCell> cells, CancellationToken cancellation) =>
        Task.WhenAll(
            cells
                .GroupBy(cell => node.Layout.AreaAt(cell.X))
                .Select(async area =>
                {
                    var query = new Query { Topic = Query.Types.Kind.Cleared, Offset = area.First().Key - 1 };
                    var answer = await AskBrieflyAsync(area.Key, query, cancellation);
                    var unknown = answer.Refusal?.Reason ?? $"Area {node.Layout.Areas[area.Key].Id} has yet to hear of it.";
                    foreach (var cell in area)
                    {
                        var found = answer.Value?.Cleared.FirstOrDefault(other => other.Key == cell.Key);
                        cell.MergeFrom(found ?? new ClearedCell { Waiting = unknown });
                    }
                })
        );

    private async Task<StoreResult<Reply>> AskBrieflyAsync(int area, Query query, CancellationToken cancellation)
    {
        try
        {
            return await node.AskAreaAsync(area, query, cancellation).WaitAsync(ExplanationTimeout, node.Time, cancellation);
        }
        catch (TimeoutException)
        {
            return new(new Refusal(RefusalKind.Unavailable, $"Area {node.Layout.Areas[area].Id} does not answer."));
        }
    }
}
