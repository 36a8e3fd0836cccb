using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.Orders;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Areas.Tasks;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Domain.Areas;

/// <summary>One storage area. It owns its cells, plans its own inputs and outputs, and releases its own moves.</summary>
internal sealed class Area : Machine
{
    private readonly Outbox outbox;
    private readonly Dispatcher dispatcher;
    private readonly FloorReports reports;
    private readonly AreaPlanner planner;

    public Area(Layout layout, int index, MachineSettings settings)
        : base(settings)
    {
        State = new AreaState(new AreaShape(layout, index));
        Draft = new Draft(this, State);
        planner = new AreaPlanner(Draft);
        outbox = new Outbox(this, Draft);
        dispatcher = new Dispatcher(this, Draft, outbox);
        reports = new FloorReports(this, Draft, planner);
    }

    public override string PersistenceId => PersistenceIdOf(State.Shape.Index);

    public AreaState State { get; }

    public Draft Draft { get; }

    protected override long OwnWakeAtMs => Math.Min(Draft.WakeAtMs, Math.Min(dispatcher.WakeAtMs, outbox.ResendAtMs));

    public static string PersistenceIdOf(int index) => $"area-{index}";

    protected override void Evolve(Event happened) => State.Evolve(happened);

    protected override void SaveState(Snapshot snapshot) => snapshot.Area = State.Save();

    protected override void RestoreState(Snapshot snapshot) => State.Restore(snapshot.Area);

    protected override void OnActivated()
    {
        outbox.SendAgain(State.Orders);
        SendQuoteTo(State.Shape.Index);
    }

    protected override void OnMessage(Mail mail, object? caller)
    {
        if (mail.Reports is not { } batch)
        {
            Answer(caller, AreaViews.Answer(Draft, planner, mail.Query));
            return;
        }

        for (var i = 0; i < batch.Items.Count; i++)
        {
            var report = batch.Items[i];
            AdvanceTo(report.TimeMs);
            Raise(reports.Take(report) && report.IsFinal ? Urgency.Soon : Urgency.None);
        }

        if (caller is not null)
        {
            Answer(caller, new Reply());
        }
    }

    protected override void OnNote(int area, Note note)
    {
        RecordHeard(area, note);
        planner.Hear(note);
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.SetBlock when note.SetBlock.IsCalled:
                ConfirmBlock(note.SetBlock);
                dispatcher.PauseUnloading();
                break;
            case Note.BodyOneofCase.Confirm:
                Draft.Tell(
                    new Note
                    {
                        Confirmed = new Confirmed { Ticket = note.Confirm, LastUnloadStartedMs = long.MinValue },
                    }
                );
                break;
            case Note.BodyOneofCase.Share or Note.BodyOneofCase.Resume:
                dispatcher.PauseUnloading();
                break;
        }
    }

    protected override void OnDecide()
    {
        outbox.ChaseUnreported();
        do
        {
            planner.Extend();
        } while (dispatcher.ReleaseWhatIsReady());

        Holds.Confirm(Draft);
        Raise(outbox.HasRelease ? Urgency.Now : Urgency.None);
    }

    protected override FloorRelease? TakeRelease() => outbox.TakeRelease();

    protected override void ReadQuotes(Packet packet) => planner.Balancing.ReadQuotes(packet);

    protected override void WriteQuotes(Packet packet) => packet.Quote = planner.Balancing.OwnQuote();

    /// <summary>
    /// A neighbour that was promised the cell could still send a shuttle onto it, until it has heard that the room is refused.
    /// </summary>
    private void ConfirmBlock(SetBlock block)
    {
        var confirmed = new Confirmed { Ticket = block.Ticket, LastUnloadStartedMs = long.MinValue };
        confirmed.PromisedTo.Add(
            State
                .HandOvers.Incoming.Where(handOver => block.Blocked && handOver.Room == block.Cell)
                .Select(handOver => handOver.Terms.Sender)
        );
        Draft.Tell(new Note { Confirmed = confirmed });
    }
}
