using AreaActors.Domain;
using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using Google.Protobuf;

namespace AreaActors.Simulation.Faults;

/// <summary>
/// Runs the production state machines on one thread under a seeded, faulty network, journal and floor, after the manner of
/// TigerBeetle's simulator. Packets, calls, entries and snapshots all pass through their Protobuf bytes.
/// </summary>
internal sealed class FaultyEngine : IEngine
{
    /// <summary>A longer message is dropped between the nodes of a cluster.</summary>
    public const int FrameBytes = 128_000;

    public const int LongestRepairMs = 90_000;

    private readonly World world;
    private readonly Audit audit;
    private readonly LastingFaults lasting;
    private readonly Seat[] seats;
    private readonly FaultyCaller caller;
    private readonly Crew crew;

    public FaultyEngine(
        World world,
        MachineSettings settings,
        FaultDice dice,
        LastingFaults lasting,
        Audit audit,
        bool overlapsCalls,
        bool hasCorrections
    )
    {
        (this.world, this.audit, this.lasting, Dice) = (world, audit, lasting, dice);
        Agenda = new Agenda(world);
        Network = new FaultyNetwork(Agenda, dice);
        (WriteMs, LingerMs) = (dice.SpanMs(30) - 1, dice.SpanMs(300) - 1);
        SnapshotEvery = dice.Random.Next(1, 20) * (1 + (world.Layout.Capacity / 20));
        caller = new FaultyCaller(this, audit)
        {
            Overlaps = overlapsCalls,
            GivesUp = lasting.Drawn.Count > 0,
            HasLeft = lasting.HasLeftUnreported,
        };
        crew = new Crew(world.Layout, this, caller, lasting, hasCorrections);
        settings = settings.ResendMs is null ? WithDrawnDeadlines(settings, hasCorrections) : settings;
        seats =
        [
            NewSeat(IEngine.Coordinator, () => new Coordinator(world.Layout, settings)),
            .. world.Layout.Areas.Select((_, area) => NewSeat(area, () => new Area(world.Layout, area, settings))),
        ];
        world.Floor.Mishaps = order => lasting.MishapOf(order, caller.IsCorrecting) ?? dice.MishapOf(order);
        Array.ForEach(seats, seat => Agenda.After(0, seat.Start));
    }

    public Agenda Agenda { get; }

    public FaultDice Dice { get; }

    public FaultyNetwork Network { get; }

    /// <summary>The longest that a sound write takes.</summary>
    public int WriteMs { get; init; }

    /// <summary>How long a host puts off a write that holds nobody up.</summary>
    public int LingerMs { get; init; }

    /// <summary>In writes.</summary>
    public int SnapshotEvery { get; init; }

    /// <summary>Whether operators answer the alarms.</summary>
    public bool HasCrew { get; init; } = true;

    /// <inheritdoc cref="FaultyCaller.LateRepeats"/>
    public SeededRandom? LateRepeats
    {
        init => caller.LateRepeats = value;
    }

    public long NextDueMs => Agenda.NextDueMs;

    public void Submit(Command command, Action<Reply> answered) => caller.Submit(command, answered);

    public Seat SeatOf(int machine) => seats[machine + 1];

    public void Block(Cell cell) => caller.Call(new WorkloadRow(0, RowKind.Block) { Cell = cell }.ToCommand(), _ => { });

    public void Settle() => Agenda.RunDue();

    public void FireDue() => Agenda.RunDue();

    /// <summary>Moves the clock on while the answer waits for a write or a recovery.</summary>
    public Reply Ask(int machine, Query query)
    {
        Reply? answer = null;
        while (answer is null)
        {
            Send(FaultyNetwork.Caller, machine, new Mail { Query = query }, reply => answer = reply);
            for (var askAgainMs = world.NowMs + 1_000; answer is null && world.NowMs < askAgainMs; Agenda.RunDue())
            {
                world.NowMs = Math.Clamp(NextDueMs, world.NowMs, askAgainMs);
            }
        }

        return answer;
    }

    public void Dispose() => world.Floor.Mishaps = null;

    public void Send(int from, int to, Mail mail, Action<Reply>? replyTo, string about = "")
    {
        var (bytes, asker) = (Framed(mail), replyTo is null ? null : new Asker(replyTo, about));
        Network.Send(from, to, () => seats[to + 1].Deliver(Mail.Parser.ParseFrom(bytes), asker), about);
    }

    /// <summary>Sends out what follows from a write.</summary>
    public void Act(int machine, Commit commit, IFloorListener listener)
    {
        if (commit.Release is { } release)
        {
            Network.Send(machine, FaultyNetwork.Floor, () =>
            {
                audit.Released(machine, release);
                world.Floor.Release(release, listener);
            });
        }

        foreach (var packet in commit.Packets)
        {
            Send(machine, machine == IEngine.Coordinator ? packet.Area : IEngine.Coordinator, new Mail { Packet = packet }, null);
        }

        foreach (var (replyTo, reply) in commit.Replies)
        {
            var (bytes, asker) = (Framed(reply), (Asker)replyTo);
            Network.Send(machine, FaultyNetwork.Caller, () => asker.Hear(Reply.Parser.ParseFrom(bytes)), asker.About);
        }
    }

    private static byte[] Framed(IMessage message) =>
        message.ToByteArray() is { Length: < FrameBytes } bytes
            ? bytes
            : throw new BrokenPromiseException($"A message of {message.CalculateSize()} bytes does not fit a network frame.");

    /// <summary>
    /// For a run that names no deadlines of its own. With corrections, an order is overdue only once it is surely lost.
    /// </summary>
    private MachineSettings WithDrawnDeadlines(MachineSettings settings, bool hasCorrections)
    {
        var surelyLostMs = new Patience(world.Layout).SurelyLostMs;
        settings = settings with
        {
            ResendMs = Dice.Random.Next(500, 4_000),
            ResendsUntilOverdue = Dice.SpanMs(30),
            ResendsUntilAway = Dice.Random.Next(2, 11),
            LongestWaitMs = surelyLostMs,
        };
        return hasCorrections ? settings with { ResendsUntilOverdue = (int)(surelyLostMs / settings.ResendMs) } : settings;
    }

    private Seat NewSeat(int index, Func<Machine> create) =>
        new(this, index, new StoredJournal(create, entry => Stored(index, entry)));

    private void Stored(int machine, JournalEntry entry)
    {
        if (machine == IEngine.Coordinator)
        {
            world.FollowPeople(entry);
        }

        audit.Stored(machine, entry);
        for (var i = 0; i < entry.Events.Count; i++)
        {
            if (HasCrew && entry.Events[i].Announced is { } announced)
            {
                crew.Hear(announced);
            }
            else if (entry.Events[i] is { BodyCase: Event.BodyOneofCase.Withdrawn, Withdrawn: var order })
            {
                lasting.Withdrawn(machine, order);
            }
        }
    }

    private sealed record Asker(Action<Reply> Hear, string About);
}
