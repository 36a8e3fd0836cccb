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
    private readonly FlightLocks locks;
    private readonly Switches switches;
    private readonly LostOrders lostOrders;
    private readonly ByHand byHand;
    private readonly QueueWatch queueWatch;
    private readonly AreaPlanner planner;
    private readonly PlannerFailures failures;
    private Exception? quoteFailure;

    public Area(Layout layout, int index, MachineSettings settings)
        : base(settings)
    {
        State = new AreaState(new AreaShape(layout, index));
        Draft = new Draft(this, State);
        var alarms = new StandingAlarms(Draft);
        planner = new AreaPlanner(Draft);
        failures = new PlannerFailures(Draft, alarms);
        locks = new FlightLocks(Draft, settings);
        switches = new Switches(Draft);
        lostOrders = new LostOrders(this, State);
        outbox = new Outbox(this, Draft, alarms);
        dispatcher = new Dispatcher(this, Draft, outbox);
        reports = new FloorReports(this, Draft, planner, outbox, switches);
        byHand = new ByHand(this, Draft, planner, outbox);
        queueWatch = new QueueWatch(Draft, alarms, Holdups);
    }

    public override string PersistenceId => PersistenceIdOf(State.Shape.Index);

    public AreaState State { get; }

    public Draft Draft { get; }

    protected override long OwnWakeAtMs =>
        Math.Min(
            Math.Min(
                Math.Min(MayPlan ? Draft.WakeAtMs : Never, failures.WakeAtMs),
                Math.Min(dispatcher.WakeAtMs, queueWatch.WakeAtMs)
            ),
            Math.Min(outbox.ResendAtMs, Math.Min(locks.WakeAtMs, planner.Receiver.WakeAtMs))
        );

    private bool MayPlan => !State.IsPaused && !failures.IsFailing;

    public static string PersistenceIdOf(int index) => $"area-{index}";

    public override void Halt(string evidence) => lostOrders.Halt(evidence);

    protected override void Evolve(Event happened) => State.Evolve(happened);

    protected override void SaveState(Snapshot snapshot) => snapshot.Area = State.Save();

    protected override void RestoreState(Snapshot snapshot) => State.Restore(snapshot.Area);

    protected override void OnActivated(long downMs)
    {
        outbox.TakeOver();
        failures.TakeOver();
        switches.ListBlocks(alarm: null);
        Links.SendPacketTo(State.Shape.Index);
    }

    protected override void OnMessage(Mail mail, object? caller)
    {
        if (mail.Query is not { ByController: false })
        {
            outbox.HeardFromTheFloor();
        }

        if (mail.Query?.Seen is { } seen)
        {
            lostOrders.CheckSeen(seen);
        }

        if (mail.Reports is { } batch)
        {
            Take(batch, caller);
        }
        else
        {
            Answer(caller, AreaViews.Answer(Draft, outbox, Holdups, mail.Query!));
        }
    }

    protected override void OnNote(int area, Note note)
    {
        var stopping = State.Stopping.Count;
        byHand.Prepare(note);
        RecordHeard(area, note);
        try
        {
            planner.Hear(note, isStopEnded: State.Stopping.Count < stopping);
        }
        catch (Exception problem) when (!IsDamaged)
        {
            failures.Failed(problem);
        }

        switch (note.BodyCase)
        {
            case Note.BodyOneofCase.SetBlock:
                switches.BlockSet(note.SetBlock);
                if (note.SetBlock.IsCalled)
                {
                    dispatcher.PauseUnloading();
                }

                break;
            case Note.BodyOneofCase.SetPause when note.SetPause.Halts:
                lostOrders.SkipIds();
                break;
            case Note.BodyOneofCase.SetCleared:
                Draft.Drop();
                break;
            case Note.BodyOneofCase.SetPause:
                SetPause(note.SetPause);
                break;
            case Note.BodyOneofCase.Confirm:
                byHand.ConfirmStops();
                switches.Confirm(note.Confirm, _ => false);
                break;
            case Note.BodyOneofCase.ConfirmAgain:
                switches.ConfirmAgain(note.ConfirmAgain);
                break;
            case Note.BodyOneofCase.KeepCell:
                byHand.KeepCell(note.KeepCell);
                break;
            case Note.BodyOneofCase.Share or Note.BodyOneofCase.Unlock:
                dispatcher.PauseUnloading();
                break;
        }
    }

    protected override void OnDecide()
    {
        outbox.ChaseUnreported();
        byHand.ConfirmStops();
        locks.SetAsideLongLocks();
        locks.GiveBackCancelled();
        planner.Receiver.MarkOverdueRooms();
        PlanAndRelease();
        locks.Confirm();
        queueWatch.Check();
        Draft.Cleared.TellIfEmpty();
        Raise(outbox.HasRelease ? Urgency.Now : Urgency.None);
    }

    protected override FloorRelease? TakeRelease() => outbox.TakeRelease();

    protected override void ReadQuotes(Packet packet) => planner.Balancing.ReadQuotes(packet);

    protected override void WriteQuotes(Packet packet)
    {
        try
        {
            packet.Quote = MayPlan ? planner.Balancing.OwnQuote() : new Quote();
        }
        catch (Exception problem)
        {
            // The commit is being taken, so nothing may be recorded now.
            quoteFailure = problem;
        }
    }

    private void Take(Reports batch, object? caller)
    {
        var isAllTaken = true;
        for (var i = 0; i < batch.Items.Count; i++)
        {
            var report = batch.Items[i];
            CatchUpWith(report.TimeMs);
            lostOrders.CheckReported(report.Order);
            var mustWait = reports.MustWait(report);
            isAllTaken &= !mustWait;
            Raise(!mustWait && reports.Take(report) && report.IsFinal ? Urgency.Soon : Urgency.None);
        }

        if (caller is not null)
        {
            Answer(
                caller,
                isAllTaken
                    ? new Reply()
                    : new Reply
                    {
                        Refusal = Reply.Types.Kind.Unavailable,
                        Reason = "A person is correcting a bag. Send the reports again.",
                    }
            );
        }
    }

    private void SetPause(SetPause pause)
    {
        if (pause.Paused)
        {
            planner.DeclineWork();
        }
        else
        {
            outbox.CountAfresh();
        }

        switches.PauseSet(pause);
    }

    /// <summary>
    /// An area that may not plan still releases blocks. So after a failure of the planner, this method runs once more to release
    /// them.
    /// </summary>
    private void PlanAndRelease()
    {
        if (quoteFailure is not null)
        {
            failures.Failed(quoteFailure);
            quoteFailure = null;
        }

        failures.Recover();
        try
        {
            do
            {
                if (MayPlan)
                {
                    planner.Extend();
                }
                else
                {
                    planner.DeclineWork();
                }
            } while (dispatcher.ReleaseWhatIsReady());
        }
        catch (Exception problem) when (!IsDamaged && !failures.IsFailing)
        {
            failures.Failed(problem);
            PlanAndRelease();
        }
    }

    private IEnumerable<Holdup> Holdups() =>
        State.IsPaused ? [QueueWaits.Paused(State)]
        : failures.IsFailing ? [failures.Holdup]
        : planner.Waiting();
}
