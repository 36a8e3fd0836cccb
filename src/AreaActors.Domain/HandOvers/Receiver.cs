using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.HandOvers;

/// <summary>The receiver's decisions: it empties a border cell, and plans round it until the hand-over has ended.</summary>
internal sealed class Receiver(Draft draft, Sender sender)
{
    private readonly AreaState state = draft.State;
    private readonly List<IncomingHandOver> incoming = draft.State.HandOvers.Incoming;
    private readonly AreaPlan plan = draft.Plan;
    private readonly Grid grid = draft.State.Shape.Grid;
    private readonly RoomChoice choice = new(draft);
    private readonly Rooms rooms = draft.Rooms;
    private readonly Dictionary<long, long> overdueAtMs = [];

    /// <summary>When the next lent room falls overdue.</summary>
    public long WakeAtMs { get; private set; } = Machine.Never;

    public void Reset()
    {
        rooms.ClearCells();
        foreach (var handOver in incoming.Where(handOver => handOver.HasLentRoom))
        {
            Reserve(handOver, grid.IndexOf(handOver.Room));
        }
    }

    /// <summary>Whether the hand-over has been neither refused nor given a cell in the plan.</summary>
    public bool NeedsRoom(IncomingHandOver handOver) => handOver.Stage == ReceiverStage.MakingRoom && !rooms.Has(handOver.Id);

    /// <summary>Gives the room of a hand-over that has ended back to the plan.</summary>
    public void Ended(long handOver)
    {
        overdueAtMs.Remove(handOver);
        if (rooms.IsOverdue(handOver))
        {
            draft.Drop();
        }

        if (rooms.Remove(handOver) is > 0 and var cell && !draft.IsDropped)
        {
            plan.Board.Reopen(cell);
        }
    }

    /// <summary>
    /// Has the plan go round the rooms whose senders have been silent for too long. A restart begins the wait again.
    /// </summary>
    public void MarkOverdueRooms()
    {
        WakeAtMs = Machine.Never;
        if (state.IsPaused)
        {
            overdueAtMs.Clear();
            return;
        }

        for (var i = 0; i < incoming.Count && draft.Waits.LendRoomMs is { } lendMs; i++)
        {
            var id = incoming[i].Id;
            if (!incoming[i].HasLentRoom || rooms.IsOverdue(id))
            {
                continue;
            }

            overdueAtMs.TryAdd(id, draft.NowMs + lendMs);
            if (draft.NowMs < overdueAtMs[id])
            {
                WakeAtMs = Math.Min(WakeAtMs, overdueAtMs[id]);
                continue;
            }

            rooms.MarkOverdue(id);
            draft.Drop();
        }
    }

    public IEnumerable<Holdup> Waiting() =>
        from handOver in incoming
        where rooms.IsOverdue(handOver.Id)
        let neighbour = state.Shape.Layout.Areas[handOver.Terms.Sender].Id
        select new Holdup(
            $"Cell {handOver.Room} is kept empty for a bag from area {neighbour}, which has not said whether the bag has crossed."
        );

    /// <summary>Refuses every hand-over that can still be refused.</summary>
    public void RefuseAll() =>
        incoming.FindAll(handOver => handOver.Stage is ReceiverStage.MakingRoom or ReceiverStage.RoomReady).ForEach(Refuse);

    /// <summary>
    /// Makes rooms while the area stands still for a joint plan. Only that plan's hand-overs get a room, on the cell that the
    /// plan has emptied. Wanted bags from next door wait, since a refusal would be a dead end for them. All others are refused.
    /// </summary>
    public void MakeRoomsForJointPlanOnly()
    {
        foreach (var handOver in incoming.Where(handOver => handOver.Terms.Reason != HandOverReason.Delivery))
        {
            if (handOver.Terms.Reason != HandOverReason.JointPlan && handOver.Stage == ReceiverStage.RoomReady)
            {
                Refuse(handOver);
            }
            else if (NeedsRoom(handOver))
            {
                var isWanted = handOver.Terms.Reason == HandOverReason.JointPlan;
                Settle(
                    handOver,
                    isWanted && choice.Entries(handOver.Terms) is [var entry] && plan.Board.IsFree(entry.Cell) ? entry.Cell : 0
                );
            }
        }
    }

