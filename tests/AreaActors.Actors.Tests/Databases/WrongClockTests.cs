using System.Diagnostics;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Machines;
using Microsoft.Extensions.DependencyInjection;

namespace AreaActors.Actors.Tests;

public sealed class WrongClockTests(PostgresServer postgres) : IClassFixture<PostgresServer>, IDisposable
{
    // Far more than a busy machine adds between two readings, and far less than any error that these tests make.
    private const int NearMs = 60_000;

    private static readonly TimeSpan TwoDays = TimeSpan.FromDays(2);

    private readonly Scratch scratch = new();
    private readonly Stopwatch running = Stopwatch.StartNew();

    [Fact]
    public async Task A_key_outlives_a_step_of_two_days_and_a_restart_after_it()
    {
        var time = new WrongTime();
        Task<TestNode> StartAsync() =>
            TestNode.StartAsync(scratch.Db, build: host => host.Services.AddSingleton(new ActorSettings { Time = time }));
        async Task<string> RequestOneAsync(TestNode node, string key) =>
            (await Retry.ValueAsync(() => node.Store.RequestAsync("F", count: 1, key))).Id;

        await using (var node = await StartAsync())
        {
            await node.FillAsync("F", 3);
            Assert.Equal("R1", await RequestOneAsync(node, "first"));
            time.WallError = TwoDays;
            await Wait.UntilAsync(() => node.HasLogged("has moved by 172800"));

            Assert.Equal("R2", await RequestOneAsync(node, "second"));
            Assert.Equal("R1", await RequestOneAsync(node, "first"));
        }

        await using var restarted = await StartAsync();
        Assert.Equal("R1", await RequestOneAsync(restarted, "first"));
    }

    [PostgresFact]
    public void Nodes_agree_whatever_their_own_clocks_say()
    {
        var url = postgres.NewDatabase();
        Open(url, new() { WallError = -TwoDays }).Dispose();

        using var ahead = Open(url, new() { WallError = TwoDays });
        using var behind = Open(url, new() { WallError = -TwoDays });

        AssertTrue(ahead, behind);
        Assert.InRange(behind.Clock.ToFloorMs(DateTimeOffset.UtcNow), 0, NearMs);
    }

    [PostgresFact]
    public async Task A_step_of_the_databases_clock_moves_no_node_that_runs_joins_or_starts()
    {
        var url = WithSettableClock();
        using (var first = Open(url, new()))
        {
            // The second joins before the first has noticed, and must not keep the time that it first reads.
            Scratch.Sql(url, "UPDATE clock SET error = '2 days'");
            var joining = Sql.OffPool(() => Open(url, new()));
            await Wait.UntilAsync(() => Scratch.Sql(url, "SELECT last_value FROM wrong_readings WHERE is_called") >= 2);
            await Wait.UntilAsync(() => first.ClockKeeper.Compare() is not null);
            using var second = await joining;
            AssertTrue(first, second);

            Scratch.Sql(url, "UPDATE clock SET error = '0'");
            await Wait.UntilAsync(() => second.ClockKeeper.Compare() is not null);
            AssertTrue(first, second);
        }

        Scratch.Sql(url, "UPDATE clock SET error = '2 days'");
        using var alone = Open(url, new());
        AssertTrue(alone);
    }

    [PostgresFact]
    public async Task A_node_that_has_slept_catches_up_with_the_others()
    {
        var (url, time) = (WithSettableClock(), new WrongTime());
        using var awake = Open(url, time);
        using var slept = Open(url, new());

        // Two days pass for all but the sleeper, which is the first to look.
        time.SteadyError = TwoDays;
        Scratch.Sql(url, "UPDATE clock SET error = '2 days'");
        await Wait.UntilAsync(() => slept.ClockKeeper.Compare() is not null);
        await Wait.UntilAsync(() => awake.ClockKeeper.Compare() is not null);
        slept.ClockKeeper.Compare();

        Assert.InRange(slept.Clock.NowMs - TwoDays.TotalMilliseconds - running.ElapsedMilliseconds, -NearMs, NearMs);
    }

    public void Dispose() => scratch.Dispose();

    private static OpenStore Open(string url, WrongTime time) =>
        OpenStore.Open(Database.Parse(url), Scratch.Tiny, StoreUse.Clustered, 1, time);

    private void AssertTrue(params OpenStore[] nodes) => Assert.All(nodes, node =>
        {
            node.ClockKeeper.Compare();
            Assert.InRange(node.Clock.NowMs - running.ElapsedMilliseconds, -NearMs, NearMs);
        });

    // A test may not set the machine's clock, so this database finds a function of its own before the real one.
    private string WithSettableClock()
    {
        var url = postgres.NewDatabase() + "?options=-c%20search_path%3Dpublic,pg_catalog";
        Scratch.Sql(
            url,
            """
            CREATE TABLE clock AS SELECT interval '0' AS error;
            CREATE SEQUENCE wrong_readings;
            CREATE FUNCTION clock_timestamp() RETURNS timestamptz LANGUAGE sql AS
              'SELECT nextval(''wrong_readings'') FROM clock WHERE error <> ''0'';
               SELECT pg_catalog.clock_timestamp() + error FROM clock'
            """
        );
        return url;
    }

    private sealed class WrongTime : TimeProvider
    {
        public TimeSpan WallError { get; set; }

        public TimeSpan SteadyError { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + WallError;

        public override long GetTimestamp() => base.GetTimestamp() + (long)(SteadyError.TotalSeconds * TimestampFrequency);
    }
}
