namespace AreaActors.Actors.Tests;

public sealed class OutageTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    private readonly Scratch scratch = new();

    [PostgresFact]
    public Task The_store_refuses_while_PostgreSQL_is_down_and_comes_back_by_itself() =>
        SurvivesAsync(postgres.NewDatabase(), postgres.Stop, postgres.Start);

    // The trigger makes each insert fail with an error that is not a taken key, as a full disk does.
    [Fact]
    public Task The_store_refuses_while_SQLite_cannot_write_and_comes_back_by_itself() =>
        SurvivesAsync(
            scratch.Db,
            () =>
                Scratch.Sql(
                    scratch.Db,
                    "CREATE TRIGGER full BEFORE INSERT ON area_actors_journal BEGIN SELECT abs(-9223372036854775807 - 1); END"
                ),
            () => Scratch.Sql(scratch.Db, "DROP TRIGGER full")
        );

    public void Dispose() => scratch.Dispose();

    private static async Task SurvivesAsync(string db, Action fail, Action heal)
    {
        await using (var node = await TestNode.StartAsync(db, options => options.CallTimeout = TimeSpan.FromSeconds(3)))
        {
            await node.QueueAsync("F", 16);
            fail();
            Assert.Equal(RefusalKind.Unavailable, (await node.Store.StoreAsync("late", "F", "I1", key: "late")).Refusal?.Kind);
            await Wait.UntilAsync(async () => (await node.Node.CheckHealthAsync()).JournalProblem is not null);

            heal();
            await Retry.ValueAsync(() => node.Store.StoreAsync("late", "F", "I1", key: "late"));
            Assert.Equal(17, (await node.DeliverAsync("F")).Delivered.Count);
            await Wait.UntilAsync(async () => (await node.Node.CheckHealthAsync()).IsReady);
            Assert.Equal(17, (await node.EventsAsync()).Count(happened => happened.Kind == StoreEventKind.BagQueued));
        }

        TestNode.AssertSound(db, 17);
    }
}
