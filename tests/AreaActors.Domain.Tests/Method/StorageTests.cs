using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;

namespace AreaActors.Domain.Tests;

public sealed class StorageTests
{
    public static TheoryData<StrategyKind> Strategies => [StrategyKind.Paper, StrategyKind.Lean];

    [Fact]
    public void The_paper_fills_the_cells_with_the_least_labels_first()
    {
        using var store = new Store(Pictures.OneArea);

        // A label is the steps from the input plus the steps to the output, which here grows with the row alone.
        Assert.Equal([2, 2, 2, 2, 2, 3, 3], store.Fill(7).Select(bag => store.CellOf(bag).Y).Order());
    }

    [Fact]
    public void Shuttles_edge_to_edge_set_off_together_and_straight_steps_make_one_move()
    {
        using var store = new Store(Pictures.OneArea);
        store.Fill(12);
        store.Request();
        store.AssertSound();

        var moves = store.Events.Select(happened => happened.Released).OfType<Order>().Where(order => order.Steps > 0).ToList();
        Assert.Contains(moves, move => move.Steps > 2);
        Assert.Contains(moves.GroupBy(move => move.Convoy), convoy =>
            convoy.Count() > 1 && convoy.DistinctBy(move => move.ReleasedMs).Count() == 1
        );
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void A_full_area_pushes_across_one_border_and_then_across_two(StrategyKind strategy)
    {
        using var store = new Store(Pictures.ThreeAreas, strategy);

        store.Fill(12);

        store.AssertSound();
        Assert.Equal([4, 4, 4], store.Areas.Select(area => area.State.OnGrid));
        Assert.Contains(store.Events, happened => happened.Told?.Note.MakeRoom is { MakesSpaceFor: not 0 });
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void A_full_store_queues_bags_keeps_its_reserves_free_and_goes_on_when_bags_leave(StrategyKind strategy)
    {
        using var store = new Store(Pictures.TwoAreas, strategy);
        store.Fill(12);

        store.Fill(3, "G");

        Assert.Equal([6, 6], store.Areas.Select(area => area.State.OnGrid));
        Assert.Equal(["3 bags wait at input I1, b13 first: area A1 is full and no other has made room yet."], store.Waiting);
        store.Request(count: 3);
        store.AssertSound();
        store.AssertLanesAreFree();
        Assert.Equal([6, 6], store.Areas.Select(area => area.State.OnGrid));
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void An_owed_bag_passes_through_a_full_store_but_never_passes_others_in_its_queue(StrategyKind strategy)
    {
        using var store = new Store(Pictures.TwoAreas, strategy);
        store.Fill(12);
        var queued = store.Fill(3, "G");

        store.Fetch(queued[0]);
        store.Fetch(queued[2]);
        store.Rest();

        Assert.Equal([queued[0]], store.Leaves.Select(leave => leave.Bag));
        Assert.Equal((12, 2), (store.Status.Stored, store.Status.Queued));
    }

    [Fact]
    public void An_area_with_no_storage_sends_its_bags_next_door_and_lets_owed_ones_through()
    {
        using var store = new Store(Pictures.Draw("I|...", "O|==O"));

        store.Fill(2);
        store.Arrive(2, "G");
        store.Request("G");

        store.AssertSound();
        Assert.Equal((2, 2), (store.Status.Stored, store.Leaves.Count));
    }

    [Theory]
    [MemberData(nameof(Strategies))]
    public void Blocks_of_a_flight_are_shared_among_the_outputs_and_never_exceeded(StrategyKind strategy)
    {
        using var store = new Store(Pictures.TwoAreas, strategy);
        store.Fill(12);

        long[] requests = [store.Request(count: 4), store.Request(count: 5)];
        store.AssertSound();

        Assert.Equal([4, 5], requests.Select(request => store.Leaves.Count(leave => leave.Request == request)));
        Assert.Equal([4, 5], store.Leaves.CountBy(leave => leave.Port).Select(port => port.Value).Order());
        Assert.Equal(3, store.View(store.Request(count: 20)).Owed);
    }

    [Fact]
    public void A_run_that_cannot_finish_says_what_is_stuck_and_why()
    {
        var world = new World(Pictures.OneArea);
        using var engine = new DirectEngine(world, new MachineSettings());
        WorkloadRow[] rows =
        [
            .. Enumerable
                .Range(1, 14)
                .Select(bag => new WorkloadRow(0, RowKind.Arrive)
                {
                    Bag = $"b{bag}",
                    Flight = "F",
                    Input = "I1",
                }),
            new(1, RowKind.Fetch) { Bag = "b14" },
        ];

        Assert.Equal(
            [
                "2 bags are still queued, and 1 requests are still open.",
                "2 bags wait at input I1, b13 first: area A1 is full and no other has made room yet.",
                "R1 waits for 1 of its bags to be loaded.",
                "R1, for bag b14, has 0 of its 1 bags.",
            ],
            new Simulator(world, engine, rows).Run()
        );
    }

    [Fact]
    public void A_bag_that_waits_to_come_again_does_not_hold_up_the_unblock_that_lets_it_leave()
    {
        var world = new World(Pictures.OneArea);
        using var engine = new DirectEngine(world, new MachineSettings());
        var (arrival, output) = (
            new WorkloadRow(0, RowKind.Arrive)
            {
                Bag = "b1",
                Flight = "F",
                Input = "I1",
            },
            world.Layout.Outputs[0].Cell
        );
        WorkloadRow[] rows =
        [
            new(0, RowKind.Block) { Cell = output },
            arrival,
            new(1, RowKind.Fetch) { Bag = "b1" },
            arrival with
            {
                TimeMs = 2,
            },
            new(60_000, RowKind.Unblock) { Cell = output },
        ];

        Assert.Empty(new Simulator(world, engine, rows).Run());
        Assert.Equal(2, world.Trace.Count(record => record.Kind == TraceKind.Enter));
    }
}
