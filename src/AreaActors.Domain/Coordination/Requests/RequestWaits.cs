using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Coordination.Shares;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Requests;

/// <summary>Says what waits for a cause that only the coordinator knows. The areas explain the rest.</summary>
internal sealed class RequestWaits(Layout layout, Ledger ledger, Presence presence, DeadEnds deadEnds)
{
    /// <summary>One sentence for each area that is away, and for each opened request that waits.</summary>
    public IEnumerable<string> Waiting()
    {
        var opened = ledger.OpenRequests.Select(id => ledger.Requests[id]).Where(request => !request.IsAhead);
        return presence.Away.Select(Describe).Concat(opened.Select(Of).OfType<string>());
    }

    public string? Of(LedgerRequest request)
    {
        var unshared = request.Debt > request.Shared;
        var area = request.IsFinished ? -1 : presence.OutOfService.FirstOrDefault(area => WaitsFor(request, area, unshared), -1);
        var ahead = ledger.Sequences.Ahead(request);
        return !request.IsFinished && ledger.HasBlockedOutput(request)
                ? $"R{request.Id} waits for output {request.Output}, whose cell is blocked. "
                    + "Unblock that, or give the request another output."
            : unshared && ledger.IsStoppedByHolds(request) ? DescribeHolds(request)
            : request.IsAhead ? $"R{request.Id} was made ahead, and has not opened yet."
            : ahead?.Sequence == request.Sequence
                ? $"R{request.Id} waits for R{ahead.Id}, which comes before it in sequence {ahead.Sequence}."
            : ahead is not null ? $"R{request.Id} waits for sequence {ahead.Sequence} to finish at output {request.Output}."
            : area >= 0 ? $"R{request.Id} waits for {presence.Describe(area)}."
            : deadEnds.Explain(request) is { } stuck ? stuck
            : unshared && ledger.Flights[request.Flight].Locks == 0 ? DescribeUnshared(request)
            : null;
    }

    /// <summary>Every stored bag that the request could get has been asked for, so the rest are queued or held.</summary>
    private string DescribeUnshared(LedgerRequest request) =>
        !request.IsFetch
        && ledger.Flights[request.Flight] is { Held.Count: > 0 } flight
        && flight.Waiting == flight.Held.Count + flight.StoredByArea.Values.Sum()
            ? DescribeHolds(request)
            : $"R{request.Id} waits for {request.Debt - request.Shared} of its bags to be loaded.";

    private string DescribeHolds(LedgerRequest request)
    {
        var held = request.IsFetch ? [request.Bag] : ledger.Flights[request.Flight].Held;
        var named = string.Join(", ", held.Order(StringComparer.Ordinal).Take(3)) + (held.Count > 3 ? " and others" : "");
        return held.Count == 1
            ? $"R{request.Id} waits for bag {named}, which is held. Release the bag, or cancel the request."
            : $"R{request.Id} waits for bags {named}, which are held. Release them, or cancel the request.";
    }

    private string Describe(int area)
    {
        var queues = layout.InputsByArea[area].Where(input => ledger.QueueLengths[input.Id] > 0).Take(5);
        return $"Area {layout.Areas[area].Id} is away."
            + string.Concat(queues.Select(input => $" {ledger.QueueLengths[input.Id]} bags wait at input {input.Id}."));
    }

    private bool IsOnTheWay(int area, int from, string output) =>
        output.Length > 0
        && layout.AreaAt(layout.OutputsById[output].Cell.X) is var to
        && area >= Math.Min(from, to)
        && area <= Math.Max(from, to);

    private bool WaitsFor(LedgerRequest request, int area, bool unshared) =>
        request.Shares.Any(share => share.Area == area || IsOnTheWay(area, share.Area, request.Output))
        || (unshared && deadEnds.Of(request).Any(found => IsOnTheWay(area, found.Bag.Area, request.Output)))
        || (request.Unloading > 0 && ledger.Flights[request.Flight].UnloadingIn.Contains(area))
        || (
            unshared
            && (
                request.IsFetch
                    ? ledger.Bags[request.Bag].Area == area
                    : ledger.Flights[request.Flight].StoredByArea.ContainsKey(area) && ledger.Decks.MayTake(request, area) > 0
            )
        );
}
