using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Actors.Tests;

public sealed class RelayoutTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>The tiny store with other borders, a new deck, a moved input and slower loading.</summary>
    private static Layout Grown =>
        new LayoutBuilder
        {
            Width = 17,
            Height = 4,
            LoadSeconds = 5,
            Areas = [new("West", 1, 11), new("A2", 12, 14), new("New", 15, 17)],
            Decks = [new("D1", 1, 11), new("D2", 12, 17)],
            Inputs = [new("I1", new(13, 1)), new("I2", new(1, 1))],
            Outputs = [.. Scratch.Tiny.Outputs, new("O8", new(12, 1)), new("O9", new(17, 1))],
            LaneRows = [1],
        }.Build();

    [Theory]
    [InlineData("snapshots")]
    [InlineData("old snapshots")]
    [InlineData("journal alone")]
    public Task A_store_carries_on_under_another_layout(string recoversFrom) => GrowAndShrinkAsync(scratch.Db, recoversFrom);

    [PostgresFact]
    public async Task A_store_in_PostgreSQL_does_too()
    {
        using var server = new PostgresServer();
        await GrowAndShrinkAsync(server.NewDatabase(), "snapshots");
    }

    // Its ports are blocked, so that 12 bags of F are owed to R2 and 2 of G are queued. 3 bags have left.
    [Fact]
    public async Task A_store_in_format_1_takes_another_layout_and_finishes_its_work()
    {
        CopySample("store-1-at-rest.sqlite");

        Assert.Empty(StoredRelayout.Apply(Database.Parse(scratch.Db), Grown).Refusals);

        await using (var node = await StartAsync(scratch.Db, Grown))
        {
            var blocked = (await node.Store.ListBlockedCellsAsync()).Value!.Items.Select(block => block.Cell).ToList();
            Assert.Equal([new(3, 1), new(6, 1), new(9, 1)], blocked);
            await node.Store.UnblockManyAsync(blocked);
            Assert.True(await node.DeliverAsync("F") is { Id: "R2", Delivered.Count: 12 });
            Assert.True(await node.DeliverAsync("G") is { Id: "R3", Delivered.Count: 2 });
        }

        Assert.Equal([3, 14], [BagsOut(scratch.Db, 1), BagsOut(scratch.Db, 2)]);
    }

    [Fact]
    public async Task An_area_is_cleared_and_given_up_and_other_cleared_cells_stay_so()
    {
        var (tiny, kept) = (Scratch.Tiny, new Cell(1, 4));
        await using (var node = await StartAsync(scratch.Db, tiny))
        {
            await Retry.ValueAsync(() => node.Store.AdoptAsync("far", "F", new Cell(tiny.Width, 4), key: "far"));
            await Retry.ValueAsync(() => node.Store.ClearCellsAsync([kept]));
            await Retry.ValueAsync(() => node.Store.ClearAsync("A2"));
            await Wait.UntilAsync(async () =>
                (await node.EventsAsync()).Exists(happened => happened is { Kind: StoreEventKind.ClearedCellsEmpty, Area: "A2" })
            );
            await PauseAtRestAsync(node);
        }

        var narrow = new LayoutBuilder
        {
            Width = tiny.Areas[0].ToX,
            Height = tiny.Height,
            Areas = [tiny.Areas[0]],
            Inputs = [.. tiny.Inputs],
            Outputs = [tiny.Outputs[0]],
            LaneRows = [1],
        }.Build();
        Assert.Empty(StoredRelayout.Apply(Database.Parse(scratch.Db), narrow).Refusals);

        await using (var node = await StartAsync(scratch.Db, narrow))
        {
            await Retry.ValueAsync(() => node.Store.ResumeAsync());
            await Wait.UntilAsync(async () =>
                (await node.Store.ListClearedCellsAsync()).Value?.Items is [{ Empty: true } only] && only.Cell == kept
            );
            Assert.Single((await node.DeliverAsync("F")).Delivered);
        }

        Assert.Equal([0, 1], [BagsOut(scratch.Db, 1), BagsOut(scratch.Db, 2)]);
    }

    [Fact]
    public async Task A_hold_outlasts_a_relayout()
    {
        await using (var before = await StartAsync(scratch.Db, Scratch.Tiny))
        {
            await Retry.ValueAsync(() => before.Store.AdoptAsync("held", "F", new(2, 3), key: "held"));
            await Retry.ValueAsync(() => before.Store.AdoptAsync("free", "F", new(8, 3), key: "free"));
            await Retry.ValueAsync(() => before.Store.HoldAsync("held", "leaks"));
            await PauseAtRestAsync(before);
        }

        Assert.Empty(StoredRelayout.Apply(Database.Parse(scratch.Db), Grown).Refusals);

        await using var after = await StartAsync(scratch.Db, Grown);
        await Retry.ValueAsync(() => after.Store.ResumeAsync());
        await Retry.ValueAsync(() => after.Store.RequestAsync("F", key: "all"));
        await after.Store.ReadEventsAsync().FirstAsync(happened => happened.Kind == StoreEventKind.BagDelivered);
        Assert.True((await after.Store.GetBagAsync("held")).Value is { Held: true, HoldReason: "leaks", ArrivedAt: not null });
        Assert.Contains("bag held, which is held", (await after.Store.GetRequestAsync("R1")).Value!.Waiting);
    }

    [Fact]
    public async Task A_controller_that_was_left_running_loses_its_lease()
    {
        var renewal = new Domain.Protocol.CheckIn { Controller = "one" };
        await using (var before = await StartAsync(scratch.Db, Scratch.Tiny))
        {
            await PauseAtRestAsync(before);
            await Retry.ValueAsync(() => before.Node.CheckInAsync(new(renewal) { Begins = true }));
        }

        Assert.Empty(StoredRelayout.Apply(Database.Parse(scratch.Db), Grown).Refusals);

        await using var after = await StartAsync(scratch.Db, Grown);
        await after.StatusAsync();
        Assert.Equal(RefusalKind.Conflict, (await after.Node.CheckInAsync(renewal)).Refusal?.Kind);
    }

    [Fact]
    public async Task What_is_in_the_way_is_refused_by_name_and_nothing_changes()
    {
        Cell cell;
        await using (var node = await StartAsync(scratch.Db, Scratch.Tiny))
        {
            await node.FillAsync("F", 12);
            await PauseAtRestAsync(node);
            await node.QueueAsync("G", 1);
            await node.Store.RequestWithAsync("F", new RequestTerms { Output = "O2" }, count: 1);
            cell = (await node.Store.ListBagsAsync("F")).Value!.Items.Single(bag => bag.Id == "F-0").Cell!.Value;
            Assert.Contains(
                "is in use",
                Assert.Throws<BadInputException>(() => StoredRelayout.Apply(Database.Parse(scratch.Db), Grown)).Message
            );
        }

        var cramped = new LayoutBuilder
        {
            Width = Scratch.Tiny.Width,
            Height = Scratch.Tiny.Height,
            Areas = [new("A1", 1, Scratch.Tiny.Width)],
            Inputs = [new("I7", new(1, Scratch.Tiny.Height))],
            Outputs = [new("O1", new(Scratch.Tiny.Width, Scratch.Tiny.Height))],
            LaneRows = [.. Enumerable.Range(2, Scratch.Tiny.Height - 1)],
            Obstacles = [cell],
        }.Build();
        var before = await File.ReadAllBytesAsync(scratch.Db);

        var refusals = StoredRelayout.Apply(Database.Parse(scratch.Db), cramped).Refusals;

        Assert.Collection(
            refusals,
            refusal => Assert.StartsWith($"Bag F-0 stands on {cell}, which becomes an obstacle. Clear that cell", refusal),
            refusal => Assert.StartsWith("Input I1 goes away, and its queue holds G-0.", refusal),
            refusal => Assert.StartsWith("Area A1 would be filled into its reserve: it would hold 12 bags", refusal),
            refusal => Assert.StartsWith("R1 names output O2, which goes away.", refusal)
        );
        Assert.Equal(before, await File.ReadAllBytesAsync(scratch.Db));
    }

    [Fact]
    public async Task Restoring_the_tables_of_an_earlier_backup_undoes_it()
    {
        string[] tables = [Database.IdentityTable, Database.JournalTable, Database.SnapshotTable];
        CopySample("store-1-at-rest.sqlite");
        Array.ForEach(tables, table => Scratch.Sql(scratch.Db, $"CREATE TABLE saved_{table} AS SELECT * FROM {table}"));
        StoredRelayout.Apply(Database.Parse(scratch.Db), Grown);

        Scratch.Sql(scratch.Db, $"ALTER TABLE {Database.IdentityTable} DROP COLUMN floor");
        Array.ForEach(tables, table =>
            Scratch.Sql(scratch.Db, $"DELETE FROM {table}; INSERT INTO {table} SELECT * FROM saved_{table}")
        );

        await using (var node = await StartAsync(scratch.Db, Scratch.Tiny))
        {
            Assert.Equal(12, (await node.StatusAsync()).Stored);
            await PauseAtRestAsync(node);
        }

        var again = StoredRelayout.Apply(Database.Parse(scratch.Db), Grown);
        Assert.Empty(again.Refusals);
        Assert.Equal(12, again.Store.OnGrid.Count());
        Assert.Equal((2, 2), StoredHistory.Read(Database.Parse(scratch.Db)).LayoutNumber);
    }

    [Fact]
    public void An_open_order_is_refused()
    {
        CopySample("store-1.sqlite");

        var refusal = StoredRelayout.Apply(Database.Parse(scratch.Db), Grown).Refusals[0];

        Assert.Matches("^Order 87 of area A1, to unload bag F-8 .* is still open. Start the store", refusal);
    }

    public void Dispose() => scratch.Dispose();

    private static async Task GrowAndShrinkAsync(string db, string recoversFrom)
    {
        Dictionary<string, Cell?> cells;
        await using (var node = await StartAsync(db, Scratch.Tiny))
        {
            await node.FillAsync("E", 2);
            await node.DeliverAsync("E");
            await node.FillAsync("F", 14);
            await PauseAtRestAsync(node);
            await node.QueueAsync("G", 3);
            await node.Store.BlockAsync(new Cell(1, Scratch.Tiny.Height), key: "block");
            await node.Store.RequestAsync("G", key: "G");
            await PauseAtRestAsync(node);
            cells = await CellsAsync(node);
        }

        Assert.Empty(StoredRelayout.Apply(Database.Parse(db), Grown).Refusals);
        if (recoversFrom != "snapshots")
        {
            var newest = "created > (SELECT max(created) FROM area_actors_journal WHERE manifest = 'entry')";
            Scratch.Sql(db, $"DELETE FROM area_actors_snapshot{(recoversFrom == "old snapshots" ? $" WHERE {newest}" : "")}");
        }

        await using (var node = await StartAsync(db, Grown))
        {
            Assert.Equal(cells, await CellsAsync(node));
            Assert.All((await node.StatusAsync()).Areas, area => Assert.True(area.Paused));
            Assert.Equal(RefusalKind.KeyReused, (await node.Store.StoreAsync("other", "F", "I1", key: "F-0")).Refusal?.Kind);
            Assert.Single((await node.Store.ListBlockedCellsAsync()).Value!.Items);
            await node.Store.ResumeAsync();
            Assert.True(await node.DeliverAsync("G") is { Id: "R2", Delivered.Count: 3 });
            await PauseAtRestAsync(node);
        }

        Assert.Empty(StoredRelayout.Apply(Database.Parse(db), Scratch.Tiny).Refusals);
        await using (var node = await StartAsync(db, Scratch.Tiny))
        {
            await node.Store.ResumeAsync();
            await node.Store.UnblockAsync(new Cell(1, Scratch.Tiny.Height));
            Assert.True(await node.DeliverAsync("F") is { Id: "R3", Delivered.Count: 14 });
            var events = await node.EventsAsync();
            Assert.Equal(Enumerable.Range(1, events.Count), events.Select(happened => (int)happened.Number));
            Assert.Equal(2, events.Count(happened => happened.Kind == StoreEventKind.LayoutChanged));
        }

        Assert.Equal([2, 3, 14], [BagsOut(db, 1), BagsOut(db, 2), BagsOut(db, 3)]);

        // A floor that has run all this time has never been given an order's id twice.
        using var cut = JournalCut.Open(Database.Parse(db));
        Layout[] layouts = [Scratch.Tiny, Grown, Scratch.Tiny];
        Assert.Distinct(
            from id in MachineId.All(Grown).Skip(1)
            from entry in cut.Entries(id)
            from happened in entry.Events
            where happened.Released is not null
            select (layouts[entry.Relayouts].Areas[id.Area].Id, Order: happened.Released.Id)
        );
    }

    private static Task<TestNode> StartAsync(string db, Layout layout) =>
        TestNode.StartAsync(
            db,
            options => (options.Layout, options.Retention) = (layout, TimeSpan.FromDays(36_500)),
            TestNode.SnapshotOften
        );

    private static async Task PauseAtRestAsync(TestNode node)
    {
        await Retry.ValueAsync(() => node.Store.PauseAsync());
        var query = new Domain.Protocol.Query { Topic = Domain.Protocol.Query.Types.Kind.Area };
        foreach (var area in Enumerable.Range(0, node.Store.Layout.Areas.Count))
        {
            await Wait.UntilAsync(async () => (await node.Node.AskAreaAsync(area, query, default)).Value?.Area.OpenOrders == 0);
        }
    }

    private static async Task<Dictionary<string, Cell?>> CellsAsync(TestNode node) =>
        (await Retry.ValueAsync(() => node.Store.ListBagsAsync())).Items.ToDictionary(bag => bag.Id, bag => bag.Cell);

    private static int BagsOut(string db, int layoutNumber)
    {
        var history = StoredHistory.Read(Database.Parse(db), layoutNumber: layoutNumber);
        var verdict = Verifier.Check(history.Layout, history.Workload, history.Trace);
        Assert.Empty(verdict.Faults);
        return verdict.Figures.BagsOut;
    }

    private void CopySample(string name) =>
        File.Copy(Repository.PathOf($"tests/AreaActors.Actors.Tests/Samples/{name}"), scratch.Db);
}
