using AreaActors.Domain;
using AreaActors.Domain.Areas;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using Google.Protobuf;

namespace AreaActors.Simulation.Tests;

/// <summary>Each check is shown the wrong that it is there to catch.</summary>
public sealed class AuditTests
{
    private static readonly Note Enqueue = new() { Enqueue = new BagFacts { Id = "b1" } };
    private static readonly Call Arrival = new()
    {
        Key = "1",
        Command = new Command { Bag = "b1" },
    };

    private readonly World world = new(Layout.Read(Repository.LayoutPath("tiny")));
    private readonly Audit audit;

    public AuditTests() => audit = new Audit(world);

    [Fact]
    public void A_note_that_takes_effect_twice()
    {
        Pass(0, Enqueue);

        Catches("not the next", () => Store(0, new Event { Heard = new LinkNote { Note = Enqueue } }));
    }

    [Fact]
    public void A_share_that_goes_back_to_its_dead_end()
    {
        var (ladder, share) = (new LadderAudit(), new Note { Share = new Share { Request = 1, Count = 1 } });
        void Tell(Note note) => ladder.Stored(new Event { Told = new LinkNote { Note = note } }, false);
        void Hear(Note note) => ladder.Stored(new Event { Heard = new LinkNote { Note = note } }, false);
        Tell(Enqueue);
        Tell(share);
        Hear(new Note { DeadEnd = new DeadEnd { Bag = "b1", Cause = DeadEnd.Types.Kind.ShutIn, Way = new Way() } });

        Catches("back up the ladder", () => Tell(share));
        Hear(new Note { Joins = new Joins() });
        Tell(share);
    }

    [Fact]
    public void A_bag_with_two_owners()
    {
        Pass(0, Enqueue);

        Catches("which area A1 has", () => Pass(1, Enqueue));
    }

    [Fact]
    public void A_move_onto_a_cell_that_was_not_lent()
    {
        Pass(0, Enqueue);

        Catches("in the hands of area A2", () => Store(
                0,
                new Event
                {
                    Released = new Order
                    {
                        Id = 1,
                        Bag = "b1",
                        X = 6,
                        Y = 1,
                        ToX = 7,
                        ToY = 1,
                    },
                }
            ));
    }

    [Fact]
    public void An_order_that_is_not_journalled() =>
        Catches("before it was in the journal", () =>
            audit.Released(0, new FloorRelease("A1", [new FloorOrder(1, FloorAction.Load, default, default, 0)], 1))
        );

    [Fact]
    public void A_gap_in_the_announcements() =>
        Catches("Announcement 2 follows announcement 0", () =>
            Store(IEngine.Coordinator, new Event { Announced = new Announcement { Number = 2 } })
        );

    [Fact]
    public void A_collision()
    {
        world.Trace.AddRange([TraceRecord.Enter(0, "b1", "I1"), TraceRecord.Enter(9_000, "b2", "I1")]);

        Catches("Bag b2 collides with bag b1", () => Store(0, new Event { ActivatedMs = 0 }));
    }

    [Fact]
    public void A_move_that_the_journal_lacks()
    {
        world.Trace.Add(TraceRecord.Enter(0, "b1", "I1"));

        Assert.Contains("disagree on what bag b1 did", audit.Unsettled().First());
    }

    [Fact]
    public void A_call_that_is_acknowledged_and_lost()
    {
        audit.Calls.Made(Arrival);

        Catches("is not in the journal", () => audit.Calls.Answered(Arrival, new Reply(), null));
    }

    [Fact]
    public void A_call_that_takes_effect_twice()
    {
        var accepted = new Event { Accepted = new Accepted { Command = Arrival.Command } };
        audit.Calls.Made(Arrival);

        Catches("more often than it was made", () => Store(IEngine.Coordinator, accepted, accepted));
    }

    [Fact]
    public void A_key_that_pauses_an_area_twice()
    {
        var pause = new Call { Key = "k", Command = new Command { Action = Command.Types.Kind.Pause } };
        Event[] Try(long ticket) =>
            [
                new() { Deferred = new PendingCall { Ticket = ticket, Call = pause } },
                new() { Told = new LinkNote { Note = new Note { SetPause = new SetPause { Ticket = ticket } } } },
            ];
        Store(IEngine.Coordinator, Try(1));

        Catches("has acted twice", () => Store(IEngine.Coordinator, Try(2)));
    }

    [Fact]
    public void A_recovered_state_that_differs()
    {
        var journal = new StoredJournal(() => new Area(world.Layout, 0, new MachineSettings()), _ => { });
        Assert.True(journal.TryAppend(1, new JournalEntry(), new Snapshot { TimeMs = 5 }.ToByteArray()));
        Assert.False(journal.TryAppend(1, new JournalEntry(), null));

        Catches("is not the one that it had at write 1", () => journal.Recover());
    }

    private static void Catches(string words, Action wrong) =>
        Assert.Contains(words, Assert.Throws<BrokenPromiseException>(wrong).Message);

    private void Store(int machine, params Event[] events) => audit.Stored(machine, new JournalEntry { Events = { events } });

    private void Pass(int area, Note note)
    {
        Store(
            IEngine.Coordinator,
            new Event
            {
                Told = new LinkNote { Area = area, Note = note },
            }
        );
        Store(
            area,
            new Event
            {
                Heard = new LinkNote { Area = area, Note = note },
            }
        );
    }
}
