using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>Requests that are made ahead of their time, or given another time.</summary>
public sealed class AheadTests
{
    private const long HourMs = 3_600_000;

    private static Layout Halls => Pictures.Draw(".....|.....", ".....|.....", ".....|.....", "I===O|I===O");

    [Fact]
    public void It_is_owed_its_bags_at_once_and_gets_none_and_no_alarm_until_it_opens()
    {
        using var store = new Store(Halls, settings: Store.Live with { LongestWaitMs = 300_000 });
        store.Fill(4);
        var opensMs = store.World.NowMs + HourMs;
        var ahead = Request(store, count: 9, opensMs);

        Assert.Equal((9, 4, 0), (store.View(ahead).Asked, store.View(ahead).Owed, store.View(store.Request()).Owed));
        store.RunTo(opensMs - 1);
        Assert.Equal((0, 0, 0), (store.Leaves.Count, store.Alarms.Count, store.CoordinatorWaiting.Count));
        store.AssertSound();
        Assert.InRange(store.Announced(Topic.RequestDone).Last().ElapsedMs, 1, 60_000);
    }

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void Its_bags_come_to_stand_beside_the_lane_of_its_output_and_then_rest(StrategyKind strategy)
    {
        using var store = new Store(Halls, strategy);
        var bags = store.Fill(8, "F", "I1");
        store.Fill(5, "G", "I2");
        var opensMs = store.World.NowMs + HourMs;
        var terms = Terms.Given("O2", null, "S", opensMs);
        store.Call(new Command { Action = Action.Sequence, Bags = { bags[0], bags[7] }, Terms = terms });

        store.RunFor(300_000);
        Assert.All([bags[0], bags[7]], bag => Assert.True(store.CellOf(bag) is { X: >= 6, Y: 2 }));
        store.AssertLanesAreFree();
        var moves = store.World.Trace.Count;
        store.RunTo(opensMs - 1);
        Assert.Equal(moves, store.World.Trace.Count);
        store.AssertSound();
    }

    [Fact]
    public void An_open_fetch_waits_at_a_border_behind_few_bags_of_an_unopened_request()
    {
        const string Storage = "............|............";
        using var store = new Store(Pictures.Draw(Storage, Storage, Storage, "I==========O|I==========O"));
        var bags = store.Fill(11, "F", "I1");
        var terms = Terms.Given("O2", null, "S", store.World.NowMs + HourMs);
        store.Call(new Command { Action = Action.Sequence, Bags = { bags.Skip(1) }, Terms = terms });
        store.RunFor(2_000);

        store.Call(new WorkloadRow(0, RowKind.Fetch) { Bag = bags[0], Output = "O2" }.ToCommand());

        store.RunFor(300_000);
        var crossings = store.World.Trace.Where(move => move is { From.X: <= 12, To.X: > 12 }).OrderBy(move => move.TimeMs);
        Assert.InRange(crossings.Select(move => move.Bag).ToList().IndexOf(bags[0]), 0, 3);
        store.RunFor(HourMs);
        store.AssertSound();
    }

    [Fact]
    public void No_bag_is_brought_to_an_area_that_has_no_space()
    {
        using var store = new Store(Halls);
        var bag = store.Fill(1, "F", "I1")[0];
        store.Fill(12, "G", "I2");
        var moves = store.World.Trace.Count;

        store.Call(new WorkloadRow(0, RowKind.Fetch) { Bag = bag, Output = "O2", NotBeforeMs = 2 * HourMs }.ToCommand());

        store.RunTo((2 * HourMs) - 1);
        Assert.Equal(moves, store.World.Trace.Count);
        store.AssertSound();
    }

    [Fact]
    public void An_open_request_gets_the_stored_bags_when_the_others_cannot_be_loaded()
    {
        using var store = new Store(Halls);
        store.Fill(2);
        store.Block(new Cell(1, 1));
        store.Arrive(2);
        Request(store, count: 2, 2 * HourMs);
        store.RunFor(60_000);

        var open = store.Request();

        store.RunFor(60_000);
        Assert.Equal(2, store.View(open).DeliveredCount);
    }

    [Fact]
    public void One_that_is_being_served_can_be_put_off()
    {
        using var store = new Store(Halls);
        store.Fill(8);
        var request = store.Request();
        store.RunUntil(() => store.Leaves.Count == 2);

        store.Call(new WorkloadRow(0, RowKind.Redirect) { Request = request, NotBeforeMs = 2 * HourMs }.ToCommand());

        store.RunTo((2 * HourMs) - 1);
        Assert.InRange(store.Leaves.Count, 2, 3);
        store.AssertLanesAreFree();
        store.AssertSound();
    }

    [Fact]
    public void An_unload_that_fails_after_its_request_was_put_off_waits_for_the_opening()
    {
        using var store = new Store(Halls) { Withholds = order => order.Action == FloorAction.Unload };
        store.Fill(1);
        var request = store.Request();
        var unload = store.RunUntilReleased(order => order.Action == Order.Types.Kind.Unload);
        store.Report(unload, FloorOutcome.Started, unload.From);
        store.Call(new WorkloadRow(0, RowKind.Redirect) { Request = request, NotBeforeMs = 2 * HourMs }.ToCommand());
        store.Withholds = _ => false;

        store.Report(unload, FloorOutcome.Stalled, unload.From);
        store.Unblock(unload.From);

        store.RunTo((2 * HourMs) - 1);
        Assert.Empty(store.Leaves);
        store.Rest();
        Assert.Single(store.Leaves);
    }

    [Fact]
    public void A_sequence_keeps_its_output_from_nobody_while_its_next_request_has_not_opened()
    {
        using var store = new Store(Halls);
        var bags = store.Fill(4);
        var opensMs = store.World.NowMs + HourMs;
        store.Fetch(bags[0], "O1", "first");
        store.Call(new Command { Action = Action.Fetch, Bag = bags[1], Terms = Terms.Given("O1", null, "first", opensMs) });
        store.Fetch(bags[2], "O1", "first");
        store.Fetch(bags[3], "O1", "second");

        store.RunFor(45_000);
        Assert.Equal([bags[0], bags[3]], store.Leaves.Select(left => left.Bag));
        store.RunTo(opensMs);
        store.AssertSound();
    }

    [Fact]
    public void A_whole_sequence_is_cancelled_at_one_instant()
    {
        using var store = new Store(Halls);
        store.Sequence("S", [.. store.Fill(3, "F"), .. store.Fill(3, "G", "I2")], "O1");
        store.RunUntil(() => store.Leaves.Count == 1);

        var answer = store.Call(new Command { Action = Action.CancelSequence, Terms = Terms.Of("", 0, "S") });

        store.AssertSound();
        Assert.InRange(store.Leaves.Count, 1, 2);
        Assert.Equal(store.Leaves.Count, answer.Requests.Sum(request => request.Owed));
        Assert.Equal("S", Assert.Single(store.Announced(Topic.RequestCancelled).DistinctBy(told => told.TimeMs)).Sequence);
    }

    private static long Request(Store store, int count, long opensMs) =>
        store
            .Call(new WorkloadRow(0, RowKind.Request) { Flight = "F", Count = count, NotBeforeMs = opensMs }.ToCommand())
            .Request.Id;
}
