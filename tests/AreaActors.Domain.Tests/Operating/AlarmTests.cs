using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation.Floor;
using Kind = AreaActors.Domain.Protocol.Alarm.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class AlarmTests
{
    [Theory]
    [InlineData("unblock")]
    [InlineData("remove")]
    [InlineData("relocate")]
    public void A_stall_names_its_bag_and_cell_until_a_person_has_seen_to_either(string remedy)
    {
        using var store = new Store(Pictures.OneArea);
        store.Adopt("b", new Cell(1, 4));
        store.World.Floor.Mishaps = _ => new Mishap(1, StallsAfter: 0);
        store.Request();
        store.Rest();
        store.World.Floor.Mishaps = null;
        var alarm = Assert.Single(store.Alarms);
        Assert.Equal((Kind.Stall, "b", new Cell(1, 4), "A1"), (alarm.Cause, alarm.Bag, alarm.Cell, alarm.Area));
        Assert.Equal(
            BlockedCell.ByTheStore,
            Assert.Single(store.List(new Query { Topic = Query.Types.Kind.Blocked }).Blocked).By
        );

        if (remedy == "unblock")
        {
            store.Unblock(alarm.Cell);
        }
        else
        {
            _ = remedy == "remove" ? store.Remove("b") : store.Relocate("b", new Cell(2, 2));
        }

        Assert.Empty(store.Alarms);
        store.AssertSound();
    }

    [Fact]
    public void A_silent_controller_and_its_overdue_order_each_raise_one_alarm_that_the_next_report_clears()
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live) { Withholds = _ => true };
        store.Arrive(1);

        store.RunFor(20_000);
        Assert.Equal([Kind.SilentController], store.Alarms.Select(alarm => alarm.Cause));
        store.Rest();
        Assert.Equal([Kind.SilentController, Kind.Overdue], store.Alarms.Select(alarm => alarm.Cause));
        Assert.All(store.Alarms, alarm => Assert.Equal(("b1", new Cell(1, 1)), (alarm.Bag, alarm.Cell)));
        store.Withholds = _ => false;
        store.AssertSound();

        Assert.Empty(store.Alarms);
        Assert.Equal((2, 2), (store.Announced(Topic.AlarmRaised).Count(), store.Announced(Topic.AlarmCleared).Count()));
    }

    [Fact]
    public void A_controller_that_asks_for_orders_is_not_silent()
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live) { Withholds = _ => true };
        store.Arrive(1);

        for (var poll = 0; poll < 10; poll++)
        {
            store.RunFor(5_000);
            store.Engine.Ask(0, new Query { Topic = Query.Types.Kind.Orders, ByController = true });
        }

        Assert.Equal([Kind.Overdue], store.Announced(Topic.AlarmRaised).Select(raised => raised.Alarm.Cause));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_new_owner_does_not_raise_its_alarms_again(bool fromSnapshot)
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live) { Withholds = _ => true };
        store.Arrive(1);
        store.Rest();

        var area = store.Recover(0, fromSnapshot);
        area.Activate(store.World.NowMs);
        for (var second = 1; second < 100; second++)
        {
            area.Decide(store.World.NowMs + (second * 1000));
        }

        Assert.Equal(2, area.State.Alarms.Count);
        Assert.DoesNotContain(area.TakeCommit().Entry!.Events, happened =>
            happened.Told?.Note is { Alarm: not null } or { AlarmOver: not null }
        );
    }

    [Fact]
    public void An_area_that_is_away_has_an_alarm_until_it_is_back()
    {
        using var store = new Store(Pictures.TwoAreas, settings: Store.Live);
        store.Engine.TakeAway(0);
        store.Arrive(1);

        store.RunFor(60_000);
        Assert.Equal((Kind.Away, "A1"), store.Alarms.Select(alarm => (alarm.Cause, alarm.Area)).Single());
        store.Engine.BringBack(0);

        store.AssertSound();
        Assert.Empty(store.Alarms);
    }

    [Fact]
    public void A_queue_and_a_request_that_wait_too_long_say_why_until_they_move()
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live with { LongestWaitMs = 100_000 });
        store.Block(new Cell(1, 1));
        store.Arrive(2);
        store.Request();

        store.RunFor(90_000);
        Assert.Empty(store.Alarms);
        store.Rest();

        Assert.All(store.Alarms, alarm => Assert.Equal(Kind.LongWait, alarm.Cause));
        Assert.Contains("its cell (1,1) is blocked", Assert.Single(store.Alarms, alarm => alarm.Bag == "b1").Text);
        Assert.Contains("to be loaded", Assert.Single(store.Alarms, alarm => alarm.Request == 1).Text);
        store.Unblock(new Cell(1, 1));
        store.AssertSound();
        Assert.Equal(2, store.Announced(Topic.AlarmCleared).Count());
    }
}
