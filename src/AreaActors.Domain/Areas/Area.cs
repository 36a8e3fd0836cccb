using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain;

/// <summary>One storage area. It owns its cells, plans its own inputs and outputs, and releases its own moves.</summary>
internal sealed class Area : Machine
{
    private readonly AreaPlanner planner;
    private readonly Dispatcher dispatcher;
    private readonly ReportDesk reports;

    public Area(Layout layout, int index, MachineSettings settings)
        : base(settings)
    {
        State = new AreaState(new AreaShape(layout, index));
        Plan = new AreaPlan(State.Shape);
        planner = new AreaPlanner(this, Strategy.Create(settings.Strategy, Plan, settings.Lean));
        dispatcher = new Dispatcher(this, planner);
        reports = new ReportDesk(this, planner);
    }

    public override string PersistenceId => PersistenceIdOf(State.Shape.Index);

    public AreaState State { get; }

    public AreaPlan Plan { get; }

    protected override long OwnWakeAtMs => Math.Min(planner.WakeAtMs, dispatcher.WakeAtMs);

    public static string PersistenceIdOf(int index) => $"area-{index}";

    public void Tell(Note note) => Tell(State.Shape.Index, note);

    protected override void Evolve(Event happened) => State.Evolve(happened);

    protected override void SaveState(Snapshot snapshot) => snapshot.Area = State.Save();

    protected override void RestoreState(Snapshot snapshot) => State.Restore(snapshot.Area);

    protected override void OnActivated()
    {
        dispatcher.SendAgain(releasedByMs: NowMs);
        SendQuoteTo(State.Shape.Index);
    }

    protected override void OnInput(Input input, object? caller)
    {
        if (input.Reports is not { } batch)
        {
            Answer(caller, AreaViews.Answer(State, planner, input.Query));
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
            case Note.BodyOneofCase.SetBlock:
                Tell(new Note { Confirmed = new Confirmed { Ticket = note.SetBlock.Ticket, LastUnloadStartedMs = long.MinValue } });
                dispatcher.PauseUnloading();
                break;
            case Note.BodyOneofCase.Share or Note.BodyOneofCase.Resume:
                dispatcher.PauseUnloading();
                break;
        }
    }

    protected override void OnDecide()
    {
        do
        {
            planner.Extend();
        }
        while (dispatcher.ReleaseWhatIsReady());

        ConfirmHolds();
        Raise(dispatcher.HasRelease ? Urgency.Now : Urgency.None);
    }

    protected override FloorRelease? TakeRelease() => dispatcher.TakeRelease();

    protected override void ReadQuotes(Packet packet) => planner.ReadQuotes(packet);

    protected override void WriteQuotes(Packet packet) => packet.Quote = planner.Quote();

    /// <summary>A hold is confirmed once every released unload of its flight is known to have begun, or never to begin.</summary>
    private void ConfirmHolds()
    {
        for (var i = 0; i < State.Holds.Count; i++)
        {
            if (State.Holds[i] is not { Confirmed: false, Hold: var hold })
            {
                continue;
            }

            var unloads = State.Orders.FindAll(open =>
                open.Order.Action == Order.Types.Kind.Unload && State.Bags[open.Order.Bag].Facts.Flight == hold.Flight);
            if (unloads.TrueForAll(open => open.Started))
            {
                Tell(new Note
                {
                    Confirmed = new Confirmed
                    {
                        Ticket = hold.Ticket,
                        Unloading = { unloads.Select(open => new Unloading { Bag = open.Order.Bag, Request = open.Order.Request }) },
                        LastUnloadStartedMs = State.LastUnloadStartedMs,
                    },
                });
            }
        }
    }
}
