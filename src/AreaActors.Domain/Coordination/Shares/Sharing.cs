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
internal sealed class Sharing(
    Machine coordinator,
    Layout layout,
    Ledger ledger,
    Presence presence,
    KnownWays ways,
    Turns turns,
    Preparing preparing
)
{
    private readonly Dictionary<int, int> outputsByArea = layout
        .Outputs.CountBy(output => layout.AreaAt(output.Cell.X))
        .ToDictionary();
    private readonly bool levelsShares = coordinator.Settings.Strategy.LevelsShares;
    private readonly List<LedgerRequest> leftShort = [];

    public DeadEnds DeadEnds { get; } = new(layout, ledger);

    /// <summary>
    /// The requests for which a joint plan is bringing a bag. One bag of each such request's debt is not shared out.
    /// </summary>
    public HashSet<long> InJointPlans { get; } = [];

    /// <summary>
    /// Shares out every debt that no area has been given. This runs after a restart and at the end of an epoch, when an area may
    /// be able to take such a debt.
    /// </summary>
    public void ShareOutEverything()
    {
        var requests = ledger.OpenRequests.Select(id => ledger.Requests[id]).Where(request => request.Debt > request.Shared);
        foreach (var flight in requests.Select(request => request.Flight).Distinct().ToList())
        {
            ShareOut(flight);
        }
    }

    /// <summary>
    /// Gives a request a share in the area that its bag has just reached. Another request could otherwise take the bag, and send
    /// it back the way that it came.
    /// </summary>
    public void Follow(LedgerRequest request, LedgerBag bag)
    {
        if (
            !request.IsFetch
            && Unshared(request) > 0
            && request.Accepts(bag)
            && ledger.Flights[request.Flight].Locks == 0
            && MayGive(request, bag.Area)
        )
        {
            Give(request, bag.Area, 1);
        }

        ShareOut(request.Flight);
    }

    /// <summary>Whether an area is in service, and has a bag for the request that it has not been asked for.</summary>
    public bool MayGive(LedgerRequest request, int area) =>
        request.IsFetch
            ? !presence.IsOutOfService(area)
            : SpareOf(ledger.Flights[request.Flight]).GetValueOrDefault(area) > 0 && ledger.Decks.MayTake(request, area) > 0;

    /// <summary>The requests that have been left with a debt that no area was given, while their flight has dead ends.</summary>
    public LedgerRequest[] TakeThoseLeftShort()
    {
        LedgerRequest[] taken = leftShort.Count > 0 ? [.. leftShort.DistinctBy(request => request.Id)] : [];
        leftShort.Clear();
        return taken;
    }

    /// <summary>Gives out whatever is owed and stored. A debt for a queued bag waits here until that bag is loaded.</summary>
    public void ShareOut(string name)
    {
        if (ledger.Flights.GetValueOrDefault(name) is not { Open.Count: > 0 } flight)
        {
            DeadEnds.ForgetFlight(name);
            return;
        }

        if (flight.Locks > 0)
        {
            return;
        }

        // While a request whose turn has come may lack bags, those whose turn has not must leave it the other bags.
        var mayBeHindered = DeadEnds.AreInFlight(name) || flight.Held.Count > 0 || flight.Open.Exists(IsPrepared);
        var hindered = mayBeHindered ? flight.Open.FindAll(IsHindered) : [];
        var open = flight.Open.FindAll(request => MayGetShares(request) && !(hindered.Count > 0 && IsEarly(request)));
        var spare = open.Exists(request => !request.IsFetch) ? SpareOf(flight) : [];
        foreach (var request in open.OrderBy(request => (!ledger.IsDue(request), -(long)request.Priority)))
        {
            if (!request.IsFetch)
            {
                ShareOutBagsWithNoDeadEnd(request, spare);
            }
            else
            {
                ShareOutFetch(request, ledger.Bags[request.Bag]);
            }

            if (DeadEnds.AreInFlight(name) && Unshared(request) > 0 && !request.IsAhead)
            {
                leftShort.Add(request);
            }
        }

        if (hindered.Exists(request => Unshared(request) > 0))
        {
            var areas = flight.Open.Where(IsEarly).SelectMany(request => request.Shares).Select(share => share.Area);
            areas.Except(presence.Away).ToList().ForEach(area => coordinator.Tell(area, new Note { RecallEarly = name }));
        }
    }

    private bool MayGetShares(LedgerRequest request) => Unshared(request) > 0 && !ledger.HasBlockedOutput(request);

    private void ShareOutFetch(LedgerRequest request, LedgerBag bag)
    {
        if (request.Accepts(bag) && MayGive(request, bag.Area) && !DeadEnds.Of(request).Any())
        {
            Give(request, bag.Area, 1);
        }
    }

    private bool IsHindered(LedgerRequest request) =>
        !request.IsFetch
        && ledger.IsDue(request)
        && ledger.Flights[request.Flight] is var flight
        && (flight.Held.Count > 0 || DeadEnds.Of(request).Any() || (Unshared(request) > 0 && flight.Open.Exists(IsPrepared)));

    /// <summary>Whether an unopened request has been given bags that an open one of its flight could use.</summary>
    private static bool IsPrepared(LedgerRequest request) => request is { IsAhead: true, IsFetch: false, Shares.Count: > 0 };

    private bool IsEarly(LedgerRequest request) => !request.IsFetch && !ledger.IsDue(request);

    private int Unshared(LedgerRequest request) =>
        preparing.MostShared(request) - request.Shared - (InJointPlans.Contains(request.Id) ? 1 : 0);

    /// <summary>
    /// Shares out a request, counting only bags with no dead end. The shares that an area already has are assumed to use such
    /// bags too. So each new share has a bag with no dead end, and can come back only with a new dead end.
    /// </summary>
    private void ShareOutBagsWithNoDeadEnd(LedgerRequest request, SortedList<int, int> spare)
    {
        var areas = DeadEnds.Of(request).Select(found => found.Bag.Area).ToList();
        areas.ForEach(area => spare[area] = spare.GetValueOrDefault(area) - 1);
        if (request.Output.Length > 0)
        {
            ShareNearestFirst(request, spare);
        }
        else
        {
            ShareEvenly(request, spare);
        }

        areas.ForEach(area => spare[area]++);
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

    private void ShareEvenly(LedgerRequest request, SortedList<int, int> spare)
    {
        var given = new SortedList<int, int>();
        var byLoad = new PriorityQueue<int, (double Load, int FewerSpare, int Area)>();

        // When a flight is requested in parts, an area with more of its bags gives more to each request. Otherwise that area's
        // whole surplus would be left for the last request.
        var partAsked = levelsShares ? Math.Min(1, (double)Unshared(request) / Math.Max(1, spare.Values.Sum())) : 0;
        void Offer(int area)
        {
            if (spare[area] > 0)
            {
                var taken = given.GetValueOrDefault(area);
                var load = BacklogAt(area) + taken + 1 - (partAsked * (spare[area] + taken));
                byLoad.Enqueue(area, (load / outputsByArea[area], -spare[area], area));
            }
        }

        foreach (var area in spare.Keys)
        {
            Offer(area);
        }

        var givenOnDeck = new Dictionary<int, int>();
        for (var needed = Unshared(request); needed > 0 && byLoad.TryDequeue(out var area, out _);)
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
            Give(request, area, count);
        }
    }

    /// <summary>The bags of an area whose outputs are all closed leave next door, and wait for that area's backlog too.</summary>
    private int BacklogAt(int area)
    {
        int NextDoor(int next) => layout.AreOnOneDeck(area, next) ? ledger.Backlog[next] : 0;
        var isClosed = ledger.Joins.GetValueOrDefault(area)?.Outputs.All(static part => part == 0) == true;
        return ledger.Backlog[area] + (isClosed ? Math.Max(NextDoor(area - 1), NextDoor(area + 1)) : 0);
    }

    private void ShareNearestFirst(LedgerRequest request, SortedList<int, int> spare)
    {
        var goal = layout.AreaAt(layout.OutputsById[request.Output].Cell.X);
        foreach (var area in spare.Keys.OrderBy(area => Math.Abs(area - goal)).ToList())
        {
            if (Math.Min(Math.Min(spare[area], Unshared(request)), ledger.Decks.MayTake(request, area)) is > 0 and var count)
            {
                spare[area] -= count;
                Give(request, area, count);
            }
        }
    }

    private void Give(LedgerRequest request, int area, int count)
    {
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
                    Doors = { ways.Doors(area, request.Output) },
                    Terms = request.Terms,
                    After = turns.ForShareOf(request),
                },
            }
        );
    }
}
