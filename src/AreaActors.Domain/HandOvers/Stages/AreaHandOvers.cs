using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.HandOvers.Stages;

/// <summary>A hand-over as its sender has journalled it.</summary>
internal sealed class OutgoingHandOver(HandOver terms)
{
    public HandOver Terms => terms;

    public long Id => terms.Id;

    public SenderStage Stage { get; set; }

    /// <summary>The neighbour's reserved cell, once it is ready.</summary>
    public Cell Room { get; set; }
}

/// <summary>A hand-over as its receiver has journalled it.</summary>
internal sealed class IncomingHandOver(HandOver terms)
{
    public HandOver Terms => terms;

    public long Id => terms.Id;

    public ReceiverStage Stage { get; set; }

    /// <summary>The reserved cell, once it is ready.</summary>
    public Cell Room { get; set; }

    /// <summary>Whether the sender may send a shuttle onto <see cref="Room"/>.</summary>
    public bool HasLentRoom => Stage is ReceiverStage.RoomReady or ReceiverStage.Revoked;
}

/// <summary>The hand-overs in which an area takes part. Only its events change them.</summary>
internal sealed class AreaHandOvers(int area)
{
    private long asked;

    /// <summary>Oldest first.</summary>
    public List<OutgoingHandOver> Outgoing { get; } = [];

    /// <summary>Oldest first.</summary>
    public List<IncomingHandOver> Incoming { get; } = [];

    public long NextId => ((long)area << HandOver.SenderShift) + asked + 1;

    public OutgoingHandOver? FindOutgoing(long id) => Outgoing.Find(handOver => handOver.Id == id);

    public IncomingHandOver? FindIncoming(long id) => Incoming.Find(handOver => handOver.Id == id);

    /// <summary>The hand-over whose room is this cell of a neighbour.</summary>
    public OutgoingHandOver Into(Cell room) => Outgoing.Find(handOver => handOver.Room == room)!;

    public void Heard(Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.MakeRoom:
                Incoming.Add(new IncomingHandOver(note.MakeRoom));
                break;
            case Note.BodyOneofCase.RoomReady when FindOutgoing(note.RoomReady.Id) is { } handOver:
                handOver.Room = note.RoomReady.Room;
                Step(handOver, HandOverStep.RoomReady);
                break;
            case Note.BodyOneofCase.Admit:
                Step(FindIncoming(note.Admit.Id)!, HandOverStep.Crossed);
                break;
            case Note.BodyOneofCase.DropRoom:
                Step(FindIncoming(note.DropRoom.Id)!, HandOverStep.GivenUp);
                break;
        }
    }

    public void Told(Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.RoomWanted:
                asked++;
                Outgoing.Add(new OutgoingHandOver(note.RoomWanted));
                break;
            case Note.BodyOneofCase.RoomReady:
                var handOver = FindIncoming(note.RoomReady.Id)!;
                handOver.Room = note.RoomReady.Room;
                Step(handOver, HandOverStep.RoomReady);
                break;
            case Note.BodyOneofCase.RoomRefused:
                Step(FindIncoming(note.RoomRefused.Id)!, HandOverStep.Refused);
                break;
            case Note.BodyOneofCase.Crossed:
                Step(FindOutgoing(note.Crossed.Id)!, HandOverStep.Crossed);
                break;
            case Note.BodyOneofCase.RoomUnused:
                Step(FindOutgoing(note.RoomUnused.Id)!, HandOverStep.GivenUp);
                break;
        }
    }

    public void CrossingReleased(Order move) => Step(Into(move.To), HandOverStep.CrossingReleased);

    public void SaveTo(AreaSnapshot snapshot)
    {
        static AreaHandOver Stored(HandOver terms, Cell room, bool revoked) =>
            new()
            {
                Terms = terms,
                X = room.X,
                Y = room.Y,
                Revoked = revoked,
            };

        snapshot.LastHandOver = asked;
        snapshot.Outgoing.Add(Outgoing.Select(handOver => Stored(handOver.Terms, handOver.Room, revoked: false)));
        snapshot.Incoming.Add(
            Incoming.Select(handOver =>
                Stored(handOver.Terms, handOver.Room, handOver.Stage is ReceiverStage.Refused or ReceiverStage.Revoked)
            )
        );
    }

    /// <summary>A snapshot stores the facts from which each stage follows, and not the stage.</summary>
    public void RestoreFrom(AreaSnapshot snapshot)
    {
        asked = snapshot.LastHandOver;
        foreach (var stored in snapshot.Outgoing)
        {
            var room = new Cell(stored.X, stored.Y);
            var stage =
                room == default ? SenderStage.Asked
                : snapshot.Orders.Any(open => open.Order.To == room) ? SenderStage.Crossing
                : SenderStage.RoomReady;
            Outgoing.Add(new OutgoingHandOver(stored.Terms) { Stage = stage, Room = room });
        }

        foreach (var stored in snapshot.Incoming)
        {
            var room = new Cell(stored.X, stored.Y);
            var stage = room == default ? ReceiverStage.MakingRoom : ReceiverStage.RoomReady;
            Incoming.Add(
                new IncomingHandOver(stored.Terms)
                {
                    Stage = stored.Revoked ? stage.After(HandOverStep.Refused) : stage,
                    Room = room,
                }
            );
        }
    }

    private void Step(OutgoingHandOver handOver, HandOverStep step)
    {
        if ((handOver.Stage = handOver.Stage.After(step)) == SenderStage.Ended)
        {
            Outgoing.Remove(handOver);
        }
    }

    private void Step(IncomingHandOver handOver, HandOverStep step)
    {
        if ((handOver.Stage = handOver.Stage.After(step)) == ReceiverStage.Ended)
        {
            Incoming.Remove(handOver);
        }
    }
}
