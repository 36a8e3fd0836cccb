using System.Runtime.InteropServices;
using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Shares;

/// <summary>
/// Shares each request's debt among the areas that store its flight, so that their outputs finish together. The shares of a
/// request never add up to more than its debt, so no request is ever exceeded. Which bags leave is the area's choice.
/// </summary>
internal sealed class Sharing(Machine coordinator, Layout layout, Ledger ledger, Presence presence, Turns turns)
{
    private readonly Dictionary<int, int> outputsByArea = layout
        .Outputs.CountBy(output => layout.AreaAt(output.Cell.X))
        .ToDictionary();
    private readonly bool levelsShares = coordinator.Settings.Strategy.LevelsShares;
    private readonly Recalls recalls = new(coordinator, layout, ledger, presence);

    // The bag that has just been handed on for a request, and whose share is about to come back.
    private (long Request, LedgerBag Bag)? handedOn;

    /// <summary>After a restart, a return or a resume, since nothing is given to an area that is out of service.</summary>
    public void ShareOutEverything()
    {
        foreach (var flight in ledger.OpenRequests.Select(id => ledger.Requests[id].Flight).Distinct().ToList())
        {
            ShareOut(flight);
        }
    }

    /// <param name="bag">It has a new area.</param>
    /// <param name="request">The request that it was handed on for, or 0.</param>
    public void Crossed(LedgerBag bag, long request)
    {
        ShareOutAfterDelivery();
        handedOn = request == 0 ? null : (request, bag);
        ShareOut(request == 0 ? bag.Facts.Flight : "");
    }

    /// <summary>A share follows its bag. Another request could otherwise take the bag, and send it back the way that it came.</summary>
    public void Returned(LedgerRequest request)
    {
        if (
            handedOn is var (id, bag)
            && id == request.Id
            && !request.IsFetch
            && ledger.Flights.GetValueOrDefault(request.Flight) is { Locks: 0 } flight
        )
        {
            GiveWhatIsSpare(request, SpareOf(flight), bag.Area, isLastResort: false);
        }

        ShareOutAfterDelivery();
        ShareOut(request.Flight);
    }

    /// <summary>Also for a bag whose share did not come back with it.</summary>
    public void ShareOutAfterDelivery()
    {
        if (handedOn is var (_, bag))
        {
            handedOn = null;
            ShareOut(bag.Facts.Flight);
        }
    }

    /// <summary>Gives out whatever is owed and stored. A debt for a queued bag waits here until that bag is loaded.</summary>
    public void ShareOut(string name)
    {
        if (ledger.Flights.GetValueOrDefault(name) is not { Locks: 0, Open.Count: > 0 } flight)
        {
            return;
        }

        var spare = SpareOf(flight);

        // What is cut off for one request is cut off for all of the flight's, or they would pass the same bags round for ever.
        var cutOff = flight.Open.SelectMany(request => request.CutOffAreas).Distinct().ToList();
        var someCannotLeave = cutOff.Count + flight.Held.Count > 0;
        var hasTerms = flight.Open.Exists(request => request.Priority != 0 || request.Sequence.Length > 0);
        foreach (
            var request in hasTerms
                ? [.. flight.Open.OrderBy(request => (!ledger.IsDue(request), -(long)request.Priority))]
                : flight.Open
        )
        {
            // While some of the flight is cut off or held, a request whose turn has not come must not keep the other bags.
            if (request.IsAhead || ledger.HasBlockedOutput(request) || (someCannotLeave && IsEarly(request)))
            {
                continue;
            }

            if (!request.IsFetch)
            {
                if (request.Output.Length > 0)
                {
                    ShareNearestFirst(request, spare, cutOff);
                }
                else
                {
                    ShareEvenly(request, spare, cutOff);
                }

                ShareCutOff(request, spare, cutOff);
            }
            else if (
                request.Shares.Count == 0
                && ledger.Bags[request.Bag] is { Stage: BagStage.Stored } bag
                && !bag.Facts.IsHeldFrom(request.Terms)
                && !presence.IsOutOfService(bag.Area)
            )
            {
                Give(request, bag.Area, 1, isLastResort: true);
            }
        }

        if (someCannotLeave)
        {
            recalls.Send(name, cutOff, spare, flight.Open.Where(IsEarly));
        }
    }

