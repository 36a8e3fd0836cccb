using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Akka.Actor;
using AreaActors.Actors;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Machines;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Microsoft.Extensions.Logging;

namespace AreaActors.Simulation.Engines;

/// <summary>
/// Runs the production actors and their journal under the virtual clock. It counts the messages that actors have yet to act
/// on, so the clock moves only when all that follows from an instant has been journalled and done.
/// </summary>
internal sealed class ActorEngine : IEngine, IMachineHost
{
    private readonly World world;
    private readonly MachineSettings settings;
    private readonly SimulatedStore store;
    private readonly IActorRef[] actors;
    private readonly Listener[] listeners;
    private readonly long[] wakeAtMs;
    private readonly PriorityQueue<int, long> timers = new();
    private readonly ConcurrentQueue<(MachineId To, object Message, IActorRef? Caller)> outbox = new();
    private readonly ConcurrentQueue<Action> answers = new();
    private readonly SemaphoreSlim quiet = new(0);
    private volatile MachineFailure? failure;
    private int unfinished;
    private long writes;

    /// <param name="world">The layout, the floor and the clock.</param>
    /// <param name="settings">For the machines.</param>
    /// <param name="database">Where to make the new store, or null for a temporary file.</param>
    /// <param name="logs">Where Akka's logs go.</param>
    /// <exception cref="BadInputException">The database cannot be opened, or already holds something.</exception>
    public ActorEngine(World world, MachineSettings settings, Database? database, ILoggerFactory logs)
    {
        (this.world, this.settings) = (world, settings);
        var machines = MachineId.All(world.Layout).ToList();
        wakeAtMs = [.. machines.Select(_ => Machine.Never)];
        listeners = [.. world.Layout.Areas.Select((_, area) => new Listener(this, new MachineId(area)))];

        // Each actor starts with one message to act on: its activation.
        unfinished = machines.Count;
        store = new SimulatedStore(world.Layout, database, logs);
        actors =
        [
            .. machines.Select(id =>
                store.System.ActorOf(Props.Create<MachineActor>(id, this, new OwnWrites()), id.PersistenceId)
            ),
        ];
    }

    /// <summary>The entries journalled so far.</summary>
    public long Writes => Interlocked.Read(ref writes);

    public long NowMs => world.NowMs;

    // Nothing is recovered during a run, so snapshots serve only whoever opens the store afterwards.
    public ActorSettings Settings { get; init; } = new() { Linger = null, EventsPerSnapshot = 20_000 };

    public long NextDueMs
    {
        get
        {
            Settle();
            while (timers.TryPeek(out var machine, out var dueMs))
            {
                if (dueMs == wakeAtMs[machine])
                {
                    return dueMs;
                }

                timers.Dequeue();
            }

            return Machine.Never;
        }
    }

    public void Submit(Command command, Action<Reply> answered) =>
        Post(MachineId.Coordinator, new Mail { Call = new Call { Command = command } }, answered);

    public void Settle()
    {
        while (failure is null && Volatile.Read(ref unfinished) > 0)
        {
            BorrowedThread.Run(SendPosted);
            if (outbox.IsEmpty && Volatile.Read(ref unfinished) > 0)
            {
                quiet.Wait(millisecondsTimeout: 1);
            }
        }

        if (failure is { Kind: FailureKind.Journal, Cause: var cause })
        {
            throw new BadInputException(
                $"The journal in {store.Name} cannot be written: {cause.GetBaseException().Message} Free some space on its disk, or name another --db.",
                cause
            );
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure.Cause);
        }

        while (answers.TryDequeue(out var answer))
        {
            answer();
        }
    }

    public void FireDue()
    {
        if (NextDueMs > world.NowMs)
        {
            return;
        }

        while (timers.TryPeek(out var machine, out var dueMs) && dueMs <= world.NowMs)
        {
            timers.Dequeue();
            if (wakeAtMs[machine] == dueMs)
            {
                wakeAtMs[machine] = Machine.Never;
                Post(new MachineId(machine - 1), MachineActor.Wake.Instance);
            }
        }
    }

    public Reply Ask(int machine, Query query)
    {
        Reply? answer = null;
        Post(new MachineId(machine), new Mail { Query = query }, reply => answer = reply);
        Settle();
        return answer!;
    }

    /// <summary>Writes the events that were held back for a later write, and closes the store.</summary>
    public void Dispose()
    {
        using (store)
        {
            if (failure is null)
            {
                foreach (var id in MachineId.All(world.Layout))
                {
                    Post(id, MachineActor.Flush.Instance);
                }

                Settle();
            }
        }
    }

    TimeSpan? IMachineHost.Until(long floorMs) => null;

    Machine IMachineHost.Create(MachineId id) => id.Create(world.Layout, settings);

    void IMachineHost.Activated(MachineId id, IActorRef actor) { }

    void IMachineHost.Act(MachineId id, Commit commit)
    {
        if (id.IsCoordinator && commit.Entry is { } entry)
        {
            world.FollowPeople(entry);
        }

        if (commit.Release is not null)
        {
            world.Floor.Release(commit.Release, listeners[id.Area]);
        }

        foreach (var packet in commit.Packets)
        {
            Post(id.IsCoordinator ? new MachineId(packet.Area) : MachineId.Coordinator, new Mail { Packet = packet });
        }
    }

    void IMachineHost.Finished(MachineId id, Round round)
    {
        lock (timers)
        {
            if (round.WakeAtMs != wakeAtMs[id.Area + 1] && round.WakeAtMs != Machine.Never)
            {
                timers.Enqueue(id.Area + 1, round.WakeAtMs);
            }

            wakeAtMs[id.Area + 1] = round.WakeAtMs;
        }

        Interlocked.Add(ref writes, round.Writing is null ? 0 : 1);
        Interlocked.Add(ref unfinished, -round.Messages);

        // The simulator waits only while an actor runs on another thread, as it does during recovery or on PostgreSQL.
        if (quiet.CurrentCount == 0)
        {
            quiet.Release();
        }
    }

    void IMachineHost.Stopped(MachineId id, IActorRef actor, MachineFailure? failure) => this.failure ??= failure;

    private void Post(MachineId to, object message, Action<Reply>? answered = null)
    {
        Interlocked.Increment(ref unfinished);
        outbox.Enqueue((to, message, answered is null ? null : new Caller(this, answered)));
    }

    private void SendPosted()
    {
        while (outbox.TryDequeue(out var letter))
        {
            actors[letter.To.Area + 1].Tell(letter.Message, letter.Caller);
        }
    }

    private sealed class Listener(ActorEngine engine, MachineId id) : IFloorListener
    {
        public long NowMs => engine.NowMs;

        public void Report(IReadOnlyList<FloorReport> reports) => engine.Post(id, Mail.Of(reports));
    }

    /// <summary>Keeps a reply for the simulator's thread.</summary>
    private sealed class Caller(ActorEngine engine, Action<Reply> answered) : MinimalActorRef
    {
        public override ActorPath Path { get; } = ((ExtendedActorSystem)engine.store.System).Provider.TempPath();

        public override IActorRefProvider Provider => ((ExtendedActorSystem)engine.store.System).Provider;

        protected override void TellInternal(object message, IActorRef sender)
        {
            if (message is Reply reply)
            {
                engine.answers.Enqueue(() => answered(reply));
            }
        }
    }
}
