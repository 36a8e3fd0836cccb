using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.HandOvers.Stages;

/// <summary>A hand-over as the coordinator has journalled it.</summary>
internal sealed class CoordinatedHandOver(HandOver terms)
{
    public HandOver Terms => terms;

    public CoordinatorStage Stage { get; set; }

    /// <summary>Null unless it has been routed.</summary>
    public int? Receiver { get; set; }
}

/// <summary>The hand-overs under way in the whole store. Only the coordinator's events change them.</summary>
/// <param name="changeSpace">Is given an area, and by how many bags a hand-over changes its space.</param>
internal sealed class CoordinatorHandOvers(Action<int, int> changeSpace)
{
    /// <summary>How a snapshot writes the receiver of <see cref="CoordinatorStage.Refused"/>.</summary>
    private const int NoReceiver = -1;

    private readonly Dictionary<long, CoordinatedHandOver> byId = [];

    public int Count => byId.Count;

    /// <summary>Oldest first.</summary>
    public List<CoordinatedHandOver> Unrouted { get; } = [];

    public CoordinatedHandOver? Find(long id) => byId.GetValueOrDefault(id);

    public IEnumerable<CoordinatedHandOver> RoutedTo(int area) =>
        byId.Values.Where(handOver => handOver.Receiver == area).OrderBy(handOver => handOver.Terms.Id);

    /// <summary>The senders and receivers of the routed hand-overs.</summary>
    public IEnumerable<int> Parties() =>
        byId.Values.SelectMany(handOver =>
            handOver.Receiver is { } receiver ? [handOver.Terms.Sender, receiver] : Array.Empty<int>()
        );

    public void Heard(Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.RoomWanted:
                Add(note.RoomWanted);
                break;
            case Note.BodyOneofCase.Crossed:
                Step(byId[note.Crossed.Id], HandOverStep.Crossed);
                break;
            case Note.BodyOneofCase.RoomUnused:
                Step(byId[note.RoomUnused.Id], HandOverStep.GivenUp);
                break;
        }
    }

    public void Told(int area, Note note)
    {
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.MakeRoom:
                Route(byId[note.MakeRoom.Id], area);
                break;
            case Note.BodyOneofCase.RoomRefused:
                Step(byId[note.RoomRefused.Id], HandOverStep.Refused);
                break;
        }
    }

    public IEnumerable<LedgerHandOver> Save() =>
        Unrouted
            .Select(handOver => new LedgerHandOver { Terms = handOver.Terms })
            .Concat(
                byId.Values.Where(handOver => handOver.Stage != CoordinatorStage.Unrouted)
                    .OrderBy(handOver => handOver.Terms.Id)
                    .Select(handOver => new LedgerHandOver { Terms = handOver.Terms, Receiver = handOver.Receiver ?? NoReceiver })
            );

    public void Restore(IEnumerable<LedgerHandOver> saved)
    {
        foreach (var stored in saved)
        {
            var handOver = Add(stored.Terms);
            if (stored.Receiver == NoReceiver)
            {
                Step(handOver, HandOverStep.Refused);
            }
            else if (stored.HasReceiver)
            {
                Route(handOver, stored.Receiver);
            }
        }
    }

    private CoordinatedHandOver Add(HandOver terms)
    {
        Unrouted.Add(byId[terms.Id] = new CoordinatedHandOver(terms));
        return Unrouted[^1];
    }

    private void Route(CoordinatedHandOver handOver, int receiver)
    {
        Step(handOver, HandOverStep.Routed);
        handOver.Receiver = receiver;
        changeSpace(receiver, -1);
    }

    private void Step(CoordinatedHandOver handOver, HandOverStep step)
    {
        if (handOver.Stage == CoordinatorStage.Unrouted)
        {
            Unrouted.Remove(handOver);
        }

        if ((handOver.Stage = handOver.Stage.After(step)) == CoordinatorStage.Ended)
        {
            byId.Remove(handOver.Terms.Id);
            if (handOver.Receiver is { } receiver)
            {
                changeSpace(receiver, +1);
            }
        }
    }
}
