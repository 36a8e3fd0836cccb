using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;

namespace AreaActors.Simulation.Faults;

/// <summary>Checks a run as it goes, from the journals and the floor alone. It never reads a machine's state.</summary>
internal sealed class Audit(World world)
{
    private const int MostWritesAtOneInstant = 200_000;

    private readonly Dictionary<(int Area, bool ToArea), Queue<Note>> notesOnTheirWay = [];
    private readonly long[] lastOrder = new long[world.Layout.Areas.Count];
    private readonly Dictionary<Cell, (string Bag, long UntilMs)> shuttles = [];
    private readonly Dictionary<string, Cell> inputs = world.Layout.Inputs.ToDictionary(port => port.Id, port => port.Cell);
    private readonly Dictionary<string, Cell> outputs = world.Layout.Outputs.ToDictionary(port => port.Id, port => port.Cell);
    private readonly KeyAudit keys = new();
    private readonly HoldAudit holds = new();
    private readonly LadderAudit ladder = new();
    private (long TimeMs, int Writes) instant;
    private long lastAnnouncement;
    private int recordsChecked;

    public History History { get; } = new(world.Layout);

    public CallAudit Calls { get; } = new();

    public OwnerAudit Owners { get; } = new(world.Layout);

    public ShareAudit Shares { get; } = new();

    public NoticeAudit Notices { get; } = new();

    /// <summary>Otherwise a planner that throws fails the run, though its area would carry on.</summary>
    public bool PlannerMayFail { get; set; }

    /// <summary>Otherwise every report is true, and a machine that disbelieves one is wrong.</summary>
    public bool FloorMayLie { get; set; }

    /// <summary>If set, is given each entry before it is checked.</summary>
    public Action<int, JournalEntry>? Journal { get; init; }

    public void Stored(int machine, JournalEntry entry)
    {
        Journal?.Invoke(machine, entry);
        instant = (world.NowMs, instant.TimeMs == world.NowMs ? instant.Writes + 1 : 1);
        if (instant.Writes > MostWritesAtOneInstant)
        {
            throw new BrokenPromiseException($"The machines keep each other busy without end: {entry}");
        }

        CheckShuttles();
        History.Add(machine, entry, world.NowMs);
        if (machine == IEngine.Coordinator)
        {
            keys.Stored(entry);
        }

        for (var i = 0; i < entry.Events.Count; i++)
        {
            Check(machine, entry.Events[i]);
        }
    }

    /// <summary>Call it when orders reach the floor.</summary>
    public void Released(int area, FloorRelease release)
    {
        if (release.Orders[^1].Id > lastOrder[area])
        {
            throw new BrokenPromiseException(
                $"Order {release.Orders[^1].Id} of area {release.Area} reached the floor before it was in the journal."
            );
        }
    }

    /// <summary>What is wrong once the run has come to rest.</summary>
    public IEnumerable<string> Unsettled() => Calls.Unsettled().Concat(UnsettledOnTheFloor());

    /// <summary>The part of that which holds even if callers have given calls up.</summary>
    public IEnumerable<string> UnsettledOnTheFloor()
    {
        var driven = world.Trace.ToHashSet();
        driven.SymmetricExceptWith(History.Trace);
        return Notices
            .Unsettled(world.Floor.Blocked)
            .Concat(
                driven
                    .Take(3)
                    .Select(record =>
                        $"The journal and the floor disagree on what bag {record.Bag} did at {Verifier.Seconds(record.TimeMs):F3}."
                    )
            )
            .Concat(
                History.Trace.Count == world.Trace.Count
                    ? []
                    : [$"The journal has {History.Trace.Count} records, and the floor {world.Trace.Count}."]
            );
    }

