using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.JointPlans;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Cause = AreaActors.Domain.Protocol.DeadEnd.Types.Kind;

namespace AreaActors.Domain.Coordination.Shares;

/// <summary>
/// What happens to work that is stuck. Within a deck's epoch, which lasts until a cell or an area closes or opens or a shuttle
/// stops short, it only goes down these rungs:
/// <list type="number">
/// <item>Its area takes the bag to the output, or along its known way. The first dead end ends this rung for that bag.</item>
/// <item>A bag with no dead end stands in, as <see cref="Sharing"/> gives out no other.</item>
/// <item>A joint plan takes a shut-in bag all the way to the output, or stores the first bag of a queue.</item>
/// <item>There is no such plan, so the work waits. Looking for one again, now and then, moves nothing and stops no area.</item>
/// </list>
/// </summary>
internal sealed class Ladder(
    Machine coordinator,
    Layout layout,
    Ledger ledger,
    Presence presence,
    KnownWays ways,
    Sharing sharing
)
{
    private const int QueueChecksInOneWait = 4;

    private readonly Waits waits = new(layout, coordinator.Settings);
    private readonly DeadEnds deadEnds = sharing.DeadEnds;
    private readonly Dictionary<StuckWork, long> lookAtMs = [];
    private readonly SortedDictionary<int, (StuckWork Work, JointPlanLeader Leader)> plansByDeck = [];
    private readonly long[] restsUntilMs = new long[layout.DeckCount];
    private long checkQueuesAtMs = Machine.Never;
    private long lastPlan;

    public long WakeAtMs { get; private set; } = Machine.Never;

    /// <summary>A dead end counts only if its area still has the bag, and went by the way that is known now.</summary>
    public void Heard(int area, DeadEnd deadEnd)
    {
        EndEpochs();
        var isStillThere = ledger.Bags.GetValueOrDefault(deadEnd.Bag) is { Stage: BagStage.Stored } bag && bag.Area == area;
        if (isStillThere && ways.Doors(area, deadEnd.Way.Output).SequenceEqual(deadEnd.Way.Doors))
        {
            deadEnds.Add(deadEnd);
        }
    }

    public void Heard(int area, JointAnswer answer)
    {
        if (plansByDeck.TryGetValue(layout.DeckOf(area), out var plan))
        {
            plan.Leader.Answered(area, answer);
        }
    }

    /// <summary>The input's queue has moved, so it is not stuck.</summary>
    public void Loaded(int area, string input) => _ = lookAtMs.Count > 0 && lookAtMs.Remove(new StuckWork(area, 0, input));

    /// <summary>Has every bag of a deck that has changed start again from the first rung.</summary>
    public void EndEpochs()
    {
        var decks = ways.TakeChangedDecks();
        foreach (var deck in decks)
        {
            deadEnds.ForgetDeck(deck, exceptBag: plansByDeck.GetValueOrDefault(deck).Leader?.Bag);
            foreach (var work in lookAtMs.Keys.Where(work => work.Request != 0 && layout.DeckOf(work.Area) == deck))
            {
                lookAtMs.Remove(work);
            }
        }

        if (decks.Length > 0)
        {
            sharing.ShareOutEverything();
        }
    }

    public void Decide()
    {
        ListQueues();
        if (plansByDeck.Count > 0)
        {
            plansByDeck.Values.ToList().ForEach(plan => Lead(plan.Work, plan.Leader));
        }

        ListRequestsWithNoStandIn();
        WakeAtMs = checkQueuesAtMs;
        if (lookAtMs.Count > 0)
        {
            BeginPlansThatAreDue();
        }

        foreach (var (_, leader) in plansByDeck.Values)
        {
            WakeAtMs = Math.Min(WakeAtMs, leader.WakeAtMs);
        }
    }

    /// <summary>
    /// Lists each waiting queue for a joint plan, but only after a long wait. Until then the queue relies on the ordinary
    /// overflow, which is slow in a nearly full store but stops no area.
    /// </summary>
    private void ListQueues()
    {
        var intervalMs = waits.PatienceMs / QueueChecksInOneWait;
        if (coordinator.NowMs >= checkQueuesAtMs)
        {
            checkQueuesAtMs = Machine.Never;
            foreach (
                var input in layout.Inputs.Where(input =>
                    ledger.QueueLengths[input.Id] > 0 && !ledger.Notices.IsBlocked(input.Cell)
                )
            )
            {
                lookAtMs.TryAdd(new(layout.AreaAt(input.Cell.X), 0, input.Id), coordinator.NowMs + waits.PatienceMs - intervalMs);
            }
        }

        checkQueuesAtMs = ledger.Queued > 0 ? Math.Min(checkQueuesAtMs, coordinator.NowMs + intervalMs) : Machine.Never;
    }

    private void ListRequestsWithNoStandIn()
    {
        foreach (var request in sharing.TakeThoseLeftShort())
        {
            foreach (var bag in ShutInBags(request))
            {
                lookAtMs.TryAdd(new StuckWork(presence.WorkingAround(bag.Area).First, request.Id, ""), coordinator.NowMs);
            }
        }
    }

    /// <summary>Each deck has one plan at a time, for the work that has waited longest.</summary>
    private void BeginPlansThatAreDue()
    {
        long DueMs(StuckWork work) =>
            plansByDeck.ContainsKey(layout.DeckOf(work.Area))
                ? Machine.Never
                : Math.Max(lookAtMs[work], restsUntilMs[layout.DeckOf(work.Area)]);
        var due = lookAtMs.Keys.Where(work => DueMs(work) <= coordinator.NowMs).OrderBy(work => (lookAtMs[work], work.Request));
        foreach (var work in due.ToList().Where(work => DueMs(work) <= coordinator.NowMs))
        {
            lookAtMs.Remove(work);
            if (TaskFor(work) is { } task)
            {
                // Plans are numbered by the clock, so that a new coordinator does not mistake a late answer to an old plan for an
                // answer to its own.
                lastPlan = Math.Max(lastPlan + 1, coordinator.NowMs);
                var leader = new JointPlanLeader(coordinator, layout, presence, waits, lastPlan, task);
                plansByDeck[layout.DeckOf(work.Area)] = (work, leader);
                leader.Look();
            }
        }

        WakeAtMs = lookAtMs.Keys.Select(DueMs).Append(WakeAtMs).Min();
    }

    /// <summary>
    /// The task of a joint plan for the work. Null if the work is not stuck any more, or if no plan could help it.
    /// </summary>
    private JointTask? TaskFor(StuckWork work)
    {
        if (work.Request == 0)
        {
            var mayHaveSpace = ledger.HasSpaceOn(layout.DeckOf(work.Area)) || presence.Away.Count > 0;
            return ledger.QueueLengths[work.Input] > 0 && mayHaveSpace && !presence.IsOutOfService(work.Area)
                ? new JointTask(work.Area, [], "", work.Input)
                : null;
        }

        var request = ledger.Requests.GetValueOrDefault(work.Request);
        var bags = ShutInBags(request).Where(bag => presence.WorkingAround(bag.Area).First == work.Area).ToList();
        return bags.Count > 0 ? new JointTask(bags[0].Area, bags, request!.Output, "") : null;
    }

    /// <summary>The bags that a joint plan could bring out for a request whose turn it is.</summary>
    private IEnumerable<LedgerBag> ShutInBags(LedgerRequest? request) =>
        request is not null && IsOwedMore(request)
            ? from found in deadEnds.Of(request)
              where found.DeadEnd.Cause == Cause.ShutIn && sharing.MayGive(request, found.Bag.Area)
              select found.Bag
            : [];

    private bool IsOwedMore(LedgerRequest request) => request.Debt > request.Shared && ledger.IsDue(request);

    private void Lead(StuckWork work, JointPlanLeader leader)
    {
        var request = ledger.Requests.GetValueOrDefault(work.Request);
        LedgerBag? Bag() => leader.Bag is null ? null : ledger.Bags.GetValueOrDefault(leader.Bag);
        var isWanted =
            work.Request == 0
            || (request is not null && IsOwedMore(request) && (leader.Bag is null || request.Accepts(Bag())));
        var outcome = leader.Decide(isWanted);
        if (outcome == JointOutcome.UnderWay)
        {
            _ = leader.Bag is not null && sharing.InJointPlans.Add(work.Request);
            return;
        }

        var deck = layout.DeckOf(work.Area);
        plansByDeck.Remove(deck);
        sharing.InJointPlans.Remove(work.Request);
        restsUntilMs[deck] = leader.HasStoppedAreas ? coordinator.NowMs + waits.BetweenJointPlansMs : 0;
        lookAtMs[work] = coordinator.NowMs + (outcome == JointOutcome.Served || !isWanted ? 0 : waits.PatienceMs);
        if (request is not null && outcome == JointOutcome.Served && Bag() is { } bag)
        {
            // The bag stands on the output. It is not stuck any more, even if its share cannot be given at this moment.
            deadEnds.ForgetBag(bag, _ => true);
            sharing.Follow(request, bag);
        }
        else if (request is not null)
        {
            sharing.ShareOut(request.Flight);
        }
    }

    /// <summary>
    /// A request's shut-in bags in the run of working areas that begins at an area, or the queue of that area's input.
    /// </summary>
    private readonly record struct StuckWork(int Area, long Request, string Input);
}
