using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class NamedOutputTests
{
    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void Bags_travel_through_the_papers_store_both_ways_at_once_and_overlap(StrategyKind strategy)
    {
        using var store = new Store(Layout.Paper, strategy);
        store.Arrive(150, "west", "I1");
        store.Fill(150, "east", "I4");
        var beganMs = store.World.NowMs;

        store.Call(
            new WorkloadRow(0, RowKind.Request)
            {
                Flight = "west",
                Count = 20,
                Output = "O5",
            }.ToCommand()
        );
        store.Call(
            new WorkloadRow(0, RowKind.Request)
            {
                Flight = "east",
                Count = 20,
                Output = "O1",
            }.ToCommand()
        );

        store.AssertSound();
        Assert.Equal(
            [("O1", 20), ("O5", 20)],
            store.Leaves.CountBy(leave => leave.Port).Select(port => (port.Key, port.Value)).Order()
        );

        // One after another, each of the forty would take over a minute.
        Assert.InRange(store.Leaves.Max(leave => leave.TimeMs) - beganMs, 0, 600_000);
        Assert.DoesNotContain(store.Events, happened => happened.Told?.Note.JointStep is { Action: JointStep.Types.Kind.Run });
    }

    [Fact]
    public void Two_full_areas_swap_bags_through_a_third()
    {
        using var store = new Store(Pictures.ThreeAreas);
        var bags = store.Fill(12);
        var byColumn = bags.OrderBy(bag => store.CellOf(bag).X).ToList();

        byColumn[..4].ForEach(bag => store.Fetch(bag, "O3"));
        byColumn[8..].ForEach(bag => store.Fetch(bag, "O1"));

        store.AssertSound();
        Assert.Equal(8, store.Leaves.Count);
    }

    [Fact]
    public void Two_requests_for_one_flight_do_not_send_a_bag_to_and_fro()
    {
        using var store = new Store(Pictures.ThreeAreas);
        store.Adopt("b", new Cell(5, 3));
        store.Block(new Cell(1, 1));
        store.Arrive(1);

        store.Call(
            new WorkloadRow(0, RowKind.Request)
            {
                Flight = "F",
                Count = 1,
                Output = "O3",
            }.ToCommand()
        );
        store.Call(
            new WorkloadRow(0, RowKind.Request)
            {
                Flight = "F",
                Count = 1,
                Output = "O1",
                Priority = 1,
            }.ToCommand()
        );
        store.Rest();

        Assert.Equal("O3", Assert.Single(store.Leaves).Port);
    }

    [Fact]
    public void A_request_for_a_blocked_output_says_so_moves_nothing_and_can_be_given_another()
    {
        using var store = new Store(Pictures.ThreeAreas);
        var bag = store.Fill(2)[0];
        store.Block(store.World.Layout.Outputs[2].Cell);
        var records = store.World.Trace.Count;

        var request = store.Fetch(bag, "O3");
        store.Rest();

        Assert.Equal(records, store.World.Trace.Count);
        Assert.Contains("output O3, whose cell is blocked", store.View(request).Waiting);
        Assert.Contains("Did you mean \"O2\"", store.Redirect(request, "o2").Reason);
        Assert.Equal("O2", store.Redirect(request, "O2").Request.Output);
        store.AssertSound();
        Assert.Equal("O2", Assert.Single(store.Leaves).Port);
        Assert.Equal(Refusal.Conflict, store.Redirect(request, "O1").Refusal);
    }

    [Fact]
    public void A_request_that_is_under_way_turns_to_its_new_output()
    {
        using var store = new Store(Pictures.TwoAreas);
        store.Fill(10);
        var request = store.Call(new WorkloadRow(0, RowKind.Request) { Flight = "F", Output = "O1" }.ToCommand()).Request.Id;
        store.RunUntil(() => store.Leaves.Count == 3);

        store.Redirect(request, "O2");

        store.AssertSound();
        Assert.Equal([3, 7], store.Leaves.CountBy(leave => leave.Port).Select(port => port.Value));
    }

    [Fact]
    public void No_bag_sets_off_toward_an_area_that_is_away_and_all_do_once_it_is_back()
    {
        using var store = new Store(Pictures.ThreeAreas, settings: Store.Live);
        store.Adopt("b", new Cell(1, 3));
        store.Pause("A3");

        var request = store.Fetch("b", "O3");
        store.Rest();

        Assert.InRange(store.CellOf("b").X, 1, 3);
        Assert.Contains("area A3, which is paused", store.View(request).Waiting);
        store.Resume();
        store.AssertSound();
    }

    [Fact]
    public void The_store_chooses_inputs_that_work_and_keeps_their_queues_even()
    {
        using var store = new Store(Layout.Paper, StrategyKind.Lean);
        store.Block(Layout.Paper.Inputs[0].Cell);
        store.Pause(Layout.Paper.Areas[Layout.Paper.AreaAt(Layout.Paper.Inputs[3].Cell.X)].Id);

        var inputs = Enumerable
            .Range(0, 40)
            .Select(bag =>
                store
                    .Call(
                        new Command
                        {
                            Bag = $"{bag}",
                            Flight = "F",
                            Input = Layout.AnyInput,
                        }
                    )
                    .Bag.Input
            )
            .ToList();

        Assert.Equal(["I2", "I3"], inputs.Distinct().Order());
        Assert.InRange(inputs.Count(input => input == "I2"), 18, 22);
        store.AssertSound();
    }
}
