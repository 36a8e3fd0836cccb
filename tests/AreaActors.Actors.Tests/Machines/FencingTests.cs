using System.Data.Common;
using Akka.Actor;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Hosting;
using AreaActors.Actors.Journal;
using AreaActors.Actors.Machines;
using AreaActors.Domain.Protocol;
using Microsoft.Extensions.Logging.Abstractions;

namespace AreaActors.Actors.Tests;

public sealed class FencingTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private static readonly ActorSettings Quick = new()
    {
        ShortestBackOff = TimeSpan.FromMilliseconds(10),
        LongestBackOff = TimeSpan.FromMilliseconds(100),
        EventsPerSnapshot = 1,
    };

    private readonly Scratch scratch = new();

    [Fact]
    public Task An_old_owner_adds_nothing_to_a_SQLite_journal() => AnOldOwnerAddsNothingAsync(scratch.Db, prune: false);

    [PostgresFact]
    public Task An_old_owner_adds_nothing_to_a_PostgreSQL_journal() =>
        AnOldOwnerAddsNothingAsync(postgres.NewDatabase(), prune: false);

    [PostgresFact]
    public Task An_old_owner_adds_nothing_even_after_its_place_in_the_journal_was_pruned() =>
        AnOldOwnerAddsNothingAsync(postgres.NewDatabase(), prune: true);

    [PostgresFact]
    public async Task An_old_owner_answers_no_look_up()
    {
        var database = Database.Parse(postgres.NewDatabase());
        using var store = OpenStore.Open(database, Scratch.Tiny, StoreUse.Alone, 1, TimeProvider.System);
        using var system = StoreSystem.Create(NullLoggerFactory.Instance, null);
        JournalPlugins.Install(system, store.Database, syncEveryWrite: true);

        // With no linger and no work, the old owner has nothing to write, and so nothing else would stop it.
        var settings = Quick with { ChecksJournalEnd = true, Linger = null, StandBack = TimeSpan.FromHours(1) };
        using var old = new Rig { Settings = settings };
        using var successor = new Rig { Settings = settings };
        await old.StartAsync(system, MachineId.Coordinator);
        Assert.Equal(0, (await old.StatusAsync()).Queued);
        await successor.StartAsync(system, MachineId.Coordinator);
        await successor.AskAsync(Rig.Arrive("new"));

        var lookUp = new Mail { Query = new Query { Topic = Query.Types.Kind.Bag, Bag = "new" } };
        Assert.IsType<Away>(await old[MachineId.Coordinator].Ask<object>(lookUp, Wait.Timeout));
        Assert.Equal("new", (await successor.AskAsync(lookUp)).Bag.Id);
        await system.Terminate();
    }

    [PostgresFact]
    public async Task An_owner_that_froze_before_its_commit_does_not_keep_its_successor_out()
    {
        using var store = OpenStore.Open(
            Database.Parse(postgres.NewDatabase()),
            Scratch.Tiny,
            StoreUse.Alone,
            1,
            TimeProvider.System
        );
        using var frozen = store.Database.Connect();
        var write = frozen.BeginTransaction();
        frozen.Execute(
            $"INSERT INTO {Database.JournalTable} (persistence_id, sequence_number, created, deleted, message) VALUES ('coordinator', 1, 0, false, '')"
        );

        using var system = StoreSystem.Create(NullLoggerFactory.Instance, null);
        JournalPlugins.Install(system, store.Database, syncEveryWrite: true);
        using var successor = new Rig { Settings = Quick };
        await successor.StartAsync(system, MachineId.Coordinator);
        await successor.AskAsync(Rig.Arrive("after"));

        Assert.ThrowsAny<DbException>(write.Commit);
        Assert.Equal(1, (await successor.StatusAsync()).Queued);
        await system.Terminate();
    }

    [Fact]
    public void A_write_that_reported_failure_but_landed_is_not_taken_for_another_owners()
    {
        var (ownWrites, ours) = (new OwnWrites(), new JournalEntry { TimeMs = 5 });
        Assert.False(ownWrites.IsForeign(7, ours));

        ownWrites.Confirm(7);
        ownWrites.Attempt(ours);

        Assert.False(ownWrites.IsForeign(8, ours.Clone()));
        Assert.True(ownWrites.IsForeign(8, new JournalEntry { TimeMs = 6 }));
    }

    [Fact]
    public void Nor_are_any_number_of_such_writes_in_a_row()
    {
        var ownWrites = new OwnWrites();
        ownWrites.Confirm(7);

        for (var last = 8; last < 200; last++)
        {
            ownWrites.Attempt(new JournalEntry { TimeMs = last });
            var journal = Enumerable.Range(8, last - 7);
            Assert.DoesNotContain(journal, number => ownWrites.IsForeign(number, new() { TimeMs = number }));
        }
    }

    [Fact]
    public void An_owner_that_outlives_the_wait_takes_its_machine_back()
    {
        var ownWrites = new OwnWrites();
        ownWrites.Confirm(7);

        Assert.False(ownWrites.MayActivate(sawForeignEntry: true, TimeSpan.FromHours(1)));
        Assert.True(ownWrites.MayActivate(sawForeignEntry: true, TimeSpan.Zero));
        Assert.False(ownWrites.IsForeign(9, null));
    }

    public void Dispose() => scratch.Dispose();

    private static async Task AnOldOwnerAddsNothingAsync(string db, bool prune)
    {
        using var store = OpenStore.Open(Database.Parse(db), Scratch.Tiny, StoreUse.Alone, 1, TimeProvider.System);
        using var system = StoreSystem.Create(NullLoggerFactory.Instance, null);
        JournalPlugins.Install(system, store.Database, syncEveryWrite: true);
        using var old = new Rig(speed: 1) { Settings = Quick with { StandBack = TimeSpan.FromHours(1) } };
        using var successor = new Rig(speed: 1) { Settings = Quick };
        await old.StartAsync(system, MachineId.Coordinator);
        await old.AskAsync(Rig.Arrive("before"));
        await successor.StartAsync(system, MachineId.Coordinator);

        // Until the successor's first write, the old owner may still take the next number.
        successor.Failures.Clear();
        var bags = 1;
        if (prune)
        {
            using var connection = store.Database.Connect();
            await Wait.UntilAsync(async () =>
            {
                await successor.AskAsync(Rig.Arrive($"B{bags++}"));
                HistoryPruner.PruneBatch(connection, MachineId.Coordinator, DateTimeOffset.MaxValue);
                return new JournalReader(connection, MachineId.Coordinator).FirstNumber > 4;
            });
        }

        Assert.IsType<Away>(await old[MachineId.Coordinator].Ask<object>(Rig.Arrive("stale"), Wait.Timeout));
        await Wait.UntilAsync(() => old.Failures.Count(failure => failure.Kind == FailureKind.Superseded) >= 2);
        await successor.AskAsync(Rig.Arrive("after"));

        Assert.Single(old.Activations);
        Assert.Empty(successor.Failures);
        Assert.Equal(bags + 1, (await successor.StatusAsync()).Queued);
        await system.Terminate();
    }
}
