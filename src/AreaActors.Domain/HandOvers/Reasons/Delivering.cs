using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>
/// Sends on the wanted bags whose way leads over a border. They join that border's <see cref="BorderLine"/> in the order of the
/// needs, and each takes its share along. <see cref="Admitting"/> is the other side.
/// </summary>
internal sealed class Delivering(Draft draft, Sender sender, Needs needs) : IHandOverReason
{
    /// <summary>An unopened request's bag joins only a line that is shorter than this, so open work waits behind few.</summary>
    private const int LongestLineForUnopened = 2;

    private readonly AreaState state = draft.State;

    // The needs that a neighbour has refused for good. Their bags at that border are dead ends.
    private readonly List<(Share Share, Side Side, DeadEnd.Types.Kind Cause)> refusals = [];

    public BorderLine[] Lines { get; } = [new(draft, Side.Left), new(draft, Side.Right)];

    public bool HasLines => Lines[0].Count + Lines[1].Count > 0;

    private bool MayHaveBagsForABorder => state.Ways.Count > 0 && needs.Count > 0;

    public bool HasRefusals => refusals.Count > 0;

    /// <summary>A share that comes again may do so in a new epoch, so the neighbour is asked anew.</summary>
    public void ForgetRefusalsOfReturnedShares() => refusals.RemoveAll(refusal => !state.Shares.Exists(refusal.Share.IsLike));

    public BorderLine LineAt(Side side) => Lines[side == Side.Left ? 0 : 1];

    public bool Covers(HandOverReason reason) => reason == HandOverReason.Delivery;

    /// <summary>
    /// Empties the lines after the plan is dropped. A bag whose crossing is released still counts for its share, unless a call
    /// has taken the bag from that share. If it still counted then, the area would give back the bag's new share each time that
    /// it got it.
    /// </summary>
    public void Reset()
    {
        refusals.Clear();
        Array.ForEach(Lines, line => line.Clear());
        foreach (var handOver in state.HandOvers.Outgoing.FindAll(handOver => Covers(handOver.Terms.Reason)))
        {
            if (handOver.Stage != SenderStage.Crossing)
            {
                sender.GiveUp(handOver);
            }
            else if (!sender.IsOverdue(handOver) && state.Bags[handOver.Terms.Bag] is var bag)
            {
                draft.Of(bag).Share = ShareOf(handOver.Terms) is { } share && needs.BagsFor(share).Contains(bag) ? share : null;
            }
        }
    }

    /// <summary>Why the neighbour on a side takes no bag of a need, if it has said so.</summary>
    public DeadEnd.Types.Kind RefusalOf(Share need, Side side) =>
        refusals.Find(refusal =>
            refusal.Side == side && refusal.Share.IsLike(need) && (need.IsEarly || refusal.Cause != DeadEnd.Types.Kind.TooEarly)
        ).Cause;

    /// <summary>
    /// Lines up the bags that are on the move or on a lane, and would otherwise be put into storage. The nearest go first.
    /// </summary>
    public void LineUpFromLanes()
    {
        if (!MayHaveBagsForABorder || ShuttlesOnTheMove() is not [_, ..] shuttles)
        {
            return;
        }

        var passing =
            from need in NeedsInOrder(share => shuttles.Exists(shuttle => state.BagOn(shuttle).Facts.Flight == share.Flight))
            from found in BagsByExit(need)
            where found.Exit != Side.Here && shuttles.Contains(found.Bag.Shuttle)
            orderby -(int)found.Exit * state.Shape.Grid.CellAt(found.Cell).X
            select (need, found.Bag, Line: LineAt(found.Exit));
        foreach (var (need, bag, line) in passing)
        {
            if (needs.Demand.Remaining(need) > 0 && draft.Of(bag).Task == BagTask.Stay && line.Count < 2 * line.Length)
            {
                TryAdd(line, need, [bag.Shuttle]);
            }
        }
    }

    /// <summary>Fills the lines from storage. A need that cannot join a line keeps later needs out of that line.</summary>
    public void LineUpFromStorage()
    {
        if (!MayHaveBagsForABorder)
        {
            return;
        }

        var open = Lines.Where(line => line.Count < line.Length && state.Shape.HasNeighbour(line.Side)).ToList();
        bool MayJoinAnOpenLine(Share share) =>
            state.WayTo(share.Output).Doors is [var first, ..] doors
            && open.Exists(line => line.Side == Borders.SideOf(first) || line.Side == Borders.SideOf(doors[^1]));
        foreach (var need in NeedsInOrder(MayJoinAnOpenLine).TakeWhile(_ => open.Count > 0).Where(IsWorthSettingOff))
        {
            var bags = BagsByExit(need).ToLookup(found => found.Exit, found => found.Bag.Shuttle);
            var stranded = needs.StrandedFor(needs[need].Share);
            HashSet<int> Left(Side exit) => [.. bags[exit].Where(shuttle => IsUnplanned(shuttle) && !stranded.Contains(shuttle))];
            while (
                needs.Demand.Remaining(need) > Left(Side.Here).Count
                && open.Where(line => Left(line.Side).Count > 0 && MayJoin(line, need)).MinBy(line => line.Count) is { } line
            )
            {
                var isAdded = !needs.YieldsToIncoming(need, Exit.Border(line.Side)) && TryAdd(line, need, Left(line.Side));

                // If its bags are all stranded, the need is given back, and keeps nobody waiting.
                if (isAdded ? line.Count >= line.Length : Left(line.Side).Count > 0)
                {
                    open.Remove(line);
                }
            }
        }
    }

