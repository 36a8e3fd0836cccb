using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using Action = AreaActors.Domain.Protocol.Order.Types.Kind;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>
/// An order that is never reported, that jams, or that is reported over twice costs its own bag and cells alone.
/// </summary>
public sealed class UnreportedOrderTests
{
    private static Layout TwoOutputs => Pictures.Draw(".....", ".....", "O=I=O");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_cancel_stops_the_rest_and_leaves_only_the_unreported_unload_in_doubt(bool leavesInTheEnd)
    {
        using var store = new Store(Pictures.TwoAreas, settings: Store.Live);
        store.Fill(12);
        store.Withholds = order => order is { Action: FloorAction.Unload, Port: "O1" };
        var request = store.Request();
        var silent = store.RunUntilReleased(order => order is { Action: Action.Unload, Port: "O1" });

        var answer = store.Cancel(request).Request;
        store.Rest();

        var delivered = store.View(request).DeliveredCount;
        Assert.Equal((RequestView.Types.Kind.Cancelled, delivered + 1), (answer.Stage, answer.Owed));
        Assert.InRange(delivered, 0, 2);
        Assert.Contains(store.Waiting, line => line.Contains($"unload bag {silent.Bag} at O1 for R1"));
        Assert.Equal(Reply.Types.Kind.Unavailable, store.Fetch(silent.Bag).Refusal);
        var again = store.Request();
        store.Rest();
        Assert.Equal(11 - delivered, store.View(again).DeliveredCount);

        if (!leavesInTheEnd)
        {
            store.Report(silent, FloorOutcome.Stalled, silent.From);
        }

        store.Withholds = _ => false;
        store.AssertSound();
        Assert.Equal(delivered + (leavesInTheEnd ? 1 : 0), store.View(request).Owed);
    }