    public void RevokeBlockedRooms()
    {
        foreach (var handOver in incoming)
        {
            if (handOver.Stage == ReceiverStage.RoomReady && state.IsOutOfUse(handOver.Room))
            {
                Refuse(handOver);
            }
        }
    }

    /// <summary>Makes the rooms for bags that are to be stored here.</summary>
    public void MakeRooms()
    {
        var waiting = 0;
        foreach (var handOver in incoming)
        {
            var isNow = NeedsRoom(handOver) && handOver.Terms.Reason != HandOverReason.Delivery;
            waiting += isNow && !TrySettle(handOver) ? 1 : 0;
        }

        plan.Space -= waiting;
    }

    /// <summary>A room is ready when the floor has shown its cell empty, and nothing is planned through it.</summary>
    public void AnnounceReadyRooms()
    {
        foreach (var handOver in incoming)
        {
            if (
                handOver.Stage == ReceiverStage.MakingRoom
                && rooms.CellOf(handOver.Id) is > 0 and var cell
                && state.Claims[cell] == 0
                && plan.Actions.NextInto(cell) == ActionGraph.None
            )
            {
                var news = new HandOverNews { Id = handOver.Id };
                (news.X, news.Y) = grid.CellAt(cell);
                draft.Tell(new Note { RoomReady = news });
                MarkOverdueRooms();
            }
        }
    }

    public void Refuse(IncomingHandOver handOver) => Refuse(handOver, DeadEnd.Types.Kind.None);

    public void Refuse(IncomingHandOver handOver, DeadEnd.Types.Kind cause) =>
        draft.Tell(new Note { RoomRefused = new HandOverNews { Id = handOver.Id, DeadEnd = cause } });

    /// <summary>Gives a hand-over the cell that the steps on the board have emptied.</summary>
    public void Lend(IncomingHandOver handOver, int cell)
    {
        plan.Adopt();
        plan.Space--;
        Reserve(handOver, cell);
    }

    /// <summary>
    /// Plans a room or refuses. False if the bag has no place here, so that the area first hands one of its own onward.
    /// </summary>
    private bool TrySettle(IncomingHandOver handOver)
    {
        var terms = handOver.Terms;
        var entries = terms.Reason == HandOverReason.JointPlan ? [] : choice.Entries(terms);
        var hasSpace = plan.Space > 0;
        var cell = hasSpace ? choice.EmptyOneOf(entries, terms) : 0;
        if (
            cell == 0
            && terms.Onward
            && draft.Cleared.LetsABagPass
            && entries.FindAll(entry => plan.Board.IsFree(entry.Cell)) is [_, ..] free
        )
        {
            cell = choice.CheapestThatLeadsOn(free, terms);
        }

        var mayPushOn = (terms.Onward && !hasSpace) || (terms.SpaceBeyond && plan.OutOfUse.Length > 0);
        if (cell == 0 && mayPushOn && entries.Count > 0)
        {
            if (!state.HandOvers.Outgoing.Exists(onward => onward.Terms.MakesSpaceFor == terms.Id))
            {
                sender.Ask(
                    new HandOver { MakesSpaceFor = terms.Id },
                    null,
                    choice.CheapestThatLeadsOn(entries, terms),
                    [terms.Heading]
                );
            }

            return false;
        }

        Settle(handOver, cell);
        return true;
    }

    /// <param name="handOver">A hand-over that needs a room.</param>
    /// <param name="cell">The room, which the steps on the board have emptied, or 0 to refuse.</param>
    private void Settle(IncomingHandOver handOver, int cell)
    {
        if (cell == 0)
        {
            Refuse(handOver);
        }
        else
        {
            Lend(handOver, cell);
        }
    }

    private void Reserve(IncomingHandOver handOver, int cell)
    {
        rooms.Add(handOver.Id, cell);
        plan.Board.Close(cell);
    }
}