    private void Check(int machine, Event happened)
    {
        var isCoordinator = machine == IEngine.Coordinator;
        switch (happened.BodyCase)
        {
            case Event.BodyOneofCase.Told
                when !PlannerMayFail && happened.Told.Note.Alarm is { Cause: Alarm.Types.Kind.PlannerFailed } alarm:
                throw new BrokenPromiseException($"A planner broke down. {alarm.Detail}");
            case Event.BodyOneofCase.Told:
                NotesOn(happened.Told.Area, toArea: isCoordinator).Enqueue(happened.Told.Note);
                break;
            case Event.BodyOneofCase.Heard when !TakeNextNote(happened.Heard, toArea: !isCoordinator):
                throw new BrokenPromiseException(
                    $"A note took effect that is not the next in its sender's journal: {happened.Heard}"
                );
            case Event.BodyOneofCase.OrdersSkippedTo:
                lastOrder[machine] = FloorMayLie
                    ? happened.OrdersSkippedTo
                    : throw new BrokenPromiseException($"Area {world.Layout.Areas[machine].Id} halted with no entry lost.");
                break;
            case Event.BodyOneofCase.Released when happened.Released.Id != ++lastOrder[machine]:
                throw new BrokenPromiseException(
                    $"Area {world.Layout.Areas[machine].Id} journalled order {happened.Released.Id} after order {lastOrder[machine] - 1}."
                );
            case Event.BodyOneofCase.Announced when happened.Announced.Number != ++lastAnnouncement:
                throw new BrokenPromiseException(
                    $"Announcement {happened.Announced.Number} follows announcement {lastAnnouncement - 1}."
                );
            case Event.BodyOneofCase.Announced
                when !FloorMayLie && happened.Announced.Topic == Announcement.Types.Kind.FloorContradicted:
                throw new BrokenPromiseException($"A true report was not believed. {happened.Announced.Text}");
            case Event.BodyOneofCase.Accepted when !happened.Accepted.FollowsUp:
                Calls.Accepted(happened.Accepted.Command);
                break;
        }

        holds.Stored(happened);
        if (isCoordinator)
        {
            Shares.Stored(happened);
            ladder.Stored(happened, Notices.Alarms.Values.Any(alarm => alarm.Cause == Alarm.Types.Kind.Away));
            if (happened.Announced is { } announced)
            {
                Notices.Announced(announced);
            }
            else if (happened.Told is { Note.Lift: { } lift } told)
            {
                Owners.Lifted(told.Area, lift);
            }
        }
        else
        {
            Owners.Stored(machine, happened);
        }
    }

    /// <summary>
    /// No shuttle sets off over a cell where another stands or will stop. The verifier adds the timing at the end.
    /// </summary>
    private void CheckShuttles()
    {
        for (; recordsChecked < world.Trace.Count; recordsChecked++)
        {
            var record = world.Trace[recordsChecked];
            if (record.Kind == TraceKind.Leave)
            {
                shuttles[outputs[record.Port]] = (record.Bag, record.TimeMs);
                continue;
            }

            if (record.Kind is TraceKind.Relocate or TraceKind.Remove)
            {
                shuttles.Remove(shuttles.First(shuttle => shuttle.Value == (record.Bag, long.MaxValue)).Key);
            }

            if (record.Kind == TraceKind.Remove)
            {
                continue;
            }

            var to = record.Kind == TraceKind.Enter ? inputs[record.Port] : record.To;
            var from = record.Kind == TraceKind.Move ? record.From : to;
            if (record.Kind == TraceKind.Move && !(shuttles.Remove(from, out var own) && own.Bag == record.Bag))
            {
                throw new BrokenPromiseException($"Bag {record.Bag} was sent off from {from}, where it does not stand.");
            }

            for (var step = 0; step <= from.StepsTo(to); step++)
            {
                if (shuttles.TryGetValue(from.Toward(to, step), out var other) && other.UntilMs > record.TimeMs)
                {
                    throw new BrokenPromiseException(
                        $"Bag {record.Bag} collides with bag {other.Bag} on {from.Toward(to, step)}."
                    );
                }
            }

            shuttles[to] = (record.Bag, long.MaxValue);
        }
    }

    private bool TakeNextNote(LinkNote heard, bool toArea) =>
        NotesOn(heard.Area, toArea).TryDequeue(out var next) && next.Equals(heard.Note);

    private Queue<Note> NotesOn(int area, bool toArea) =>
        notesOnTheirWay.TryGetValue((area, toArea), out var notes) ? notes : notesOnTheirWay[(area, toArea)] = [];
}