    /// <summary>For each area that is in service, its bags of the flight that it has not been asked for.</summary>
    private SortedList<int, int> SpareOf(Flight flight)
    {
        var spare = new SortedList<int, int>(flight.StoredByArea);
        foreach (var share in flight.Open.Where(request => !request.IsFetch).SelectMany(request => request.Shares))
        {
            spare[share.Area] = spare.GetValueOrDefault(share.Area) - share.Count;
        }

        foreach (var area in presence.OutOfService.Where(spare.ContainsKey))
        {
            spare[area] = 0;
        }

        return spare;
    }

    private bool IsEarly(LedgerRequest request) => !request.IsFetch && ledger.Sequences.Ahead(request) is not null;

    private void ShareEvenly(LedgerRequest request, SortedList<int, int> spare, List<int> cutOff)
    {
        var given = new SortedList<int, int>();
        var byLoad = new PriorityQueue<int, (double Load, int FewerSpare, int Area)>();

        // An area with more of the flight gives more of each block, or all its surplus would fall into the last.
        var partAsked = levelsShares ? Math.Min(1, (double)(request.Debt - request.Shared) / Math.Max(1, spare.Values.Sum())) : 0;
        void Offer(int area)
        {
            if (spare[area] > 0 && !cutOff.Contains(area))
            {
                var taken = given.GetValueOrDefault(area);
                var load = ledger.Backlog[area] + taken + 1 - (partAsked * (spare[area] + taken));
                byLoad.Enqueue(area, (load / outputsByArea[area], -spare[area], area));
            }
        }

        foreach (var area in spare.Keys)
        {
            Offer(area);
        }

        var givenOnDeck = new Dictionary<int, int>();
        for (var needed = request.Debt - request.Shared; needed > 0 && byLoad.TryDequeue(out var area, out _);)
        {
            ref var onItsDeck = ref CollectionsMarshal.GetValueRefOrAddDefault(givenOnDeck, layout.DeckOf(area), out _);
            if (onItsDeck < ledger.Decks.MayTake(request, area))
            {
                (needed, onItsDeck) = (needed - 1, onItsDeck + 1);
                spare[area]--;
                given[area] = given.GetValueOrDefault(area) + 1;
                Offer(area);
            }
        }

        foreach (var (area, count) in given)
        {
            Give(request, area, count, isLastResort: false);
        }
    }

    /// <summary>A bag that has been handed on is in a nearer area than before, so its share follows it.</summary>
    private void ShareNearestFirst(LedgerRequest request, SortedList<int, int> spare, List<int> cutOff)
    {
        var goal = layout.AreaAt(layout.OutputsById[request.Output].Cell.X);
        foreach (var area in spare.Keys.Except(cutOff).OrderBy(area => Math.Abs(area - goal)).ToList())
        {
            GiveWhatIsSpare(request, spare, area, isLastResort: false);
        }
    }

    private void GiveWhatIsSpare(LedgerRequest request, SortedList<int, int> spare, int area, bool isLastResort)
    {
        var wanted = Math.Min(spare.GetValueOrDefault(area), request.Debt - request.Shared);
        if (wanted > 0 && Math.Min(wanted, ledger.Decks.MayTake(request, area)) is > 0 and var count)
        {
            spare[area] -= count;
            Give(request, area, count, isLastResort);
        }
    }

    /// <summary>
    /// The last resort. The area cut off last goes first, as a bag in transit now stands there, and one that has given up goes
    /// last.
    /// </summary>
    private void ShareCutOff(LedgerRequest request, SortedList<int, int> spare, List<int> cutOff)
    {
        foreach (var area in cutOff.Count == 0 ? [] : request.CutOffAreas.Union(cutOff).Reverse())
        {
            GiveWhatIsSpare(request, spare, area, isLastResort: true);
        }
    }

    private void Give(LedgerRequest request, int area, int count, bool isLastResort)
    {
        recalls.Given(request, area);
        coordinator.Tell(
            area,
            new Note
            {
                Share = new Share
                {
                    Request = request.Id,
                    Flight = request.Flight,
                    Bag = request.Bag,
                    Count = count,
                    LastResort = isLastResort,
                    Terms = request.Terms,
                    After = turns.ForShareOf(request),
                },
            }
        );
    }
}
