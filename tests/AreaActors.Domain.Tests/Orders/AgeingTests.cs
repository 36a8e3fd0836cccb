using AreaActors.Planning;

namespace AreaActors.Domain.Tests;

/// <summary>Old work keeps moving, priority keeps counting, and waits follow the hardware.</summary>
public sealed class AgeingTests
{
    private static readonly string Row = new('.', 20);

    private static Layout Station => Pictures.Draw([.. Enumerable.Repeat(Row, 7), "======I=====O======="]);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Urgent_work_starts_within_a_minute_however_old_the_backlog_is(bool inSequences)
    {
        using var store = Filled(Station, 101);
        Enumerable.Range(0, 100).ToList().ForEach(bag => store.Fetch($"t{bag}", "O1", inSequences ? $"order{bag / 5}" : ""));
        store.RunFor(200_000);
        var askedMs = store.World.NowMs;

        var urgent = store.Fetch("t100", "O1", inSequences ? "rush" : "", priority: 1);
        store.AssertSound();

        Assert.InRange(store.Leaves.Single(leave => leave.Request == urgent).TimeMs - askedMs, 0, 60_000);
    }

    [Fact]
    public void Old_sequences_are_served_one_at_a_time_between_urgent_ones()
    {
        using var store = Filled(Station, 103);
        store.Pause();
        Enumerable.Range(0, 3).ToList().ForEach(bag => store.Fetch($"t{bag}", "O1", $"old{bag}"));
        Enumerable.Range(3, 100).ToList().ForEach(bag => store.Fetch($"t{bag}", "O1", $"rush{bag}", priority: 1));

        store.Resume();
        store.AssertSound();

        var (second, third) = (store.Leaves.FindIndex(leave => leave.Bag == "t1"), store.Leaves.FindIndex(leave => leave.Bag == "t2"));
        Assert.InRange(second, 3, 30);
        Assert.InRange(third - second, 3, 30);
    }

    [Fact]
    public void Sequences_at_a_slow_station_are_not_taken_to_be_stuck()
    {
        using var store = Filled(Layout.Parse(Station.ToJson().Replace("\"unloadSeconds\": 3", "\"unloadSeconds\": 70"), "slow"), 6);
        store.Sequence("a", ["t0", "t1", "t2"], "O1");
        store.Sequence("b", ["t3", "t4", "t5"], "O1");

        store.AssertSound();

        Assert.Equal(70, store.World.Layout.UnloadSeconds);
        Assert.Equal(["t0", "t1", "t2", "t3", "t4", "t5"], store.Leaves.Select(leave => leave.Bag));
    }

    private static Store Filled(Layout layout, int bags)
    {
        var store = new Store(layout, StrategyKind.Lean);
        for (var bag = 0; bag < bags; bag++)
        {
            store.Adopt($"t{bag}", new Cell(1 + (bag % 20), 2 + (bag / 20)), $"SKU{bag}");
        }

        return store;
    }
}
