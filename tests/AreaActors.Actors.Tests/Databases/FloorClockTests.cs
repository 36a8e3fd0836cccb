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
        return new FloorClock(store.Origin, time);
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
