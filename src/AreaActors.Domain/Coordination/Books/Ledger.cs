using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>
/// What the coordinator knows: each bag's flight and area, each request's debt, and the calls and hand-overs under way.
/// </summary>
internal sealed partial class Ledger
{
    private readonly Queue<LedgerBag> finishedBags = new();
    private readonly Queue<LedgerRequest> finishedRequests = new();
    private readonly Dictionary<string, int> areaByInput;
    private readonly Layout layout;
    private readonly int[] space;

    // For each area, its bags that are queued, being unloaded, or to be lifted.
    private readonly int[] atPorts;

    public Ledger(Layout layout)
    {
        this.layout = layout;
        space = [.. Enumerable.Range(0, layout.Areas.Count).Select(area => new AreaShape(layout, area).Capacity)];
        AreasWithSpace = [.. Enumerable.Range(0, space.Length).Where(area => space[area] > 0)];
        areaByInput = layout.Inputs.ToDictionary(input => input.Id, input => layout.AreaAt(input.Cell.X));
        HandOvers = new CoordinatorHandOvers(ChangeSpace);
        Cleared = new ClearedCells(layout, ChangeSpace);
        Decks = new DeckBooks(layout, Flights);
        (Backlog, atPorts) = (new int[space.Length], new int[space.Length]);
        QueueLengths = layout.Inputs.ToDictionary(input => input.Id, _ => 0);
    }

    public Dictionary<string, LedgerBag> Bags { get; } = [];

    public BagIndex BagIndex { get; } = new();

    public Dictionary<string, Flight> Flights { get; } = [];

    public Dictionary<long, LedgerRequest> Requests { get; } = [];

    public SortedSet<long> OpenRequests { get; } = [];

    /// <summary>The numbers of the open requests, and of the finished requests that have not expired.</summary>
    public SortedSet<long> RequestNumbers { get; } = [];

    /// <summary>The numbers of each sequence's requests, until they expire.</summary>
    public Dictionary<string, SortedSet<long>> RequestsBySequence { get; } = [];

    /// <summary>The requests that were made ahead and have not opened, earliest first.</summary>
    public SortedSet<(long OpensMs, long Id)> Unopened { get; } = [];

    public Notices Notices { get; } = new();

    public ClearedCells Cleared { get; }

    public Sequences Sequences { get; } = new();

    public DeckBooks Decks { get; }

    /// <summary>The controller that has the floor's lease, or empty.</summary>
    public string Controller { get; private set; } = "";

    /// <summary>The areas that have been told to pause.</summary>
    public SortedSet<int> Paused { get; } = [];

    public CoordinatorHandOvers HandOvers { get; }

    /// <summary>What each area that has closed cells has last told.</summary>
    public Dictionary<int, Joins> Joins { get; } = [];

    public List<PendingCall> Pending { get; } = [];

    public RememberedKeys Keys { get; } = new();

    public Dictionary<string, int> QueueLengths { get; }

    /// <summary>
    /// The areas that have space, going by the bags stored in each and promised to it. The area itself has the last word.
    /// </summary>
    public SortedSet<int> AreasWithSpace { get; }

    /// <summary>For each area, the bags that it has been asked for and has not begun to unload.</summary>
    public int[] Backlog { get; }

    public int Queued { get; private set; }

    public int Stored { get; private set; }

    /// <summary>The bags that have a due time, of those that a flight's request may take.</summary>
    public int WaitingWithDue { get; private set; }

    public long Delivered { get; private set; }

    public long LastRequest { get; private set; }

    public long LastTicket { get; private set; }

    public long LastAnnouncement { get; private set; }

    /// <summary>Whether the coordinator waits to hear of a load or an unload in this area.</summary>
    public bool HasWork(int area) => Backlog[area] + atPorts[area] > 0;

    /// <summary>The bags that the area can still take, going by those that it stores and is promised.</summary>
    public int SpaceIn(int area) => space[area];

    public bool HasSpaceOn(int deck) =>
        layout.AreasOfDeck(deck) is var (first, last)
        && AreasWithSpace.GetViewBetween(first, last).Min is var area
        && area >= first
        && space[area] > 0;

