using AreaActors.Actors.Clock;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Tests;

public sealed class FloorClockTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly HandClock time = new();

    [Fact]
    public void It_runs_at_its_speed_in_whole_ticks_and_goes_on_while_the_store_is_down()
    {
        var clock = Open(speed: 3);
        time.Pass(1009);
        Assert.Equal(3020, clock.NowMs);

        time.Pass(991);
        Assert.Equal(6000, Open(speed: 3).NowMs);
    }

    [Fact]
    public void A_lower_speed_carries_on_from_where_the_higher_one_got_to()
    {
        Open(speed: 100);
        time.Pass(1000);
        var slower = Open(speed: 1);
        time.Pass(500);

        Assert.Equal(100_500, slower.NowMs);
        Assert.Equal(100_500, Open(speed: 1).NowMs);
    }

    [Fact]
    public void It_neither_goes_back_nor_stands_still_when_the_walls_clock_is_set_back()
    {
        var clock = Open(speed: 1);
        time.Pass(5000);
        Assert.Equal(5000, clock.NowMs);

        time.Wall -= TimeSpan.FromHours(1);
        time.Pass(100);
        Assert.Equal(5100, clock.NowMs);

        var entry = Convert.ToHexString(StoredForm.Write(new JournalEntry { Format = 1, TimeMs = 5100 }));
        Scratch.Sql(scratch.Db, $"INSERT INTO area_actors_journal VALUES (1, 'area-1', 1, 0, 0, 0, 'entry', x'{entry}')");
        Assert.Equal(5100, Open(speed: 1).NowMs);
    }

    [Theory]
    [InlineData(48)]
    [InlineData(-48)]
    public void A_lasting_step_of_the_walls_clock_is_followed_by_dates_alone_even_after_a_restart(int hours)
    {
        using (var store = OpenStore.Open(Database.Parse(scratch.Db), Scratch.Tiny, StoreUse.Alone, 1, time))
        {
            var due = time.Wall.AddHours(1);
            time.Wall += TimeSpan.FromHours(hours);
            Assert.Equal(TimeSpan.FromHours(hours), store.ClockKeeper.Compare());
            time.Pass(1000);
            Assert.Null(store.ClockKeeper.Compare());
            Assert.Equal((1000, 3_600_000), (store.Clock.NowMs, store.Clock.ToFloorMs(due)));

            time.Pass(60_000);
            store.ClockKeeper.Compare();
            Assert.Equal((61_000, 61_000), (store.Clock.NowMs, store.Clock.ToFloorMs(time.Wall)));
        }

        time.Pass(1000);
        Assert.Equal(62_000, Open(speed: 1).NowMs);
    }

    [Theory]
    [InlineData(48, 48 * 3_600_000)]
    [InlineData(-48, 0)]
    public void After_a_start_with_a_wrong_clock_it_runs_on_evenly_when_that_is_put_right(int hours, long startMs)
    {
        Open(speed: 1);
        time.Wall += TimeSpan.FromHours(hours);
        using var store = OpenStore.Open(Database.Parse(scratch.Db), Scratch.Tiny, StoreUse.Alone, 1, time);

        time.Wall -= TimeSpan.FromHours(hours);
        store.ClockKeeper.Compare();
        time.Pass(500);

        Assert.Equal(startMs + 500, store.Clock.NowMs);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(-100)]
    public void Months_of_drift_never_add_up_and_never_turn_it_back(int partsPerMillion)
    {
        using var store = OpenStore.Open(Database.Parse(scratch.Db), Scratch.Tiny, StoreUse.Alone, 1, time);
        for (var made = time.Wall; time.Wall < made.AddDays(90);)
        {
            time.Pass(1_000_000);
            time.Wall += TimeSpan.FromMilliseconds(partsPerMillion);
            var beforeMs = store.Clock.NowMs;

            Assert.Null(store.ClockKeeper.Compare());
            Assert.Equal(beforeMs, store.Clock.NowMs);
            Assert.InRange(beforeMs - (time.Wall - made).TotalMilliseconds, -110, 110);
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(7)]
    [InlineData(10_000)]
    public void A_floor_time_survives_the_trip_through_wall_time(double speed)
    {
        var clock = Open(speed);

        Assert.All(new long[] { 0, 1, 86_399_999, 31_536_000_007 }, floorMs =>
            Assert.Equal(floorMs, clock.ToFloorMs(clock.ToWallTime(floorMs)))
        );
        Assert.Equal(0, clock.ToFloorMs(DateTimeOffset.MinValue));
        Assert.Equal(DateTimeOffset.MaxValue, clock.ToWallTime(long.MaxValue));
    }

    public void Dispose() => scratch.Dispose();

    private FloorClock Open(double speed)
    {
        using var store = OpenStore.Open(Database.Parse(scratch.Db), Scratch.Tiny, StoreUse.Alone, speed, time);
        return store.Clock;
    }

    private sealed class HandClock : TimeProvider
    {
        private long steadyMs;

        public DateTimeOffset Wall { get; set; } = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

        public override long TimestampFrequency => 1000;

        public void Pass(long ms) => (Wall, steadyMs) = (Wall.AddMilliseconds(ms), steadyMs + ms);

        public override DateTimeOffset GetUtcNow() => Wall;

        public override long GetTimestamp() => steadyMs;
    }
}
