using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Tests;

public sealed class PauseTests
{
    [Fact]
    public void In_a_pause_calls_are_taken_and_released_orders_finish_but_nothing_new_is_released()
    {
        using var store = new Store(Pictures.TwoAreas);
        Journey.Reach(store, Moment.Crossing);

        store.Pause();
        var released = store.Released.Count();
        store.Arrive(2, "G");
        var request = store.Request("G");
        store.Rest();

        Assert.Equal(released, store.Released.Count());
        Assert.All(store.Areas, area => Assert.Empty(area.State.Orders));
        Assert.Equal([0, 1], store.Status.PausedAreas);
        store.Resume();
        store.AssertSound();
        Assert.Equal(2, store.View(request).DeliveredCount);
    }

    [Fact]
    public void Other_areas_stand_in_for_a_paused_one_and_send_it_nothing()
    {
        using var store = new Store(Pictures.TwoAreas);
        store.Fill(9);
        var request = store.Request(count: 4);

        store.Pause("A2");
        var released = store.Released.Count();
        store.Arrive(6, "G");
        store.Rest();

        Assert.Equal(4, store.View(request).DeliveredCount);
        Assert.DoesNotContain(store.Released.Skip(released), order => order.ToX > 4);
        Assert.Contains("area A2, which is paused", store.View(store.Request()).Waiting);
        store.Resume("A2");
        store.AssertSound();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_pause_outlasts_a_crash(bool fromSnapshot)
    {
        using var store = new Store(Pictures.OneArea);
        store.Pause();
        store.Arrive(1);

        var area = store.Recover(0, fromSnapshot);
        area.Activate(store.World.NowMs);
        area.Decide(store.World.NowMs);

        Assert.Null(area.TakeCommit().Release);
    }

    [Fact]
    public void No_order_falls_overdue_in_a_pause_and_each_has_its_full_time_afterwards()
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live with { LongestWaitMs = 100_000 })
        {
            Withholds = _ => true,
        };
        store.Arrive(2);
        store.Request();
        store.Pause();

        store.Rest();
        Assert.Empty(store.Alarms);
        store.Resume();
        store.RunFor(10_000);
        Assert.Empty(store.Alarms);
        store.RunFor(25_000);

        Assert.Contains(store.Alarms, alarm => alarm.Cause == Alarm.Types.Kind.Overdue);
    }

    [Fact]
    public void In_a_pause_a_persons_word_ends_an_order_that_would_be_overdue()
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live);
        store.Adopt("b", new Cell(1, 4));
        store.Withholds = _ => true;
        store.Request();
        store.RunUntilReleased(order => order.Bag == "b");
        store.Pause();

        Assert.Equal("", store.Relocate("b", new Cell(3, 3)).Reason);

        Assert.InRange(store.World.NowMs, 30_000, 40_000);
        store.Withholds = _ => false;
        store.Resume();
        store.AssertExportVerifies();
    }

    [Fact]
    public void The_working_areas_are_paused_although_one_is_away_and_that_one_is_when_it_is_back()
    {
        using var store = new Store(Pictures.TwoAreas, settings: Store.Live);
        store.Engine.TakeAway(1);

        Assert.Contains("waits for area A2", store.Pause().Reason);
        Assert.Equal([true, false], store.Areas.Select(area => area.State.IsPaused));
        store.Engine.BringBack(1);
        store.RunFor(5_000);

        Assert.All(store.Areas, area => Assert.True(area.State.IsPaused));
    }
}
