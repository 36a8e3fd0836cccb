using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Actors.Tests;

public sealed class RecoveryTests : IDisposable
{
    private const string Newest =
        "sequence_number = (SELECT max(sequence_number) FROM area_actors_snapshot AS other WHERE other.persistence_id = area_actors_snapshot.persistence_id)";
    private const string SpoilEarlyEntry =
        "UPDATE area_actors_journal SET message = x'00' WHERE persistence_id = 'coordinator' AND sequence_number = 2";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("snapshot = substr(snapshot, 1, length(snapshot) / 2)")]
    [InlineData("snapshot = CAST(replace(CAST(snapshot AS TEXT), 'F-1', 'F-2') AS BLOB)")]
    [InlineData("manifest = 'rubbish'")]
    [InlineData("serializer_id = 12345")]
    public async Task Damaged_snapshots_fall_back_on_the_journal(string damage)
    {
        await FillAsync();
        Scratch.Sql(scratch.Db, $"UPDATE area_actors_snapshot SET {damage}");

        await using (var node = await TestNode.StartAsync(scratch.Db))
        {
            Assert.Equal(16, (await node.DeliverAsync("F")).Delivered.Distinct().Count());
            await Wait.UntilAsync(() => node.HasLogged("Recovering from"));
        }

        TestNode.AssertSound(scratch.Db, 16);
    }

    [Fact]
    public async Task Recovery_reads_nothing_before_the_last_sound_snapshot()
    {
        await FillAsync();
        Scratch.Sql(scratch.Db, SpoilEarlyEntry);
        Scratch.Sql(scratch.Db, $"UPDATE area_actors_snapshot SET snapshot = x'00' WHERE {Newest}");

        await using var node = await TestNode.StartAsync(scratch.Db);

        Assert.Equal(16, (await node.DeliverAsync("F")).Delivered.Count);
    }

    [Theory]
    [InlineData(SpoilEarlyEntry, "damaged")]
    [InlineData("DELETE FROM area_actors_journal WHERE persistence_id = 'coordinator' AND sequence_number = 2", "missing")]
    public async Task A_history_that_no_snapshot_makes_whole_is_refused_by_the_store_and_by_export(string damage, string expected)
    {
        await FillAsync();
        Scratch.Sql(scratch.Db, "DELETE FROM area_actors_snapshot");
        Scratch.Sql(scratch.Db, damage);

        Assert.Contains(expected, await TestNode.RefusalAsync(scratch.Db));
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => StoredHistory.Read(Database.Parse(scratch.Db))).Message);
    }

    [Fact]
    public async Task A_pruned_store_recovers_and_says_what_is_gone()
    {
        await FillAsync();
        await using (
            var pruning = await TestNode.StartAsync(
                scratch.Db,
                options => options.PruneHistoryAfter = TimeSpan.FromMilliseconds(1),
                TestNode.SnapshotOften
            )
        )
        {
            await Wait.UntilAsync(() =>
                Scratch.Sql(
                    scratch.Db,
                    "SELECT count(*) FROM area_actors_journal WHERE sequence_number = 2 AND persistence_id <> 'area-1'"
                ) == 0
            );
        }

        Scratch.Sql(scratch.Db, $"UPDATE area_actors_snapshot SET snapshot = x'00' WHERE {Newest}");
        await using var node = await TestNode.StartAsync(scratch.Db);
        Assert.Equal(16, (await node.DeliverAsync("F")).Delivered.Count);

        var events = await node.EventsAsync(after: 0);
        Assert.Equal(events[0], Assert.Single(events, happened => happened.Kind == StoreEventKind.HistoryPruned));
        Assert.Equal(Enumerable.Range((int)events[0].Number, events.Count), events.Select(happened => (int)happened.Number));
        Assert.Equal(events.Skip(1), await node.EventsAsync(after: events[0].Number));
        Assert.Contains(
            "pruned",
            Assert.Throws<BadInputException>(() => StoredHistory.Read(Database.Parse(scratch.Db), fromMs: 0)).Message
        );

        var history = StoredHistory.Read(Database.Parse(scratch.Db));
        Assert.Contains(history.Workload, row => row.Kind == RowKind.Adopt);
        Assert.Equal(16, history.Trace.Count(record => record.Kind == TraceKind.Leave));
        Assert.Empty(Verifier.Check(history.Layout, history.Workload, history.Trace).Faults);
    }

    [Fact]
    public async Task Pruning_keeps_what_is_recent_and_what_only_a_damaged_snapshot_covers()
    {
        await FillAsync();
        using var store = OpenStore.Open(Database.Parse(scratch.Db), Scratch.Tiny, StoreUse.Alone, 1, TimeProvider.System);
        using var connection = store.Database.Connect();

        Assert.False(HistoryPruner.PruneBatch(connection, MachineId.Coordinator, DateTimeOffset.UtcNow.AddDays(-1)));
        connection.Execute("UPDATE area_actors_snapshot SET snapshot = x'00' WHERE persistence_id = 'coordinator'");
        Assert.False(HistoryPruner.PruneBatch(connection, MachineId.Coordinator, DateTimeOffset.MaxValue));
        Assert.True(HistoryPruner.PruneBatch(connection, new MachineId(0), DateTimeOffset.MaxValue));
    }

    [Fact]
    public async Task An_export_sees_one_instant_of_a_running_store()
    {
        await using var node = await TestNode.StartAsync(scratch.Db);
        await node.QueueAsync("F", 2);
        using var cut = JournalCut.Open(Database.Parse(scratch.Db));
        await node.FillAsync("G", 3);

        Assert.Equal(
            2,
            cut.Entries(MachineId.Coordinator).SelectMany(entry => entry.Events).Count(happened => happened.Accepted is not null)
        );
        Assert.DoesNotContain(cut.Entries(new MachineId(0)).SelectMany(entry => entry.Events), happened =>
            happened.Released?.Bag == "G-0"
        );
    }

    public void Dispose() => scratch.Dispose();

    private async Task FillAsync()
    {
        await using var node = await TestNode.StartAsync(scratch.Db, build: TestNode.SnapshotOften);
        await node.FillAsync("F", 16);

        // How many snapshots the filling left depends on how its writes were batched. Blocks add entries until each has two.
        long? SnapshotsOf(string id) =>
            Scratch.Sql(scratch.Db, $"SELECT count(*) FROM area_actors_snapshot WHERE persistence_id = '{id}'");
        await Wait.UntilAsync(async () =>
        {
            await node.Store.BlockAsync(new Cell(6, 4));
            await node.Store.UnblockAsync(new Cell(6, 4));
            return SnapshotsOf("coordinator") >= 2 && SnapshotsOf("area-0") >= 2;
        });
        Assert.Equal(
            0,
            Scratch.Sql(scratch.Db, $"SELECT count(*) FROM area_actors_snapshot WHERE serializer_id <> {StoreSerializer.Id}")
        );
    }
}
