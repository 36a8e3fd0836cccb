using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Tests;

/// <summary>A floor that stays silent, refuses without a reason, or changes its story.</summary>
public sealed class UnhelpfulFloorTests
{
    private static Layout Deep => Pictures.Draw(".......", ".......", ".......", "I=====O");

    [Fact]
    public void The_plan_goes_round_a_move_that_is_never_reported_and_says_so()
    {
        using var store = new Store(Deep, settings: Store.Live);
        store.Fill(8);
        FloorOrder? silent = null;
        store.Withholds = order => order.Convoy > 0 && order.Convoy == (silent ??= order).Convoy;

        var request = store.Request();
        store.Rest();

        Assert.Equal(8 - store.Released.Count(order => order.Convoy == silent!.Convoy), store.View(request).DeliveredCount);
        Assert.Contains(
            $"Order {silent!.Id} of area A1, to move bag {silent.Bag} from {silent.From} to {silent.To}, waits for the floor to report it over.",
            store.Waiting
        );
        store.Withholds = _ => false;
        store.AssertSound();
    }

    [Fact]
    public void A_silent_leader_does_not_stop_the_area_whose_follower_was_held_back()
    {
        using var store = new Store(Deep, settings: Store.Live);
        store.Fill(12);
        long? convoy = null;
        bool IsFollower(OpenOrder open) => open.Order.Convoy > 0 && open.Order.Convoy != open.Order.Id;
        store.Withholds = order => order.Convoy == (convoy ??= store.Areas.Single().State.Orders.Find(IsFollower)?.Order.Convoy);
        var request = store.Request();
        var follower = store.RunUntilReleased(order => order.Convoy == convoy && order.Id != convoy);

        store.Report(follower, FloorOutcome.HeldBack, follower.From);
        var reportedMs = store.World.NowMs;
        store.Rest();

        Assert.Contains(store.Leaves, leave =>
            leave.TimeMs > reportedMs + (Store.Live.ResendsUntilOverdue * Store.Live.ResendMs)
        );
        Assert.Contains(store.Waiting, line => line.StartsWith($"Order {convoy} ", StringComparison.Ordinal));
        store.Withholds = _ => false;
        store.AssertSound();
        Assert.Equal(12, store.View(request).DeliveredCount);
    }

    [Fact]
    public void Another_area_stands_in_for_an_overdue_bag_whose_follower_has_taken_its_cell()
    {
        using var store = new Store(Pictures.Draw("...|....", "...|....", "I.O|I..O"), settings: Store.Live);
        store.Fill(5);
        store.Fill(1, input: "I2");
        bool DrivesUnreported(FloorOrder order)
        {
            store.World.Floor.Release(new FloorRelease("unheard", [order], 0), new Nobody(store.World));
            return true;
        }

        store.Withholds = order => order.From.X <= 3 && order.To.X > 3 && DrivesUnreported(order);
        store.Fill(1, "G");
        var crossing = store.RunUntilReleased(store.IsCrossing);
        store.Rebook(crossing.Bag, "H");
        store.Fill(1, "H", "I2");

        var request = store.Request("H", count: 1);
        store.Rest();

        Assert.Equal(-1, store.Areas.First().Draft.Plan.Board.CellOf(store.Find(crossing.Bag)!.Shuttle));
        Assert.Equal(1, store.View(request).DeliveredCount);
    }

    [Theory]
    [InlineData(FloorAction.Load)]
    [InlineData(FloorAction.Unload)]
    public void A_port_that_stalls_is_blocked_and_its_bag_goes_on_after_the_unblock(FloorAction action)
    {
        using var store = new Store(Deep);
        store.Withholds = order => order.Action == action;
        store.Arrive(3);
        store.Request();
        var order = store.RunUntilReleased(order => order.ToFloor().Action == action);

        store.Report(order, FloorOutcome.Stalled, order.From);
        store.Withholds = _ => false;
        store.Rest();

        Assert.Equal(order.Bag, Assert.Single(store.Announced(Topic.ShuttleStalled)).Bag);
        Assert.Equal([order.From], store.Blocked);
        store.Unblock(order.From);
        store.AssertSound();
        Assert.Equal(3, store.Leaves.Count);
    }

    [Fact]
    public void A_block_that_only_the_floor_knows_of_is_announced_and_ends_with_an_unblock()
    {
        using var store = new Store(Deep) { ExpectsContradictions = true };
        var input = Deep.Inputs[0].Cell;
        store.World.Floor.Release(
            new FloorRelease("operator", [new FloorOrder(1, FloorAction.Block, input, input, 0)], 0),
            new Nobody(store.World)
        );

        store.Fill(2);

        Assert.Contains("keeps refusing", Assert.Single(store.Announced(Topic.FloorContradicted)).Text);
        store.Unblock(Assert.Single(store.Blocked));
        store.Request();
        store.AssertSound();
        Assert.Equal(2, store.Leaves.Count);
    }

    [Fact]
    public void Each_cell_that_a_contradicted_order_is_reported_on_is_blocked_once()
    {
        using var store = new Store(Deep) { ExpectsContradictions = true };
        store.Arrive(1);
        var order = store.RunUntilReleased(order => order.Steps > 0);
        Cell[] told = [new(6, 4), new(6, 4), new(7, 3), new(7, 3)];

        Array.ForEach(told, cell => store.Report(order, FloorOutcome.Stalled, cell));

        Assert.Superset(told.ToHashSet(), store.Blocked.ToHashSet());
        Assert.Equal(2, store.Announced(Topic.FloorContradicted).Count());
    }

    [Fact]
    public void A_second_last_word_on_an_order_is_a_contradiction_only_if_it_differs()
    {
        using var store = new Store(Deep) { ExpectsContradictions = true };
        store.Fill(1);
        var move = store.Released.Last(order => order.Steps > 0);

        store.Report(move, FloorOutcome.Finished, move.To);
        Assert.Empty(store.Blocked);
        store.Report(move, FloorOutcome.Stalled, move.From);
        store.Report(move, FloorOutcome.Stalled, move.From);

        Assert.Equal([move.From], store.Blocked);
        Assert.Contains($"over on {move.To}", Assert.Single(store.Announced(Topic.FloorContradicted)).Text);
    }

    private sealed class Nobody(World world) : IFloorListener
    {
        public long NowMs => world.NowMs;

        public void Report(IReadOnlyList<FloorReport> reports) { }
    }
}
