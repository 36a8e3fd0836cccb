using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Tests;

public sealed class BlockTests
{
    [Theory]
    [InlineData(2, 2)] // storage
    [InlineData(3, 1)] // lane
    [InlineData(4, 2)] // border
    [InlineData(5, 1)] // the far side of the border
    [InlineData(4, 1)] // input
    [InlineData(1, 1)] // output
    public void Any_cell_can_be_blocked_at_any_moment_with_or_without_a_shuttle(int x, int y)
    {
        var (cell, timesTaken, tries) = (new Cell(x, y), 0, 0);
        for (var atMs = 0; atMs < 150_000; atMs += 1_700, tries++)
        {
            using var store = new Store(Pictures.TwoAreas);
            store.Arrive(10);
            store.RunTo(Math.Min(atMs, 70_000));
            var request = atMs > 70_000 ? store.Request() : (long?)null;
            store.RunTo(atMs);

            store.Block(cell);
            request ??= store.Request();
            store.RunTo(atMs + 120_000);
            timesTaken += store.Areas.SelectMany(area => area.State.Bags.Values).Count(bag => new Cell(bag.X, bag.Y) == cell);
            store.Unblock(cell);

            store.AssertSound();
            Assert.Equal(10, store.View(request.Value).DeliveredCount);
        }

        Assert.InRange(timesTaken, 1, tries - 1);
    }

    [Fact]
    public void What_was_planned_over_a_closed_lane_goes_round_it()
    {
        using var store = new Store(Pictures.OneArea);
        store.Fill(6);
        var request = store.Request();

        store.Block(new Cell(4, 1));
        store.AssertSound();

        Assert.Equal(6, store.View(request).DeliveredCount);
    }

