using System.Collections.Concurrent;
using Akka.Actor;
using AreaActors.Actors.Clock;
using AreaActors.Actors.Machines;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Floor;

namespace AreaActors.Actors.Tests;

/// <summary>
/// The tiny store's supervised actors and a fast floor, wired so that a test can watch every commit and make an actor crash.
/// </summary>
/// <param name="speed">At 1, no wait of the planner ends during a test, so a coordinator with no areas writes nothing more.</param>
internal sealed class Rig(int speed = 1000) : IMachineHost, IDisposable
{
    private readonly FloorClock clock = new(
        new ClockOrigin(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), 0, speed),
        TimeProvider.System
    );
    private readonly RealTimeFloor floor = new(new FloorEmulator(Scratch.Tiny) { FollowsJournal = true }, speed);
    private readonly ConcurrentDictionary<MachineId, IActorRef> actors = new();

    public long NowMs => clock.NowMs;

    public ActorSettings Settings { get; init; } =
        new()
        {
            ShortestBackOff = TimeSpan.FromMilliseconds(10),
            LongestBackOff = TimeSpan.FromMilliseconds(100),
            EventsPerSnapshot = 50,
        };

    public ConcurrentQueue<(MachineId Id, Commit Commit)> Commits { get; } = new();

    public ConcurrentQueue<MachineId> Activations { get; } = new();

    public ConcurrentQueue<MachineFailure> Failures { get; } = new();

    /// <summary>Asked about each journalled entry. True kills the actor before it acts on it.</summary>
    public Func<MachineId, JournalEntry, bool> DiesBeforeActing { get; set; } = (_, _) => false;

    public Func<MachineId, JournalEntry, bool> DiesAfterActing { get; set; } = (_, _) => false;

    public IActorRef this[MachineId id] => actors[id];

    public IEnumerable<FloorOrder> Released => Commits.SelectMany(made => made.Commit.Release?.Orders ?? []);

    public static Mail Arrive(string bag) =>
        new()
        {
            Call = new Call
            {
                Key = bag,
                Command = new Command
                {
                    Action = Command.Types.Kind.Arrive,
                    Bag = bag,
                    Flight = "F",
                    Input = "I1",
                },
            },
        };

    /// <summary>Starts the given machines, or else all, and waits until they are active.</summary>
    public async Task StartAsync(ActorSystem system, params MachineId[] only)
    {
        foreach (var id in only.Length > 0 ? only : MachineId.All(Scratch.Tiny))
        {
            actors[id] = system.ActorOf(MachineActor.Supervised(id, this));
        }

        await Wait.UntilAsync(() => actors.Keys.All(Activations.Contains));
    }

    public async Task<Reply> AskAsync(Mail mail)
    {
        Reply? reply = null;
        await Wait.UntilAsync(async () =>
        {
            var asked = actors[MachineId.Coordinator].Ask<object>(mail, TimeSpan.FromSeconds(2));
            await Task.WhenAny(asked);
            return (reply = asked.IsCompletedSuccessfully ? await asked as Reply : null) is not null;
        });
        return reply!;
    }

    public async Task<StatusView> StatusAsync() =>
        (await AskAsync(new Mail { Query = new Query { Topic = Query.Types.Kind.Status } })).Status;

    public History History()
    {
        var history = new History(Scratch.Tiny);
        foreach (var (id, commit) in Commits.Where(made => made.Commit.Entry is not null))
        {
            history.Add(id.Area, commit.Entry!);
        }

        return history;
    }

    public TimeSpan? Until(long floorMs) => clock.Until(floorMs);

    public Machine Create(MachineId id) =>
        id.Create(
            Scratch.Tiny,
            new MachineSettings
            {
                Strategy = StrategyKind.Paper,
                ResendMs = 100 * speed,
                RetentionMs = 3_600_000L * speed,
            }
        );

    public void Activated(MachineId id, IActorRef actor) => Activations.Enqueue(id);

    public void Act(MachineId id, Commit commit)
    {
        Commits.Enqueue((id, commit));
        DieIf(DiesBeforeActing);
        foreach (var packet in commit.Packets)
        {
            Tell(id.IsCoordinator ? new MachineId(packet.Area) : MachineId.Coordinator, new Mail { Packet = packet });
        }

        if (commit.Release is { } release)
        {
            floor.Release(release, new Listener(this, id));
        }

        DieIf(DiesAfterActing);

        void DieIf(Func<MachineId, JournalEntry, bool> dies)
        {
            if (commit.Entry is { } entry && dies(id, entry))
            {
                throw new InvalidOperationException("The test's crash.");
            }
        }
    }

    public void Finished(MachineId id, Round round) { }

    public void Stopped(MachineId id, IActorRef actor, MachineFailure? failure)
    {
        if (failure is not null)
        {
            Failures.Enqueue(failure);
        }
    }

    public void Dispose() => floor.Dispose();

    private void Tell(MachineId id, Mail mail) => actors.GetValueOrDefault(id)?.Tell(mail, ActorRefs.NoSender);

    private sealed class Listener(Rig rig, MachineId id) : IFloorListener
    {
        public long NowMs => rig.NowMs;

        public void Report(IReadOnlyList<FloorReport> reports) => rig.Tell(id, Mail.Of(reports));
    }
}
