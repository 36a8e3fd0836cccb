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
    private readonly Holds holds;
    private readonly AreaPlanner planner;
    private readonly PlannerFailures failures;
    private Exception? quoteFailure;

    public Area(Layout layout, int index, MachineSettings settings)
        : base(settings)
    {
        State = new AreaState(new AreaShape(layout, index));
        Draft = new Draft(this, State);
        planner = new AreaPlanner(Draft);
        failures = new PlannerFailures(Draft, planner);
        holds = new Holds(Draft, settings);
        outbox = new Outbox(this, Draft);
        dispatcher = new Dispatcher(this, Draft, outbox);
        reports = new FloorReports(this, Draft, planner);
    }

    public override string PersistenceId => PersistenceIdOf(State.Shape.Index);

    public AreaState State { get; }

    public Draft Draft { get; }

    protected override long OwnWakeAtMs =>
        Math.Min(
            Math.Min(failures.IsFailing ? failures.RetryAtMs : Draft.WakeAtMs, dispatcher.WakeAtMs),
            Math.Min(outbox.ResendAtMs, Math.Min(holds.WakeAtMs, planner.Receiver.WakeAtMs))
        );

    public static string PersistenceIdOf(int index) => $"area-{index}";

    protected override void Evolve(Event happened) => State.Evolve(happened);

    protected override void SaveState(Snapshot snapshot) => snapshot.Area = State.Save();

    protected override void RestoreState(Snapshot snapshot) => State.Restore(snapshot.Area);

    protected override void OnActivated(long downMs)
    {
        outbox.TakeOver();
        SendPacketTo(State.Shape.Index);
    }

    protected override void OnMessage(Mail mail, object? caller)
    {
        if (mail.Reports is not { } batch)
        {
            Answer(
                caller,
                AreaViews.Answer(Draft, () => failures.IsFailing ? failures.Waiting() : planner.Waiting(), mail.Query)
            );
            return;
        }

        for (var i = 0; i < batch.Items.Count; i++)
        {
            var report = batch.Items[i];
            CatchUpWith(report.TimeMs);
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
        try
        {
            planner.Hear(note);
        }
        catch (Exception problem) when (!IsDamaged)
        {
            failures.Failed(problem);
        }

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
        holds.SetAsideLongHolds();
        holds.GiveBackCancelled();
        planner.Receiver.MarkOverdueRooms();
        PlanAndRelease();
        holds.Confirm();
        Raise(outbox.HasRelease ? Urgency.Now : Urgency.None);
    }

    protected override FloorRelease? TakeRelease() => outbox.TakeRelease();

    protected override void ReadQuotes(Packet packet) => planner.Balancing.ReadQuotes(packet);

    protected override void WriteQuotes(Packet packet)
    {
        try
        {
            packet.Quote = failures.IsFailing ? new Quote() : planner.Balancing.OwnQuote();
        }
        catch (Exception problem)
        {
            // The commit is being taken, so nothing may be recorded now.
            quoteFailure = problem;
        }
    }

    /// <summary>After a failure of the planner this runs once more, to release blocks and turn other areas away.</summary>
    private void PlanAndRelease()
    {
        if (quoteFailure is not null)
        {
            failures.Failed(quoteFailure);
            quoteFailure = null;
        }

        try
        {
            do
            {
                if (failures.MayPlan())
                {
                    planner.Extend();
                }
            } while (dispatcher.ReleaseWhatIsReady());
        }
        catch (Exception problem) when (!IsDamaged && !failures.IsFailing)
        {
            failures.Failed(problem);
            PlanAndRelease();
        }
    }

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
