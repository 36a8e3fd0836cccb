using System.Collections.Concurrent;
using AreaActors.Actors;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Server.Http;
using AreaActors.Server.Routes;
using AreaActors.Web.Http;

namespace AreaActors.Cli.Stocktakes;

/// <summary>What a stocktake reads and corrects in a running store. A correction that is refused gives false.</summary>
internal sealed class StoreBooks(RetryingClient client, CancellationToken cancellation)
{
    /// <summary>The store's reason for each bag for which it has refused a correction.</summary>
    public ConcurrentDictionary<string, string> Refusals { get; } = new();

    public async Task<Layout> GetLayoutAsync() =>
        Layout.Parse(await client.DemandAsync(HttpMethod.Get, "/v1/layout", null, cancellation), $"{client.Address}/v1/layout");

    public async Task RequirePauseAsync()
    {
        var status = await client.GetAsync<StatusAnswer>("/v1/status", cancellation);
        if (status.Areas.FirstOrDefault(area => !area.Paused) is { } running)
        {
            throw new BadInputException(
                $"Area {Wording.Quote(running.Id)} is not paused, so its shuttles may have moved since the count. "
                    + $"Pause the store with PUT {client.Address}/v1/pause, check the file, and run this again."
            );
        }
    }

    /// <summary>The queued and the stored bags. The queued are read first, so one that is loaded meanwhile is not missed.</summary>
    public Task<List<BookedBag>> ListAsync() => ListBagsAsync(BagState.Queued, BagState.Stored);

    public async Task<List<string>> DoubtsAboutAsync(Differences differences)
    {
        var requests =
            from request in await ReadListAsync<RequestAnswer>("/v1/requests?state=open")
            orderby RequestNames.NumberOf(request.Id)
            select new OpenRequest(request.Id, request.Flight, request.Bag, request.Owed - request.Delivered.Count);
        return Doubts.About(differences, await ListBagsAsync(BagState.Delivered), [.. requests]);
    }

    public Task<bool> RemoveAsync(string bag) => CorrectAsync(HttpMethod.Delete, bag, "", null);

    public Task<bool> RelocateAsync(string bag, Cell cell) =>
        CorrectAsync(HttpMethod.Put, bag, "/cell", new Placing(cell.ToPair()));

    public Task<bool> AdoptAsync(CountedBag bag) =>
        CorrectAsync(HttpMethod.Put, bag.Id, "/cell", new Placing(bag.Cell.ToPair(), bag.Flight, bag.Due));

    public Task<bool> RebookAsync(CountedBag bag) =>
        CorrectAsync(HttpMethod.Patch, bag.Id, "", new Rebooking(bag.Flight, bag.Due));

    private async Task<List<BookedBag>> ListBagsAsync(params BagState[] states)
    {
        var bags = new OrderedDictionary<string, BookedBag>();
        foreach (var state in states)
        {
            foreach (var bag in await ReadListAsync<BagAnswer>($"/v1/bags?state={state}"))
            {
                Cell? cell = bag.Cell is [var x, var y] ? new Cell(x, y) : null;
                bags[bag.Id] = new BookedBag(bag.Id, bag.Flight, bag.State, cell, bag.HasOpenOrder);
            }
        }

        return [.. bags.Values];
    }

    private async Task<List<T>> ReadListAsync<T>(string path)
    {
        var items = new List<T>();
        for (var cursor = ""; cursor is not null;)
        {
            var page = await client.GetAsync<PageAnswer<T>>($"{path}&cursor={Uri.EscapeDataString(cursor)}", cancellation);
            items.AddRange(page.Items);
            cursor = page.Next;
        }

        return items;
    }

    private async Task<bool> CorrectAsync(HttpMethod method, string bag, string part, object? body)
    {
        var answer = await client.SendAsync(method, BagPath.Of(bag) + part, body, cancellation);
        if (!answer.Succeeded)
        {
            Refusals[bag] = answer.Text;
        }

        return answer.Succeeded;
    }
}
