using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Stages;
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
    private readonly Dictionary<long, int> roomByHandOver = [];

    /// <summary>The rooms that are planned or ready. Each counts as a stored bag.</summary>
    public int Rooms => roomByHandOver.Count;

    public void Reset()
    {
        roomByHandOver.Clear();
        foreach (var handOver in incoming.Where(handOver => handOver.HasLentRoom))
        {
            Reserve(handOver, grid.IndexOf(handOver.Room));
        }
    }

    /// <summary>Whether it has been neither refused nor given a cell in the plan.</summary>
    public bool NeedsRoom(IncomingHandOver handOver) =>
        handOver.Stage == ReceiverStage.MakingRoom && !roomByHandOver.ContainsKey(handOver.Id);

    /// <summary>Gives the room of a hand-over that has ended back to the plan.</summary>
    public void Ended(long handOver)
    {
        if (roomByHandOver.Remove(handOver, out var cell))
        {
            plan.Board.Reopen(cell);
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

    public void MakeRooms()
    {
        var waiting = 0;
        foreach (var handOver in incoming)
        {
            waiting += NeedsRoom(handOver) && !TrySettle(handOver) ? 1 : 0;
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
                && roomByHandOver.TryGetValue(handOver.Id, out var cell)
                && state.Claims[cell] == 0
                && plan.Actions.NextInto(cell) == ActionGraph.None
            )
            {
                var news = new HandOverNews { Id = handOver.Id };
                (news.X, news.Y) = grid.CellAt(cell);
                draft.Tell(new Note { RoomReady = news });
            }
        }
    }

    public void Refuse(IncomingHandOver handOver) => draft.Tell(new Note { RoomRefused = new HandOverNews { Id = handOver.Id } });

    /// <summary>Plans a room or refuses. False if the area is full, and must first hand a bag of its own onward.</summary>
    private bool TrySettle(IncomingHandOver handOver)
    {
        var terms = handOver.Terms;
        var entries = choice.Entries(terms);
        var hasSpace = plan.Space + (terms.IsRescue ? state.Shape.Reserve : 0) > 0;
        if (!hasSpace && terms.Onward && entries.Count > 0)
        {
            if (!state.HandOvers.Outgoing.Exists(onward => onward.Terms.MakesSpaceFor == terms.Id))
            {
                sender.Ask(new HandOver { MakesSpaceFor = terms.Id }, null, entries.MinBy(entry => entry.Price).Cell, [terms.Heading]);
            }

            return false;
        }

        if (choice.EmptyOneOf(entries, terms, hasSpace) is > 0 and var cell)
        {
            plan.Adopt();
            plan.Space--;
            Reserve(handOver, cell);
        }
        else
        {
            Refuse(handOver);
        }

        return true;
    }

    private void Reserve(IncomingHandOver handOver, int cell)
    {
        roomByHandOver[handOver.Id] = cell;
        plan.Board.Close(cell);
    }
}