    /// <summary>
    /// Asks for a room once the first bag of a line is on its last move to the door. Any report from the floor may start that
    /// move.
    /// </summary>
    public void AskWhenNear()
    {
        foreach (var line in Lines)
        {
            if (line.Count > 0 && !draft.IsDropped && line.Head is var (bag, cell) && AskOf(line) is null)
            {
                var bound = state.FindOrder(bag.OrderId)?.Order.To ?? state.Shape.Grid.CellAt(bag.Cell);
                if (bound == state.Shape.Grid.CellAt(cell))
                {
                    var terms = HandOver.For(HandOverReason.Delivery);
                    (terms.Door, terms.Share) = (line.Door, line.HeadShare.Clone());
                    sender.Ask(terms, bag);
                }
            }
        }
    }

    public CrossingPlan PlanCrossing(OutgoingHandOver handOver)
    {
        if (handOver.Stage == SenderStage.Asked)
        {
            return CrossingPlan.NotYet;
        }

        sender.TryCross(
            handOver,
            room =>
            {
                LineAt(handOver.Terms.Heading).SendHead(room);
                return true;
            }
        );
        return CrossingPlan.Planned;
    }

    public void Disband(BorderLine line)
    {
        if (line.Count > 0 && AskOf(line) is { } unused)
        {
            sender.GiveUp(unused);
        }

        line.Disband();
    }

    /// <summary>
    /// A refusal with no cause means that the way has changed. The shares then go back, and come again with the new way.
    /// </summary>
    public void Failed(HandOver terms, DeadEnd.Types.Kind cause)
    {
        if (terms.Share is not { } share)
        {
            return;
        }

        if (cause == DeadEnd.Types.Kind.None)
        {
            draft.Drop();
            needs.GiveBackAll(other => other.Output == share.Output);
        }
        else if (!draft.IsDropped)
        {
            refusals.Add((share, terms.Heading, cause));
            LineAt(terms.Heading).Disband();
        }
    }

    /// <summary>
    /// The request whose share crosses with the bag, or 0. The share stays here if a call has taken the bag from it, and another
    /// bag is planned in its place.
    /// </summary>
    public long RequestThatFollows(HandOver terms) =>
        ShareOf(terms) is { } share && !state.IsLocked(share.Flight) && needs.IsOwedMoreThanPlanned(share) ? share.Request : 0;

    private Share? ShareOf(HandOver terms) =>
        terms.Share is null ? null : state.Shares.Find(share => !share.Cancelled && share.IsLike(terms.Share));

    /// <summary>The hand-over of a line's first bag, until its crossing is planned.</summary>
    private OutgoingHandOver? AskOf(BorderLine line) =>
        state.HandOvers.Outgoing.Find(handOver => handOver.Terms.Door == line.Door && !sender.IsUsed(handOver));

    private List<int> ShuttlesOnTheMove()
    {
        var board = draft.Plan.Board;
        var onLanes = board.Grid.LaneCells.Where(cell => !board.IsFree(cell) && board.IsOpen(cell)).Select(cell => board[cell]);
        return [.. onLanes.Union(draft.OnTheMove.Select(bag => bag.Shuttle))];
    }

    private bool IsWorthSettingOff(int need) => needs[need].Share.After != Share.NotOpen || needs.MayPrepare;

    private bool MayJoin(BorderLine line, int need) => needs[need].Share.After != Share.NotOpen || line.Count < LongestLineForUnopened;

    private bool IsUnplanned(int shuttle) => draft.Of(state.BagOn(shuttle)).Task == BagTask.Stay;

    private bool TryAdd(BorderLine line, int need, HashSet<int> shuttles)
    {
        var share = needs[need].Share;
        var isAdded = !needs.YieldsToHindered(need) && line.TryAdd(share, shuttles, needs.StrandedFor(share));
        if (isAdded)
        {
            needs.Demand.Settle(need);
        }

        return isAdded;
    }

    /// <summary>
    /// The needs that may have bags for a border: first those whose turn has come. Locked flights are left out, since their
    /// shares cannot cross with a bag.
    /// </summary>
    private IEnumerable<int> NeedsInOrder(Predicate<Share> isChosen) =>
        from need in Enumerable.Range(0, needs.Count)
        let share = needs[need].Share
        where needs.Demand.Remaining(need) > 0 && isChosen(share) && !state.IsLocked(share.Flight)
        orderby share.IsEarly
        select need;

    private IEnumerable<(AreaBag Bag, int Cell, Side Exit)> BagsByExit(int need) =>
        needs.UnplannedBagsWithExits(need).Where(found => RefusalOf(needs[need].Share, found.Exit) == default);
}