    /// <summary>Whether a request may be served: it has opened, its turn has come, and its output is not blocked.</summary>
    public bool IsDue(LedgerRequest request) => Sequences.After(request) == 0 && !HasBlockedOutput(request);

    public bool HasBlockedOutput(LedgerRequest request) =>
        request.Output.Length > 0 && Notices.IsBlocked(layout.OutputsById[request.Output].Cell);

    /// <summary>The open fetch of a bag, if it has one.</summary>
    public LedgerRequest? FetchOf(LedgerBag bag) =>
        bag.Facts.Fetched ? Flights.GetValueOrDefault(bag.Facts.Flight)?.Open.Find(request => request.Bag == bag.Facts.Id) : null;

    /// <summary>
    /// The request that is owed one fewer if this fetch, rebook or removal takes effect, since no bag can stand in.
    /// </summary>
    public LedgerRequest? ShortenedBy(Command command)
    {
        var bag = Bags[command.Bag];
        var staysInItsFlight = command.Action == Command.Types.Kind.Rebook && command.Flight == bag.Facts.Flight;
        return bag.Facts.Fetched ? FetchOf(bag)
            : staysInItsFlight ? null
            : Decks.ShortAfter(Flights[bag.Facts.Flight], bag.Area, going: 1);
    }

    public bool HasAnythingBefore(long timeMs) =>
        (finishedBags.TryPeek(out var bag) && bag.FinishedMs < timeMs)
        || (finishedRequests.TryPeek(out var request) && request.FinishedMs < timeMs)
        || Keys.HasAnyBefore(timeMs);

    public CoordinatorSnapshot Save() =>
        new()
        {
            Bags =
            {
                Bags
                    .Values.Where(bag => !bag.IsFinished)
                    .OrderBy(bag => bag.Facts.Id, StringComparer.Ordinal)
                    .Select(bag => bag.Clone()),
                finishedBags,
            },
            Requests = { OpenRequests.Select(id => Requests[id].Clone()), finishedRequests.Select(request => request.Clone()) },
            HandOvers = { HandOvers.Save() },
            Pending = { Pending.Select(call => call.Clone()) },
            EncodedKeys = { Keys.Save() },
            LastRequest = LastRequest,
            LastTicket = LastTicket,
            LastAnnouncement = LastAnnouncement,
            Delivered = Delivered,
            PausedAreas = { Paused },
            DrainingDecks = { Decks.Draining },
            Blocked = { Notices.Blocked.Values },
            Cleared = { Cleared.All.Values },
            Alarms = { Notices.Alarms.Values },
            Lines = { Sequences.Save() },
            Controller = Controller,
            Joins = { Joins.Values.OrderBy(joins => joins.Area) },
        };

    public void Restore(CoordinatorSnapshot snapshot)
    {
        (LastRequest, LastTicket, LastAnnouncement, Delivered) = (
            snapshot.LastRequest,
            snapshot.LastTicket,
            snapshot.LastAnnouncement,
            snapshot.Delivered
        );

        // Finished bags are added first, so that a bag that came again replaces the record of its earlier visit.
        foreach (var bag in snapshot.Bags.Where(bag => bag.IsFinished))
        {
            finishedBags.Enqueue(Add(bag));
        }

        foreach (var bag in snapshot.Bags.Where(bag => !bag.IsFinished))
        {
            Add(bag.Clone());
        }

        Controller = snapshot.Controller;
        snapshot.Joins.ToList().ForEach(joins => Joins[joins.Area] = joins);
        Paused.UnionWith(snapshot.PausedAreas);
        Decks.Draining.UnionWith(snapshot.DrainingDecks);
        Notices.Restore(snapshot);
        snapshot.Cleared.ToList().ForEach(Cleared.Add);
        Sequences.Restore(snapshot.Lines);
        foreach (var request in snapshot.Requests)
        {
            Add(request.Clone());
        }

        HandOvers.Restore(snapshot.HandOvers);
        foreach (var call in snapshot.Pending)
        {
            Add(call.Clone());
        }

        Keys.Restore(snapshot);
    }

