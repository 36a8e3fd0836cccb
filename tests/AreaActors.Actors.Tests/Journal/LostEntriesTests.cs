using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Actors.Tests;

/// <summary>A journal that has gone back is noticed, and the store hands out no order until a person resumes it.</summary>
public sealed class LostEntriesTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly Scratch scratch = new();
    private readonly SilentFloor floor = new();

    [Fact]
    public void SQLite_takes_no_entry_unless_the_one_before_is_there() =>
        TakesNoEntryAfterAGap(scratch.Db, database => new SqliteAppender(database.ConnectionString, syncEveryWrite: true));

    [PostgresFact]
    public void PostgreSQL_takes_no_entry_unless_the_one_before_is_there() =>
        TakesNoEntryAfterAGap(postgres.NewDatabase(), database => new PostgresAppender(database.ConnectionString));

    [PostgresFact]
    public async Task A_failover_to_a_copy_that_lacks_the_last_bags_halts_the_store_and_leaves_its_journal_whole()
    {
        using var primary = new PostgresServer();
        using var copy = new PostgresServer();
        var primaryUrl = primary.NewDatabase();
        copy.StandByFor(primary, isSynchronous: false);
        var url = primaryUrl.Replace(primary.Address, $"{primary.Address},{copy.Address}");
        await using (var node = await TestNode.StartAsync(url, options => options.Speed = 100))
        {
            await node.FillAsync("F", 2);
            var copyUrl = primaryUrl.Replace(primary.Address, copy.Address);
            const string Rows = "SELECT count(*) FROM area_actors_journal";
            await Wait.UntilAsync(() => Scratch.Sql(copyUrl, Rows) == Scratch.Sql(primaryUrl, Rows));
            copy.Stop();
            await node.FillAsync("lost", 2);
            using var limit = new CancellationTokenSource(Wait.Timeout);
            await using var reader = node.Store.ReadEventsAsync(0, limit.Token).GetAsyncEnumerator();
            while (await reader.MoveNextAsync() && reader.Current.Bag != "lost-1") { }

            primary.Stop();
            copy.Start();
            copy.Promote();

            await AssertHaltedAsync(node, "had reached");
            Assert.Equal(RefusalKind.NotFound, (await node.Store.GetBagAsync("lost-0")).Refusal?.Kind);
            await Assert.ThrowsAsync<ArgumentOutOfRangeException>(async () =>
            {
                while (await reader.MoveNextAsync()) { }
            });
        }

        await using var next = await TestNode.StartAsync(url);
        await AssertHaltedAsync(next, "had reached");
        await Retry.ValueAsync(() => next.Store.ResumeAsync());
        Assert.Equal(2, (await next.DeliverAsync("F")).Delivered.Count);
        Assert.Empty(await AlarmsAsync(next));
    }

    [Fact]
    public async Task One_flipped_bit_in_the_log_of_a_killed_store_halts_it()
    {
        var killed = scratch.PathOf("killed.db");
        await using (var node = await StartAsync(scratch.Db))
        {
            await node.QueueAsync("F", 5);
            var halfWay = new FileInfo(scratch.Db + "-wal").Length;
            await node.QueueAsync("lost", 5);

            // These are the files as a kill would leave them.
            Array.ForEach(["-count", "-wal", ""], suffix => File.Copy(scratch.Db + suffix, killed + suffix));
            var log = File.ReadAllBytes(killed + "-wal");
            log[halfWay + 100] ^= 1;
            File.WriteAllBytes(killed + "-wal", log);
        }

        floor.Orders.Clear();
        await using var next = await StartAsync(killed);

        await AssertHaltedAsync(next, "lacks the last");
        Assert.Equal(5, (await next.StatusAsync()).Queued);
        await next.Store.BlockAsync(new Cell(6, 4));
        Assert.Empty(floor.Orders);

        await next.Store.ResumeAsync();
        await Wait.UntilAsync(() => floor.Orders.Any(order => order.Action == FloorAction.Load));
        Assert.Empty(await AlarmsAsync(next));
    }

    [Fact]
    public async Task An_emptied_file_halts_the_store_but_a_deleted_one_makes_a_new_store()
    {
        await using (var first = await StartAsync(scratch.Db))
        {
            await first.QueueAsync("F", 1);
            Assert.True(first.HasLogged("Made a new, empty store"));
        }

        await using (var intact = await StartAsync(scratch.Db))
        {
            Assert.True(intact.HasLogged("Opened") && !intact.HasLogged("Made a new"));
            Assert.Empty(await AlarmsAsync(intact));
        }

        File.WriteAllBytes(scratch.Db, []);
        await using (var emptied = await StartAsync(scratch.Db))
        {
            await AssertHaltedAsync(emptied, "lacks the last");
            await emptied.Store.ResumeAsync();
        }

        await using (var resumed = await StartAsync(scratch.Db))
        {
            Assert.Empty(await AlarmsAsync(resumed));
        }

        File.Delete(scratch.Db);
        await using var fresh = await StartAsync(scratch.Db);
        Assert.True(fresh.HasLogged("Made a new, empty store"));
        Assert.Empty(await AlarmsAsync(fresh));
    }

    [Fact]
    public async Task A_relayout_does_not_hide_a_loss()
    {
        await (await StartAsync(scratch.Db)).DisposeAsync();
        using (var count = new RowCountFile(scratch.Db))
        {
            count.Write(Scratch.Sql(scratch.Db, "SELECT max(ordering) FROM area_actors_journal")!.Value + 1);
        }

        var slower = Layout.Parse(Scratch.Tiny.ToJson().Replace("\"loadSeconds\": 3", "\"loadSeconds\": 4"), "slower");
        Assert.Empty(StoredRelayout.Apply(Database.Parse(scratch.Db), slower).Refusals);
        await using var node = await TestNode.StartAsync(
            scratch.Db,
            options => options.Layout = slower,
            host => host.Services.AddSingleton<IFloor>(floor)
        );

        await AssertHaltedAsync(node, "lacks the last 1 ");
    }

    [Fact]
    public async Task A_snapshot_that_is_ahead_of_its_journal_is_dropped_and_halts_the_store()
    {
        await using (var node = await TestNode.StartAsync(scratch.Db, build: TestNode.SnapshotOften))
        {
            await node.FillAsync("F", 16);
        }

        Scratch.Sql(scratch.Db, "DELETE FROM area_actors_journal WHERE ordering > 8");
        File.Delete(RowCountFile.PathBeside(scratch.Db));
        await using var next = await TestNode.StartAsync(scratch.Db);

        await AssertHaltedAsync(next, "had reached");
    }

    [Fact]
    public async Task A_report_of_an_order_that_the_journal_lacks_halts_the_store_and_its_id_is_never_used()
    {
        await using var node = await StartAsync(scratch.Db);
        FloorReport[] lost = [new(7, FloorOutcome.Finished, new Cell(2, 2), 0, 0)];

        Assert.Null(await node.Node.ReportAsync(0, lost));
        await AssertHaltedAsync(node, "The floor knows order 7 of area A1");
        await node.QueueAsync("F", 1);
        await node.Store.ResumeAsync();
        await Wait.UntilAsync(() => !floor.Orders.IsEmpty);
        Assert.Null(await node.Node.ReportAsync(0, lost));

        Assert.All(floor.Orders, order => Assert.True(order.Id > 7));
        Assert.Empty(await AlarmsAsync(node));
    }

    public void Dispose() => scratch.Dispose();

    private static void TakesNoEntryAfterAGap(string db, Func<Database, IAppender> open)
    {
        using var store = OpenStore.Open(Database.Parse(db), Scratch.Tiny, StoreUse.Alone, 1, TimeProvider.System);
        using var appender = open(store.Database);
        static JournalRow Row(string id, long number) => new(id, number, new JournalEntry { TimeMs = number });

        Assert.Equal([true, false], appender.Append([Row("a", 1), Row("b", 2)]));
        Assert.Equal([false, false, true], appender.Append([Row("a", 3), Row("a", 1), Row("b", 1)]));
        Assert.Equal([true, true], appender.Append([Row("a", 2), Row("b", 2)]));
    }

    private static async Task<List<AlarmInfo>> AlarmsAsync(TestNode node) =>
        (await Retry.ValueAsync(() => node.Store.ListAlarmsAsync()))
            .Items.Where(alarm => alarm.Kind == AlarmKind.JournalWentBack)
            .ToList();

    private static async Task AssertHaltedAsync(TestNode node, string evidence)
    {
        await Wait.UntilAsync(async () => (await AlarmsAsync(node)).Count > 0);
        var alarm = Assert.Single(await AlarmsAsync(node));
        Assert.Contains(evidence, alarm.Text);
        Assert.Contains("After a restore", alarm.Text);
        Assert.All((await node.StatusAsync()).Areas, area => Assert.True(area.Paused));
    }

    private Task<TestNode> StartAsync(string db) =>
        TestNode.StartAsync(db, options => options.Speed = 1, host => host.Services.AddSingleton<IFloor>(floor));
}