    [Theory]
    [InlineData(FloorAction.Load)]
    [InlineData(FloorAction.Unload)]
    public void A_load_or_unload_that_has_started_can_still_stall(FloorAction action)
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live);
        store.Withholds = order => order.Action == action;
        store.Arrive(3);
        store.Request();
        var order = store.RunUntilReleased(order => order.ToFloor().Action == action);

        store.Report(order, FloorOutcome.Started, order.From);
        store.Report(order, FloorOutcome.Stalled, order.From);
        store.Withholds = _ => false;

        Assert.Equal(order.Bag, Assert.Single(store.Announced(Topic.ShuttleStalled)).Bag);
        store.Unblock(order.From);
        store.AssertSound();
        Assert.Equal(3, store.Leaves.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_bag_whose_unload_jams_after_a_cancel_stays_in_the_store(int bags)
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live);
        store.Fill(bags);
        store.Withholds = order => order.Action == FloorAction.Unload;
        var request = store.Request();
        var order = store.RunUntilReleased(order => order.Action == Action.Unload);
        store.Report(order, FloorOutcome.Started, order.From);
        Assert.Equal(1, store.Cancel(request).Request.Owed);
        Assert.Equal(Reply.Types.Kind.Conflict, store.Fetch(order.Bag).Refusal);

        store.Report(order, FloorOutcome.Stalled, order.From);
        store.Withholds = _ => false;
        store.Unblock(order.From);
        store.AssertSound();

        Assert.Empty(store.Leaves);
        Assert.Equal((RequestView.Types.Kind.Cancelled, 0), (store.View(request).Stage, store.View(request).Owed));
        Assert.Single(store.Announced(Topic.RequestCancelled));
    }

    [Fact]
    public void No_bag_stands_in_for_a_cancelled_unload_that_jams_while_the_coordinator_is_away()
    {
        using var store = new Store(TwoOutputs, settings: Store.Live);
        var (request, order) = StartOneUnloadOfTwoBags(store);
        store.Cancel(request);
        store.Engine.TakeAway(IEngine.Coordinator);

        store.Report(order, FloorOutcome.Stalled, order.From);
        store.Rest();

        store.Engine.BringBack(IEngine.Coordinator);
        store.AssertSound();
        Assert.Empty(store.Leaves);
    }

    [Fact]
    public void A_bag_that_stands_in_for_a_jammed_one_cannot_be_fetched_before_the_coordinator_has_heard_of_that()
    {
        using var store = new Store(TwoOutputs, settings: Store.Live);
        var (_, order) = StartOneUnloadOfTwoBags(store);
        var other = order.Bag == "b1" ? "b2" : "b1";
        store.Rebook(other, "F");
        store.Engine.TakeAway(IEngine.Coordinator);
        store.Report(order, FloorOutcome.Stalled, order.From);
        store.RunUntil(() => store.Find(other) is null);

        store.Engine.BringBack(IEngine.Coordinator);

        Assert.Equal(Reply.Types.Kind.Conflict, store.Fetch(other).Refusal);
        store.AssertSound();
    }

    [Fact]
    public void Another_area_stands_in_when_an_unreported_crossing_shuts_the_receivers_bag_in()
    {
        // The middle area's output is the only cell of it that the first area can reach.
        using var store = new Store(Pictures.Draw(".#|..#|...", ".#|..#|...", "IO|O.#|I=O"), settings: Store.Live);
        store.Fill(1, "H");
        store.Fill(1, "H", "I2");
        store.Withholds = order => order.From.X <= 2 && order.To.X > 2;
        store.Arrive(1, "G");
        var crossing = store.RunUntilReleased(store.IsCrossing);

        var request = store.Request("H", count: 1);
        Assert.Equal(1, Assert.Single(store.Ledger.Requests[request].Shares).Area);
        store.Rest();

        Assert.Equal("O3", Assert.Single(store.Leaves).Port);
        Assert.Contains(store.Waiting, line => line.StartsWith($"Cell {crossing.To} is kept empty", StringComparison.Ordinal));
        store.Withholds = _ => false;
        store.AssertSound();
    }

    [Fact]
    public void A_bag_whose_move_onto_a_blocked_output_is_refused_leaves_by_the_other()
    {
        using var store = new Store(Pictures.Draw(".....", ".....", "O=I=O"));
        store.Fill(1);
        store.Withholds = order => order.Action == FloorAction.Move && order.To is { X: 1 or 5, Y: 1 };
        store.Request();
        var move = store.RunUntilReleased(order => store.Withholds(order.ToFloor()));
        store.Block(move.To);
        store.RunFor(1_000);
        store.Withholds = _ => false;

        store.Report(move, FloorOutcome.Refused, move.From);

        store.Rest();
        Assert.Single(store.Leaves);
    }

    [Theory]
    [InlineData(FloorAction.Load, FloorOutcome.Refused, FloorOutcome.Finished)]
    [InlineData(FloorAction.Load, FloorOutcome.Finished, FloorOutcome.Stalled)]
    [InlineData(FloorAction.Unload, FloorOutcome.Refused, FloorOutcome.Finished)]
    [InlineData(FloorAction.Unload, FloorOutcome.Finished, FloorOutcome.Stalled)]
    public void A_second_and_different_ending_at_a_port_raises_one_alarm(
        FloorAction action,
        FloorOutcome first,
        FloorOutcome second
    )
    {
        using var store = new Store(Pictures.OneArea) { ExpectsContradictions = true };
        store.Withholds = order => order.Action == action;
        store.Arrive(1);
        store.Request();
        var order = store.RunUntilReleased(order => order.ToFloor().Action == action);
        store.Withholds = _ => true;

        Array.ForEach([first, first, second, second], outcome => store.Report(order, outcome, order.From));

        Assert.Contains($"as {first}", Assert.Single(store.Announced(Topic.FloorContradicted)).Text);
        Assert.Equal([order.From], store.Blocked);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_new_owner_knows_how_the_last_ones_moves_ended(bool fromSnapshot)
    {
        using var store = new Store(Pictures.OneArea);
        store.Fill(1);
        var move = store.Released.Last(order => order.Steps > 0);
        var area = store.Recover(0, fromSnapshot);
        area.Activate(store.World.NowMs);
        IEnumerable<Alarm> AlarmsAfter(FloorOutcome outcome, Cell cell)
        {
            area.Handle(Mail.Of([new FloorReport(move.Id, outcome, cell, 0, 1)]), store.World.NowMs);
            return area.TakeCommit().Entry?.Events.Select(happened => happened.Told?.Note.Alarm).OfType<Alarm>() ?? [];
        }

        Assert.Empty(AlarmsAfter(FloorOutcome.Finished, move.To));
        Assert.Single(AlarmsAfter(FloorOutcome.Stalled, move.From));
    }

    [Fact]
    public void The_floor_need_not_remember_the_orders_behind_one_that_is_never_reported()
    {
        using var store = new Store(Pictures.Draw(".......", ".......", ".......", "I=====O"), settings: Store.Live);
        store.Fill(1, "G");
        store.Withholds = order => order.Action == FloorAction.Block;
        store.Block(new Cell(1, 4));

        for (var round = 0; round < 10; round++)
        {
            store.Fill(8);
            store.Request();
            store.Rest();
        }

        Assert.Equal(80, store.Leaves.Count);
        Assert.InRange(store.World.Floor.OrdersRemembered, 0, 3);
        store.Withholds = _ => false;
        store.AssertSound();
        Assert.Equal([new Cell(1, 4)], store.World.Floor.Blocked);
    }

    private static (long Request, Order Unload) StartOneUnloadOfTwoBags(Store store)
    {
        store.Fill(2);
        store.Withholds = order => order.Action == FloorAction.Unload;
        var request = store.Request(count: 1);
        var unload = store.RunUntilReleased(order => order.Action == Action.Unload);
        store.Withholds = order => order.Id == unload.Id;
        store.Report(unload, FloorOutcome.Started, unload.From);
        return (request, unload);
    }
}
