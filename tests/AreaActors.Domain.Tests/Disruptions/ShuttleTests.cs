using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Simulation.Floor;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class ShuttleTests
{
    private static Layout Deep => Pictures.Draw(".......", ".......", ".......", "I=====O");

    [Fact]
    public void Slow_shuttles_take_longer_and_nothing_collides()
    {
        long Finish(double slowdown)
        {
            using var store = new Store(Pictures.TwoAreas);
            store.World.Floor.Mishaps = order => new Mishap(order.Id % 3 == 0 ? slowdown : 1, null);
            store.Arrive(12);
            store.Request();
            store.AssertSound();
            return store.Leaves.Max(leave => leave.TimeMs);
        }

        Assert.True(Finish(6) > Finish(1));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_shuttle_that_stalls_blocks_its_cell_and_the_rest_go_round_it(int steps)
    {
        using var store = new Store(Deep);
        store.Fill(8);
        FloorOrder? broken = null;
        store.World.Floor.Mishaps = order =>
            broken is null && order.From.StepsTo(order.To) > 1 && (broken = order) is not null
                ? new Mishap(1, steps)
                : Mishap.None;

        var request = store.Request();
        store.Rest();

        var cell = broken!.From.Toward(broken.To, steps);
        var alarm = store.Announced(Topic.ShuttleStalled).Single();
        Assert.Equal((broken.Bag, cell, 7), (alarm.Bag, new Cell(alarm.X, alarm.Y), store.View(request).DeliveredCount));
        Assert.Equal([cell], store.Blocked);
        store.Unblock(cell);
        store.AssertSound();
    }

    [Fact]
    public void Followers_are_held_back_with_their_leader_and_their_cells_stay_open()
    {
        var heldBack = 0;
        for (var leader = 1; leader < 40; leader++)
        {
            using var store = new Store(Deep);
            store.World.Floor.Mishaps = order => order.Id == leader ? new Mishap(1, 0) : Mishap.None;
            store.Fill(12);

            heldBack += store.Events.Count(happened => happened.Reported?.Outcome == Report.Types.Kind.HeldBack);
            Assert.InRange(store.Blocked.Count, 0, 1);
            store.Unblock(store.Blocked);
            store.Request();
            store.AssertSound();
        }

        Assert.NotEqual(0, heldBack);
    }

    [Fact]
    public void A_report_that_contradicts_its_order_blocks_the_way_and_is_not_believed()
    {
        using var store = new Store(Deep) { ExpectsContradictions = true };
        var bag = store.Arrive(1)[0];
        var order = store.RunUntilReleased(order => order.Steps > 0);
        var elsewhere = new Cell(6, 4);

        store.Report(0, new FloorReport(order.Id, FloorOutcome.Finished, elsewhere, store.World.NowMs, store.World.NowMs));

        Assert.Equal(order.From, store.CellOf(bag));
        Assert.Superset(new HashSet<Cell> { order.From, order.To, elsewhere }, store.Blocked.ToHashSet());
        Assert.Contains("waits for a report that fits it", store.Waiting[0]);
        store.Rest();
        store.Unblock(store.Blocked);
        store.Request();
        store.AssertSound();
        Assert.Contains(
            "not on its way",
            store.Events.Single(happened => happened.Announced?.Topic == Topic.FloorContradicted).Announced.Text
        );
    }

    [Fact]
    public void Reports_of_nonsense_lose_no_bag()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            using var store = new Store(Pictures.TwoAreas) { ExpectsContradictions = true };
            store.Arrive(12);
            store.Request(count: 8);
            var namedAnUnknownOrder = false;
            for (var i = 0; i < 6; i++)
            {
                store.RunTo(store.World.NowMs + random.Next(15_000));
                var area = random.Next(2);
                var (order, cell) = (
                    store.Areas.ElementAt(area).State.LastOrder + random.Next(-3, 3),
                    new Cell(random.Next(-1, 11), random.Next(0, 5))
                );

                // It ends before it began, so it can never be true.
                namedAnUnknownOrder |= order > store.Areas.ElementAt(area).State.LastOrder;
                store.Report(
                    area,
                    new FloorReport(order, (FloorOutcome)random.Next(7), cell, store.World.NowMs + 1, store.World.NowMs)
                );
            }

            store.Rest();
            Assert.All(store.Areas, area => Assert.Equal(namedAnUnknownOrder, area.State.IsPaused));
            store.Resume();
            store.Rest();
            store.Unblock(store.Blocked);
            store.Request();
            store.AssertSound();
            Assert.Equal(12, store.Leaves.Count);
        }
    }
}
