using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Simulation;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Simulation.Sweeps;
using Google.Protobuf;

namespace AreaActors.Domain.Tests;

public sealed class JournalTests
{
    private const int Seeds = 25;

    [Fact]
    public void The_journal_alone_and_any_snapshot_with_its_tail_give_the_live_state()
    {
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var run = SweepCase.Draw(seed, []);
            var world = new World(run.Layout);
            var followers = Enumerable
                .Range(-1, run.Layout.Areas.Count + 1)
                .ToDictionary(index => index, index => new[] { Create(run, index), Create(run, index) });
            var writes = 0;
            DirectEngine? engine = null;
            void Follow(int index, JournalEntry entry)
            {
                var live = engine!.MachineOf(index).TakeSnapshot();
                foreach (var follower in followers[index])
                {
                    follower.Replay(JournalEntry.Parser.ParseFrom(entry.ToByteArray()));
                    Assert.Equal(live, follower.TakeSnapshot());
                }

                if (++writes % 7 == 0)
                {
                    (followers[index][1] = Create(run, index)).Restore(Snapshot.Parser.ParseFrom(live.ToByteArray()));
                }
            }

            using (engine = new DirectEngine(world, run.Settings) { Journal = Follow })
            {
                // Some days leave a bag held or cut off. The sweep's oracle says whether that is right.
                var stuck = new Simulator(world, engine, run.Workload).Run();
                Assert.True(stuck.Count == 0 || run.Run() is { LeavesWorkUndone: true, Problems: [] }, string.Join(' ', stuck));
            }

            Assert.True(writes > run.Workload.Count);
        }
    }

    [Fact]
    public void A_repeated_packet_report_or_call_changes_nothing()
    {
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var run = SweepCase.Draw(seed, []);
            var journal = new List<(int Machine, JournalEntry Entry)>();
            (
                run with
                {
                    Faults = [FaultKind.Stall],
                    Settings = new MachineSettings(),
                    Journal = (machine, entry) => journal.Add((machine, entry)),
                }
            ).Run();
            foreach (var entries in journal.GroupBy(written => written.Machine, written => written.Entry))
            {
                var (machine, seen, notesHeard, random) = (
                    Create(run, entries.Key),
                    new List<Mail>(),
                    new long[run.Layout.Areas.Count],
                    new SeededRandom(seed)
                );
                foreach (var entry in entries)
                {
                    machine.Replay(entry);
                    var before = seen.Count;
                    seen.AddRange(entry.Events.Select(happened => MailOf(happened, notesHeard)).OfType<Mail>());
                    foreach (var input in seen.Skip(before).Concat(seen.Skip(random.Next(before + 1)).Take(2)))
                    {
                        machine.Handle(input, entry.TimeMs);
                        Assert.Null(machine.TakeCommit().Entry);
                    }
                }
            }
        }
    }

    [Fact]
    public void The_direct_engine_gives_the_same_trace_for_the_same_input()
    {
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var trace = SweepCase.Draw(seed, []).Run().Trace;

            Assert.NotEmpty(trace);
            Assert.Equal(trace, SweepCase.Draw(seed, []).Run().Trace);
        }
    }

    [Fact]
    public void A_superseded_owner_that_hears_of_its_successor_tries_a_write_and_takes_nothing_in()
    {
        var old = new Area(Pictures.OneArea, 0, new MachineSettings());
        var packet = new Packet
        {
            Acknowledged = 5,
            FirstNote = 1,
            Notes =
            {
                new Note
                {
                    Enqueue = new BagFacts
                    {
                        Id = "b1",
                        Flight = "F",
                        Input = "I1",
                    },
                },
            },
        };

        old.Handle(new Mail { Packet = packet }, 0);

        Assert.Equal(Urgency.Now, old.Urgency);

        // If the journal takes this write, there is no successor, and it is the journal that has lost entries.
        var events = old.TakeCommit().Entry!.Events;
        Assert.Equal(Event.BodyOneofCase.ActivatedMs, events[0].BodyCase);
        Assert.Equal(Alarm.Types.Kind.JournalWentBack, events[^1].Told.Note.Alarm.Cause);
        Assert.DoesNotContain(events, happened => happened.Heard is not null);
    }

    [Fact]
    public void What_is_finished_leaves_the_live_state_after_the_retention_time()
    {
        using var store = new Store(Pictures.OneArea, settings: new MachineSettings { RetentionMs = 3_600_000 });
        var coordinator = store.Engine.MachineOf(IEngine.Coordinator);
        store.Fill(2);
        store.Fill(1, "G");
        coordinator.Handle(
            new Mail
            {
                Call = new Call
                {
                    Key = "once",
                    Command = new Command { Action = Command.Types.Kind.Request, Flight = "F" },
                },
            },
            store.World.NowMs
        );
        (int Bags, int Requests, int Keys) LiveAfter(long waitMs)
        {
            store.RunTo(store.World.NowMs + waitMs);
            Assert.NotNull(store.Status);
            return (store.Ledger.Bags.Count, store.Ledger.Requests.Count, store.Ledger.Keys.Count);
        }

        Assert.Equal((3, 1, 1), LiveAfter(0));
        Assert.Equal((3, 1, 1), LiveAfter(3_500_000));
        Assert.Equal((1, 0, 0), LiveAfter(200_000));
        Assert.Equal(["G"], store.Ledger.Flights.Keys);
        Assert.Equal((2, 2), (store.Status.Delivered, store.Request()));
    }

    private static Machine Create(AuditedRun run, int index) =>
        index == IEngine.Coordinator ? new Coordinator(run.Layout, run.Settings) : new Area(run.Layout, index, run.Settings);

    /// <summary>The message that brought an event about.</summary>
    private static Mail? MailOf(Event happened, long[] notesHeard) =>
        happened.BodyCase switch
        {
            Event.BodyOneofCase.Heard => new Mail
            {
                Packet = new Packet
                {
                    Area = happened.Heard.Area,
                    FirstNote = ++notesHeard[happened.Heard.Area],
                    Notes = { happened.Heard.Note },
                },
            },
            Event.BodyOneofCase.Acknowledged => new Mail
            {
                Packet = new Packet { Area = happened.Acknowledged.Area, Acknowledged = happened.Acknowledged.UpTo },
            },
            Event.BodyOneofCase.Reported => new Mail { Reports = new Reports { Items = { happened.Reported } } },
            Event.BodyOneofCase.Deferred => new Mail { Call = happened.Deferred.Call },
            Event.BodyOneofCase.Remembered => new Mail { Call = happened.Remembered.Call },
            _ => null,
        };
}
