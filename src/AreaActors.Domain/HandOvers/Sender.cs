using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers;

/// <summary>
/// The sender's decisions. A crossing is planned only once its room is ready, so no plan ever waits on another area, and two
/// areas pushing toward each other cannot deadlock.
/// </summary>
internal sealed class Sender(Draft draft)
{
    private readonly AreaShape shape = draft.State.Shape;
    private readonly AreaHandOvers handOvers = draft.State.HandOvers;
    private readonly Board board = draft.Plan.Board;
    private readonly List<long> planned = [];

    public List<IHandOverReason> Reasons { get; } = [];

    /// <summary>Whether the crossing is planned or released.</summary>
    public bool IsUsed(OutgoingHandOver handOver) => handOver.Stage == SenderStage.Crossing || planned.Contains(handOver.Id);

    /// <summary>Whether the floor has been silent about its crossing for so long that nothing waits for it any more.</summary>
    public bool IsOverdue(OutgoingHandOver handOver) =>
        handOver.Stage == SenderStage.Crossing
        && draft.State.Orders.Exists(open => open.Order.To == handOver.Room && draft.Overdue.Contains(open));

    /// <summary>The hand-over that this bag asked for and has not used.</summary>
    public OutgoingHandOver? UnusedBy(AreaBag bag)
    {
        foreach (var handOver in handOvers.Outgoing)
        {
            if (handOver.Terms.Bag == bag.Id && !IsUsed(handOver))
            {
                return handOver;
            }
        }

        return null;
    }

    /// <summary>
    /// Gives up the hand-overs that have no room yet, after the plan is dropped. They may offer rows that the bag cannot reach
    /// any more.
    /// </summary>
    public void Reset()
    {
        planned.Clear();
        handOvers.Outgoing.FindAll(handOver => handOver.Stage == SenderStage.Asked).ForEach(GiveUp);
    }

    /// <summary>
    /// Asks for a room, offering the rows of each side's border that can be reached from a cell, and whose doors pass a test if
    /// one is given.
    /// </summary>
    public void Ask(HandOver terms, AreaBag? bag, int from, ReadOnlySpan<Side> sides, Func<int, bool>? isUsableDoor = null)
    {
        var steps = board.StepsFrom(from);
        int StepsToDoor(int cell, Side side) =>
            steps[cell] != Board.Unreachable && isUsableDoor?.Invoke(cell + (int)side) != false ? steps[cell] : HandOver.NoWay;
        foreach (var side in sides)
        {
            var rows = side == Side.Left ? terms.LeftSteps : terms.RightSteps;
            for (var y = 1; y <= shape.Grid.Height && shape.HasNeighbour(side); y++)
            {
                rows.Add(StepsToDoor(shape.BorderCell(side, y), side));
            }

            if (rows.All(count => count < 0))
            {
                // A room or a queue at the border may hide a side for a moment, so the sender must be refused and ask again.
                terms.MayWait = terms.MayWait && (rows.Count == 0 || HasNoWayTo(from, side));
                rows.Clear();
            }
        }

        Ask(terms, bag);
    }

    /// <summary>Asks for a room on terms that already say where.</summary>
    public void Ask(HandOver terms, AreaBag? bag)
    {
        (terms.Id, terms.Bag) = (handOvers.NextId, bag?.Id ?? "");
        if (bag?.Facts.HasDueMs == true)
        {
            terms.DueMs = bag.DueMs;
        }

        draft.Tell(new Note { RoomWanted = terms });
    }

    /// <summary>Lets a reason plan the crossings of its hand-overs, newest first.</summary>
    public void PlanCrossings(IHandOverReason reason)
    {
        // A failure may end other hand-overs too.
        for (var i = handOvers.Outgoing.Count - 1; i >= 0; i = Math.Min(i, handOvers.Outgoing.Count) - 1)
        {
            var handOver = handOvers.Outgoing[i];
            switch (
                reason.Covers(handOver.Terms.Reason) && !IsUsed(handOver) ? reason.PlanCrossing(handOver) : CrossingPlan.NotYet
            )
            {
                case CrossingPlan.Planned:
                    draft.Plan.Adopt();
                    break;
                case CrossingPlan.Abandoned:
                    Fail(handOver);
                    break;
            }
        }
    }

    /// <summary>Pushes from a taken cell through the room's door. The last shuttle on the path is the one that crosses.</summary>
    public bool TryPushOut(OutgoingHandOver handOver, int cell) => TryCross(handOver, door => draft.Strategy.TryPush(cell, door));

    /// <summary>Opens the room's door on the board for one task, which leaves its steps there.</summary>
    public bool TryCross(OutgoingHandOver handOver, Func<int, bool> task)
    {
        var door = shape.Grid.IndexOf(handOver.Room);
        board.Reopen(door);
        var crosses = task(door);
        board.Close(door);
        if (crosses)
        {
            planned.Add(handOver.Id);
            draft.Of(draft.State.BagOn(board[door])).Task = BagTask.Cross;
        }

        return crosses;
    }

    public void Refused(HandOverNews refusal)
    {
        if (handOvers.FindOutgoing(refusal.Id) is { Stage: not SenderStage.Crossing } handOver)
        {
            if (IsUsed(handOver))
            {
                draft.Drop();
            }

            Fail(handOver, refusal.DeadEnd);
        }
    }

    /// <summary>The floor has reported the crossing move over. A move that stopped short leaves the bag with this area.</summary>
    public void CrossingEnded(Order move, bool hasCrossed)
    {
        var terms = handOvers.Into(move.To).Terms;
        var news = new HandOverNews { Id = terms.Id, Bag = move.Bag };
        news.Request = hasCrossed ? ReasonFor(terms).RequestThatFollows(terms) : 0;
        planned.Remove(news.Id);
        draft.Tell(hasCrossed ? new Note { Crossed = news } : new Note { RoomUnused = news });
    }

    public void GiveUp(OutgoingHandOver handOver) => draft.Tell(new Note { RoomUnused = new HandOverNews { Id = handOver.Id } });

    /// <summary>Call it only straight after the plan is dropped, when no crossing is planned.</summary>
    public void GiveUpAllButReleased() =>
        handOvers.Outgoing.FindAll(handOver => handOver.Stage != SenderStage.Crossing).ForEach(GiveUp);

    private void Fail(OutgoingHandOver handOver, DeadEnd.Types.Kind cause = default)
    {
        GiveUp(handOver);
        ReasonFor(handOver.Terms).Failed(handOver.Terms, cause);
    }

    private IHandOverReason ReasonFor(HandOver terms) => Reasons.Find(reason => reason.Covers(terms.Reason))!;

    private bool HasNoWayTo(int cell, Side side)
    {
        var steps = draft.Plan.LastingStepsFrom(cell);
        return Enumerable.Range(1, shape.Grid.Height).All(y => steps[shape.BorderCell(side, y)] == Board.Unreachable);
    }
}