    [Fact]
    public void Another_bag_of_the_flight_stands_in_even_from_another_area()
    {
        using var store = new Store(Pictures.TwoAreas);
        var bags = store.Fill(7);
        var here = bags.FindAll(bag => store.Ledger.Bags[bag].Area == 0);
        store.Block(here.Select(store.CellOf));

        var request = store.Request(count: 1);
        store.AssertSound();

        Assert.Equal(bags.Except(here), store.View(request).Delivered);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_bag_with_a_way_out_stands_in_for_one_on_a_blocked_cell(int hopelessArea)
    {
        using var store = new Store(Pictures.Draw("...|...|...", "...|...|...", "I=O|I=O|==O"));
        string[] bags = [store.Fill(1)[0], store.Fill(1, input: "I2")[0]];
        store.Block(store.CellOf(bags[hopelessArea]), new Cell(3, 1), new Cell(6, 1));

        var request = store.Request(count: 1);
        store.AssertSound();

        Assert.Equal([bags[1 - hopelessArea]], store.View(request).Delivered);
    }

    [Fact]
    public void Requests_do_not_pass_cut_off_bags_round_for_ever()
    {
        for (var requests = 2; requests < 8; requests++)
        {
            using var store = new Store(Pictures.TwoAreas);
            var cells = store.Fill(8).ConvertAll(store.CellOf);
            store.Block(cells);

            for (var i = 0; i < requests; i++)
            {
                store.Request(count: 1);
            }

            store.Unblock(cells);
            store.AssertSound();
            Assert.Equal(requests, store.Leaves.Count);
        }
    }

    [Fact]
    public void Another_output_of_the_area_stands_in()
    {
        using var store = new Store(Pictures.Draw(".....", ".....", "O=I=O"));
        store.Fill(6);
        store.Block(new Cell(1, 1));

        store.Request();
        store.AssertSound();

        Assert.Equal(Enumerable.Repeat("O2", 6), store.Leaves.Select(leave => leave.Port));
    }

    [Theory]
    [InlineData(1, "O2", StrategyKind.Paper)]
    [InlineData(2, "O3", StrategyKind.Paper)]
    [InlineData(1, "O2", StrategyKind.Lean)]
    [InlineData(2, "O3", StrategyKind.Lean)]
    public void Bags_cut_off_from_their_output_leave_through_the_nearest_area_that_has_one(
        int outputsBlocked,
        string exit,
        StrategyKind strategy
    )
    {
        using var store = new Store(Pictures.ThreeAreas, strategy);
        var bags = store.Fill(3);
        store.Block(store.World.Layout.Outputs.Take(outputsBlocked).Select(port => port.Cell));

        store.Fetch(bags[0]);
        store.Request();
        store.AssertSound();

        Assert.Equal([exit, exit, exit], store.Leaves.Select(leave => leave.Port));
    }

    [Fact]
    public void A_bag_leaves_through_a_neighbour_that_has_no_storage()
    {
        using var store = new Store(Pictures.Draw("...|O", "I=O|="));
        store.Fill(1);
        store.Block(new Cell(3, 1));

        store.Request();
        store.AssertSound();

        Assert.Equal("O2", store.Leaves.Single().Port);
    }

    [Fact]
    public void A_bag_goes_round_a_wall_of_blocks_through_the_neighbour_and_back()
    {
        using var store = new Store(Pictures.Draw("I..|..", "...|..", "...|..", "O..|.O"));
        var bag = store.Fill(1)[0];
        var below = store.CellOf(bag).Y - 1;
        store.Block(new Cell(1, below), new Cell(2, below), new Cell(3, below), new Cell(5, 1));

        store.Fetch(bag);
        store.AssertSound();

        Assert.Equal("O1", store.Leaves.Single().Port);
    }

    [Fact]
    public void A_bag_hemmed_in_by_others_does_not_hold_up_one_that_is_not()
    {
        using var store = new Store(Pictures.Draw("O...I|.O"));
        var bags = store.Fill(2).OrderBy(bag => store.CellOf(bag).X).ToList();
        store.Block(new Cell(1, 1));

        store.Fetch(bags[0]);
        store.RunTo(store.World.NowMs + 1_000);
        store.Fetch(bags[1]);
        store.AssertSound();

        Assert.Equal([bags[1], bags[0]], store.Leaves.Select(leave => leave.Bag));
    }

    [Fact]
    public void A_bag_whose_nearer_border_leads_nowhere_takes_the_other()
    {
        using var store = new Store(Pictures.Draw("..|..|...|..|..", "O=|O=|I=O|O=|O="));
        store.Fill(1);
        store.Block(store.World.Layout.Outputs.SkipLast(1).Select(port => port.Cell));

        store.Request();
        store.AssertSound();

        Assert.Equal("O5", store.Leaves.Single().Port);
    }

    [Fact]
    public void With_every_output_blocked_a_bag_stops_looking()
    {
        using var store = new Store(Pictures.ThreeAreas);
        store.Fill(1);
        store.Block(store.World.Layout.Outputs.Select(port => port.Cell));
        store.Request();
        store.Rest();
        var moves = store.World.Trace.Count;

        store.Rest();

        Assert.Equal(moves, store.World.Trace.Count);
        Assert.Contains("cut off from every output", Assert.Single(store.Waiting));
    }

    [Fact]
    public void The_unreachable_waits_says_why_holds_up_nothing_and_resumes()
    {
        using var store = new Store(Pictures.OneArea);
        var bags = store.Fill(4);
        var cell = store.CellOf(bags[0]);
        store.Block(cell);

        var request = store.Request();
        store.Arrive(3, "G");
        var other = store.Request("G");
        store.Rest();

        Assert.Equal((3, RequestView.Types.Kind.Done), (store.View(request).DeliveredCount, store.View(other).Stage));
        Assert.Equal([$"Bag b1 on {cell} is owed to R1, but its cell is blocked."], store.Waiting);
        store.Unblock(cell);
        store.AssertSound();
        Assert.Empty(store.Waiting);
    }

    [Fact]
    public void A_queue_at_a_blocked_input_waits_says_why_and_resumes()
    {
        using var store = new Store(Pictures.OneArea);
        store.Block(new Cell(1, 1), new Cell(1, 1));

        store.Fill(2);

        Assert.Equal(["2 bags wait at input I1, b1 first: its cell (1,1) is blocked."], store.Waiting);
        store.Unblock(new Cell(1, 1));
        store.AssertSound();
    }

    [Fact]
    public void A_bag_on_an_input_that_is_cut_off_from_storage_is_stored_next_door()
    {
        using var store = new Store(Pictures.TwoAreas);
        store.Arrive(3);

        store.Block(new Cell(3, 1), new Cell(4, 2));
        store.AssertSound();

        store.AssertLanesAreFree();
        Assert.All(store.Ledger.Bags.Values, bag => Assert.Equal(1, bag.Area));
    }

    [Fact]
    public void An_owed_bag_passes_through_a_full_store_while_another_waits_on_a_blocked_cell()
    {
        using var store = new Store(Pictures.OneArea);
        var stuck = store.Fill(12)[0];
        store.Block(store.CellOf(stuck));
        store.Fetch(stuck);

        var fetch = store.Fetch(store.Arrive(1, "G")[0]).Request.Id;
        store.Rest();

        Assert.Equal(RequestView.Types.Kind.Done, store.View(fetch).Stage);
    }
}
