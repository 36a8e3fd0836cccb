using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class HoldTests
{
    private static Layout Halls => Pictures.Draw(".....|.....", ".....|.....", ".....|.....", "I===O|I===O");

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void A_bag_that_is_held_on_its_way_out_stays_and_another_area_stands_in(StrategyKind strategy)
    {
        using var store = new Store(Halls, strategy);
        store.Adopt("a", new Cell(1, 4));
        store.Adopt("b", new Cell(6, 4));
        var request = store.Request("F", count: 1);
        var chosen = store.RunUntilReleased(order => order.Action == Order.Types.Kind.Move).Bag;

        Assert.NotNull(Hold(store, chosen).Bag.Hold);

        store.AssertSound();
        store.AssertLanesAreFree();
        Assert.Equal([chosen == "a" ? "b" : "a"], store.View(request).Delivered);
    }

    [Fact]
    public void What_waits_for_a_held_bag_says_so_and_goes_on_at_its_release()
    {
        using var store = new Store(Pictures.OneArea);
        store.Fill(3);
        Hold(store, "b1");
        Hold(store, "b2");
        store.Fetch("b1");
        store.Request("F");
        store.Rest();

        Assert.Equal(["b3"], store.Leaves.Select(leave => leave.Bag));
        Assert.Equal(
            [
                "R1 waits for bag b1, which is held. Release the bag, or cancel the request.",
                "R2 waits for bag b2, which is held. Release the bag, or cancel the request.",
            ],
            store.CoordinatorWaiting
        );
        Release(store, "b1");
        Release(store, "b2");
        store.AssertSound();
    }

    [Fact]
    public void A_hold_is_refused_once_the_unload_has_begun_and_for_an_unknown_bag()
    {
        using var store = new Store(Pictures.OneArea);
        store.Fill(1);
        store.Request("F");
        store.RunUntilReleased(order => order.Action == Order.Types.Kind.Unload);

        Assert.Equal(Refusal.Conflict, Hold(store, "b1").Refusal);
        Assert.Equal(Refusal.NotFound, Hold(store, "b2").Refusal);
        store.AssertSound();
        Assert.Empty(store.Announced(Announcement.Types.Kind.BagHeld));
    }

    [Fact]
    public void A_bag_in_an_area_that_is_away_is_held_unless_that_area_may_be_unloading_it()
    {
        using var store = new Store(Halls, settings: Store.Live);
        store.Adopt("asked", new Cell(1, 4), "F");
        store.Adopt("idle", new Cell(2, 4), "G");
        store.Engine.TakeAway(0);
        store.Request("F");
        store.Rest();

        Assert.Equal((Refusal.Unavailable, Refusal.None), (Hold(store, "asked").Refusal, Hold(store, "idle").Refusal));
        store.Request("G");
        store.Engine.BringBack(0);
        store.Rest();
        Assert.Equal(["asked"], store.Leaves.Select(leave => leave.Bag));
    }

    [Fact]
    public void A_sequence_that_waits_for_a_held_bag_gives_up_its_station_at_once()
    {
        using var store = new Store(Pictures.OneArea);
        store.Fill(4);
        Hold(store, "b1");
        var askedMs = store.World.NowMs;
        store.Sequence("first", ["b1", "b2"], "O1");
        store.Sequence("second", ["b3", "b4"], "O1");

        store.RunTo(askedMs + 50_000);

        Assert.Equal(["b3", "b4"], store.Leaves.Select(leave => leave.Bag));
        Release(store, "b1");
        store.AssertSound();
    }

    [Fact]
    public void A_later_request_of_a_sequence_gives_its_bag_to_the_one_whose_bag_is_held()
    {
        using var store = new Store(Halls);
        store.Adopt("a", new Cell(1, 4));
        store.Adopt("b", new Cell(6, 4));
        var row = new WorkloadRow(0, RowKind.Request) { Flight = "F", Count = 1, Sequence = "S" };
        store.Call(row.ToCommand());
        store.Call(row.ToCommand());

        Hold(store, store.RunUntilReleased(order => order.Action == Order.Types.Kind.Move).Bag);

        store.Rest();
        Assert.Equal(1, Assert.Single(store.Leaves).Request);
    }

    [Theory]
    [InlineData(3_600_000, true)]
    [InlineData(60_000, false)]
    public void A_bag_that_leaves_although_held_comes_back_held_while_the_store_remembers_it(long retentionMs, bool isHeld)
    {
        using var store = new Store(Pictures.OneArea, settings: new() { RetentionMs = retentionMs });
        store.Fill(1);
        Hold(store, "b1");
        store.Call(new WorkloadRow(0, RowKind.Fetch) { Bag = "b1", EvenIfHeld = true }.ToCommand());
        store.Rest();
        Assert.Single(store.Leaves);

        // The store forgets only while it has something to decide.
        store.Fill(1, "G");
        var back = store.Call(new WorkloadRow(0, RowKind.Arrive) { Bag = "b1", Flight = "F", Input = "I1" }.ToCommand());
        store.Request("F");
        store.Rest();

        Assert.Equal((isHeld, isHeld ? 1 : 2), (back.Bag.Hold is not null, store.Leaves.Count));
        Release(store, "b1");
        store.AssertSound();
    }

    [Fact]
    public void Bags_that_are_long_past_due_and_owed_to_nobody_raise_one_alarm_for_their_flight()
    {
        using var store = new Store(Pictures.OneArea, settings: new() { ForgottenAfterMs = 1_800_000 });
        void Arrive(string bag, string flight, long? dueMs) =>
            store.Call(
                new WorkloadRow(0, RowKind.Arrive) { Bag = bag, Flight = flight, Input = "I1", DueMs = dueMs }.ToCommand()
            );
        Arrive("owed", "G", 0);
        Hold(store, "owed");
        store.Request("G");
        Arrive("late1", "F", 600_000);
        Arrive("late2", "F", 600_000);
        Arrive("undated", "H", null);

        store.RunTo(2_399_000);
        Assert.Empty(store.Alarms);
        store.RunTo(2_400_000);
        Assert.Equal([(Alarm.Types.Kind.Forgotten, "F")], store.Alarms.Select(alarm => (alarm.Cause, alarm.Flight)));

        store.Request("F", count: 1);
        store.Rest();
        Assert.Single(store.Alarms);
        store.Request("F");
        store.RunFor(2_000);
        Assert.Empty(store.Alarms);
    }

    private static Reply Hold(Store store, string bag) => store.Call(HoldRows.Hold(bag, 0).ToCommand());

    private static Reply Release(Store store, string bag) =>
        store.Call(new WorkloadRow(0, RowKind.Release) { Bag = bag }.ToCommand());
}
