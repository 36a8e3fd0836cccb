using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Calls;

/// <summary>Says what waits for a cause that only the coordinator knows. The areas explain the rest.</summary>
internal sealed class RequestWaits(Layout layout, Ledger ledger, Presence presence)
{
    public IEnumerable<string> Waiting() =>
        presence.Away.Select(Describe).Concat(ledger.OpenRequests.SelectMany(id => Waiting(ledger.Requests[id])));

    private string Describe(int area)
    {
        var queues = layout.InputsByArea[area].Where(input => ledger.QueueLengths[input.Id] > 0).Take(5);
        return $"Area {layout.Areas[area].Id} is away."
            + string.Concat(queues.Select(input => $" {ledger.QueueLengths[input.Id]} bags wait at input {input.Id}."));
    }

    private IEnumerable<string> Waiting(LedgerRequest request)
    {
        var unshared = request.Debt > request.Shared;
        var away = presence.Away.Count == 0 ? -1 : presence.Away.FirstOrDefault(area => WaitsFor(request, area, unshared), -1);
        if (away >= 0)
        {
            yield return $"R{request.Id} waits for area {layout.Areas[away].Id}, which is away.";
        }
        else if (unshared && ledger.Flights[request.Flight].Holds == 0)
        {
            yield return $"R{request.Id} waits for {request.Debt - request.Shared} of its bags to be loaded.";
        }
    }

    private bool WaitsFor(LedgerRequest request, int area, bool unshared) =>
        request.Shares.Any(share => share.Area == area)
        || (request.Unloading > 0 && ledger.HasWork(area))
        || (
            unshared
            && (
                request.IsFetch
                    ? ledger.Bags[request.Bag].Area == area
                    : ledger.Flights[request.Flight].StoredByArea.ContainsKey(area)
            )
        );
}
