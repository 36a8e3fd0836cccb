using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.Areas;

/// <summary>One storage area. It owns its cells, plans its own inputs and outputs, and releases its own moves.</summary>
internal sealed class Area : Machine
{
    private readonly Outbox outbox;
    private readonly Dispatcher dispatcher;
    private readonly ReportDesk reports;

    public Area(Layout layout, int index, MachineSettings settings)
        : base(settings)
    {
        State = new AreaState(new AreaShape(layout, index));
        Plan = new AreaPlan(State.Shape);
        Planner = new AreaPlanner(this, settings.Strategy.CreateFor(Plan));
        outbox = new Outbox(this, Planner);
        dispatcher = new Dispatcher(this, Planner, outbox);
        reports = new ReportDesk(this, Planner);
    }

    public override string PersistenceId => PersistenceIdOf(State.Shape.Index);

    public AreaState State { get; }

    public AreaPlan Plan { get; }

    public AreaPlanner Planner { get; }

    protected override long OwnWakeAtMs => Math.Min(Planner.WakeAtMs, Math.Min(dispatcher.WakeAtMs, outbox.ResendAtMs));

    public static string PersistenceIdOf(int index) => $"area-{index}";

    public void Tell(Note note) => Tell(State.Shape.Index, note);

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
            Answer(caller, AreaViews.Answer(State, Planner, mail.Query));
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
        Planner.Hear(note);
        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.SetBlock when note.SetBlock.IsCalled:
                ConfirmBlock(note.SetBlock);
                dispatcher.PauseUnloading();
                break;
            case Note.BodyOneofCase.Confirm:
                Tell(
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
            Planner.Extend();
        } while (dispatcher.ReleaseWhatIsReady());

        Holds.Confirm(this);
        Raise(outbox.HasRelease ? Urgency.Now : Urgency.None);
    }

    protected override FloorRelease? TakeRelease() => outbox.TakeRelease();

    protected override void ReadQuotes(Packet packet) => Planner.ReadQuotes(packet);

    protected override void WriteQuotes(Packet packet) => packet.Quote = Planner.Quote();

    /// <summary>
    /// A neighbour that was promised the cell could still send a shuttle onto it, until it has heard that the room is refused.
    /// </summary>
    private void ConfirmBlock(SetBlock block)
    {
        var confirmed = new Confirmed { Ticket = block.Ticket, LastUnloadStartedMs = long.MinValue };
        confirmed.PromisedTo.Add(
            State
                .Incoming.Where(handOver => block.Blocked && handOver.Room == block.Cell)
                .Select(handOver => handOver.Terms.Sender)
        );
        Tell(new Note { Confirmed = confirmed });
    }
}