    /// <summary>
    /// Puts a bag into every count that it belongs to, or takes it out. A bag is taken out before each change, and put back after
    /// it.
    /// </summary>
    private void Count(LedgerBag bag, int change)
    {
        var deck = layout.DeckOf(bag.Area);
        atPorts[bag.Area] += bag.Stage is BagStage.Queued or BagStage.Unloading || bag.AwaitsLift ? change : 0;
        if (bag.Stage == BagStage.Queued)
        {
            Queued += change;
            Decks.Queued[deck] += change;
            QueueLengths[bag.Facts.Input] += change;
        }
        else if (!bag.HasGone)
        {
            Stored += change;
            Decks.Stored[deck] += change;
            ChangeSpace(bag.Area, -change);
        }

        if (bag.Stage == BagStage.Unloading && change > 0)
        {
            FlightNamed(bag.Facts.Flight).UnloadingIn.Add(bag.Area);
        }
        else if (bag.Stage == BagStage.Unloading)
        {
            Flights[bag.Facts.Flight].UnloadingIn.Remove(bag.Area);
            DropIfUnused(bag.Facts.Flight);
        }
        else if (bag.Stage is BagStage.Queued or BagStage.Stored && !bag.Facts.Fetched)
        {
            var flight = FlightNamed(bag.Facts.Flight);
            flight.Waiting += change;
            if (layout.DeckCount > 1)
            {
                flight.CountOnDeck(deck, change);
            }

            if (bag.Facts.HasDueMs)
            {
                flight.CountDue(bag.Facts.DueMs, change);
                WaitingWithDue += change;
            }

            if (bag.Facts.Held)
            {
                flight.CountHeld(bag.Facts.Id, change);
            }
            else if (bag.Stage == BagStage.Stored)
            {
                flight.CountStored(bag.Area, change);
            }

            DropIfUnused(bag.Facts.Flight);
        }
    }

    /// <summary>Adds a bag. Its record replaces any record of an earlier visit by the same bag.</summary>
    private LedgerBag Add(LedgerBag bag)
    {
        if (Bags.Remove(bag.Facts.Id, out var earlier))
        {
            BagIndex.Remove(earlier);
        }

        Count(Bags[bag.Facts.Id] = bag, +1);
        BagIndex.Add(bag);
        return bag;
    }

    /// <summary>The one way in which a bag's stage, area and facts change.</summary>
    private void Change(LedgerBag bag, BagStage stage, int area, BagFacts? facts = null, bool? awaitsLift = null)
    {
        var (stageBefore, factsBefore) = (bag.Stage, bag.Facts);
        Count(bag, -1);
        (bag.Stage, bag.Area, bag.Facts, bag.AwaitsLift) = (stage, area, facts ?? bag.Facts, awaitsLift ?? bag.AwaitsLift);
        Count(bag, +1);
        BagIndex.Changed(bag, stageBefore, factsBefore);
    }

    private void Add(LedgerRequest request)
    {
        Requests[request.Id] = request;
        RequestNumbers.Add(request.Id);
        if (request.Sequence.Length > 0)
        {
            RequestsBySequence.TryAdd(request.Sequence, []);
            RequestsBySequence[request.Sequence].Add(request.Id);
        }

        if (request.IsAhead)
        {
            Unopened.Add((request.OpensMs, request.Id));
        }

        foreach (var share in request.Shares)
        {
            Backlog[share.Area] += share.Count;
        }

        if (request.Debt > 0)
        {
            FlightNamed(request.Flight).Open.Add(request);
        }

        if (request.IsFinished)
        {
            finishedRequests.Enqueue(request);
        }
        else
        {
            OpenRequests.Add(request.Id);
            Sequences.Add(request);
        }
    }

    private void Add(PendingCall call)
    {
        Pending.Add(call);
        foreach (var flight in call.Flights)
        {
            FlightNamed(flight).Locks++;
        }
    }

    private void ChangeSpace(int area, int change)
    {
        var hadSpace = space[area] > 0;
        space[area] += change;
        if (hadSpace && space[area] <= 0)
        {
            AreasWithSpace.Remove(area);
        }
        else if (!hadSpace && space[area] > 0)
        {
            AreasWithSpace.Add(area);
        }
    }

    private Flight FlightNamed(string name) => Flights.TryGetValue(name, out var flight) ? flight : Flights[name] = new Flight();

    private void DropIfUnused(string name)
    {
        if (Flights.TryGetValue(name, out var flight) && flight.IsUnused)
        {
            Flights.Remove(name);
        }
    }
}
