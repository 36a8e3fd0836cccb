using Akka.Actor;
using Akka.Persistence;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Simulation.Engines;
using Microsoft.Extensions.Logging.Abstractions;

namespace AreaActors.Actors.Tests;

public sealed class ReadingTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly Scratch scratch = new();

    [PostgresFact]
    public async Task A_snapshot_that_takes_six_seconds_to_load_is_recovered_from()
    {
        var url = postgres.NewDatabase();
        await using (var first = await TestNode.StartAsync(url, build: TestNode.SnapshotOften))
        {
            await first.FillAsync("F", 12);
        }

        Scratch.Sql(
            url,
            """
            ALTER TABLE area_actors_snapshot RENAME TO quick;
            CREATE VIEW area_actors_snapshot AS
              SELECT * FROM quick WHERE persistence_id <> 'coordinator' OR (SELECT pg_sleep(6)) IS NOT NULL
            """
        );
        await using var node = await TestNode.StartAsync(url);

        Assert.Equal(12, (await node.StatusAsync()).Stored);
        Assert.True(node.HasLogged("snapshot did not load in 5 s"));
    }

    [PostgresFact]
    public async Task A_simulation_has_no_second_try_and_so_waits_for_a_slow_snapshot()
    {
        var url = postgres.NewDatabase();
        using var store = new SimulatedStore(Scratch.Tiny, Database.Parse(url), NullLoggerFactory.Instance);
        Scratch.Sql(
            url,
            """
            ALTER TABLE area_actors_snapshot RENAME TO quick;
            CREATE VIEW area_actors_snapshot AS SELECT * FROM quick WHERE (SELECT pg_sleep(6)) IS NOT NULL
            """
        );
        var snapshots = Persistence.Instance.Apply(store.System).SnapshotStoreFor(JournalPlugins.Snapshots);

        var answer = await snapshots.Ask(
            new LoadSnapshot("coordinator", SnapshotSelectionCriteria.Latest, long.MaxValue),
            Wait.Timeout
        );

        Assert.IsType<LoadSnapshotResult>(answer);
    }

    [Fact]
    public async Task A_reader_from_before_a_restore_is_told_that_its_event_is_not_there()
    {
        var backup = scratch.PathOf("backup.db");
        long seen;
        await using (var first = await TestNode.StartAsync(scratch.Db))
        {
            await first.FillAsync("F", 1);
            Scratch.Sql(scratch.Db, $"VACUUM INTO '{backup}'");
            await first.FillAsync("G", 1);
            seen = (await first.StatusAsync()).LastEvent;
        }

        await using var node = await TestNode.StartAsync(backup);
        using var limit = new CancellationTokenSource(Wait.Timeout);
        var told = await Assert.ThrowsAsync<ArgumentOutOfRangeException>(async () =>
            await node.Store.ReadEventsAsync(seen, limit.Token).FirstAsync()
        );
        Assert.Equal("There is no event 4: this store's last is 2.", told.Message);

        var next = node.Store.ReadEventsAsync(2, limit.Token).FirstAsync().AsTask();
        await node.QueueAsync("H", 1);
        Assert.Equal((3, "H-0"), ((await next).Number, (await next).Bag));
    }

    public void Dispose() => scratch.Dispose();
}
