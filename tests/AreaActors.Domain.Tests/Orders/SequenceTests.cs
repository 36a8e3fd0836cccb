using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Floor;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class SequenceTests
{
    private static Layout Hall =>
        Pictures.Draw(
            ".........|.........",
            ".........|.........",
            ".........|.........",
            "=========|=========",
            "=I==O====|====O==I="
        );

    [Theory]
    [InlineData(StrategyKind.Lean, "O1")]
    [InlineData(StrategyKind.Paper, "O2")]
    [InlineData(StrategyKind.Lean, "")]
    public void Bags_leave_in_the_order_given_wherever_they_stand(StrategyKind strategy, string output)
    {
        using var store = Filled(strategy, out var bags);

        store.Sequence("S", bags[..12], output);

        store.AssertSound();
        Assert.Equal(bags[..12], store.Leaves.OrderBy(leave => leave.TimeMs).Select(leave => leave.Bag));
    }

    [Fact]
    public void Later_bags_are_brought_up_while_earlier_ones_leave()
    {
        using var store = Filled(StrategyKind.Lean, out var bags);

        store.Sequence("S", bags[..12], "O1");

        store.AssertSound();
        var gaps = store.Leaves.Zip(store.Leaves.Skip(1), (one, next) => next.TimeMs - one.TimeMs).Order().ToList();
        Assert.InRange(gaps[gaps.Count / 2], 0, 7_000);
    }

    [Fact]
    public void Sequences_for_one_station_follow_each_other_and_an_urgent_one_goes_second()
    {
        using var store = Filled(StrategyKind.Lean, out var bags);

        store.Sequence("first", bags[..5], "O1");
        store.Sequence("last", bags[10..15], "O1");
        store.Sequence("urgent", bags[5..10], "O1", priority: 1);

        store.AssertSound();
        Assert.Equal(bags[..15], store.Leaves.Select(leave => leave.Bag));
    }

    [Fact]
    public void A_stuck_bag_holds_up_its_own_sequence_and_nothing_else()
    {
        using var store = Filled(StrategyKind.Lean, out var bags);
        var stuck = bags.First(bag => store.CellOf(bag).Y == 5);
        bags.Remove(stuck);
        store.Block(store.CellOf(stuck));

        var requests = store.Sequence("S", [bags[0], stuck, bags[1]], "O1").Requests;
        store.Sequence("T", bags[2..5], "O1");
        store.Fetch(bags[5], "O1");
        store.Rest();

        Assert.Equal([bags[0], .. bags[2..5]], store.Leaves.Select(leave => leave.Bag).Except([bags[5]]));
        Assert.Contains($"waits for R{requests[1].Id}, which comes before it", store.View(requests[2].Id).Waiting);
        store.Unblock(store.CellOf(stuck));
        store.AssertSound();
        Assert.Equal([stuck, bags[1]], store.Leaves[^2..].Select(leave => leave.Bag));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_bag_that_is_cancelled_or_removed_on_its_way_is_left_out(bool isRemoved)
    {
        using var store = Filled(StrategyKind.Lean, out var bags);
        var requests = store.Sequence("S", bags[..8], "O2").Requests;
        store.RunUntil(() => store.Leaves.Count == 2);

        _ = isRemoved ? store.Remove(bags[3]) : store.Cancel(requests[3].Id);

        store.AssertSound();
        Assert.Equal([.. bags[..3], .. bags[4..8]], store.Leaves.Select(leave => leave.Bag));
    }

    [Fact]
    public void A_jam_does_not_let_the_next_bag_leave_first()
    {
        using var store = Filled(StrategyKind.Lean, out var bags);
        store.World.Floor.Mishaps = order =>
            order.Action == FloorAction.Unload && order.Bag == bags[1] ? new Mishap(1, 0) : Mishap.None;
        store.Sequence("S", bags[..5], "");
        store.Rest();

        Assert.Single(store.Leaves);
        store.World.Floor.Mishaps = null;
        store.Unblock(store.Blocked);
        store.AssertSound();
    }

    [Fact]
    public void Requests_for_so_many_of_a_flight_can_be_a_sequence_too()
    {
        using var store = new Store(Hall, StrategyKind.Lean);
        store.Fill(8, "F", "I1");
        store.Fill(8, "G", "I2");

        foreach (var flight in new[] { "G", "F", "G" })
        {
            store.Call(
                new WorkloadRow(0, RowKind.Request)
                {
                    Flight = flight,
                    Count = 3,
                    Output = "O1",
                    Sequence = "S",
                }.ToCommand()
            );
        }

        store.AssertSound();
        Assert.Equal([1, 1, 1, 2, 2, 2, 3, 3, 3], store.Leaves.Select(leave => leave.Request));
    }

    [Fact]
    public void A_sequence_with_one_bad_bag_changes_nothing()
    {
        using var store = Filled(StrategyKind.Lean, out var bags);
        store.Pause();
        store.Fetch(bags[9]);

        Assert.Equal(Refusal.NotFound, store.Sequence("S", [bags[0], "nobody"], "O1").Refusal);
        Assert.Equal(Refusal.Conflict, store.Sequence("S", [bags[0], bags[9]], "O1").Refusal);
        Assert.Equal(Refusal.Invalid, store.Sequence("S", [bags[0], bags[0]], "O1").Refusal);
        Assert.Equal(Refusal.Invalid, store.Sequence("S", [bags[0]], "O9").Refusal);

        Assert.Equal(2, Assert.Single(store.Sequence("S", [bags[0]], "O1").Requests).Id);
    }

    private static Store Filled(StrategyKind strategy, out List<string> bags)
    {
        var store = new Store(Hall, strategy);
        List<string> all = [.. store.Arrive(20, input: "I1"), .. store.Fill(20, input: "I2")];
        bags = [.. all.Select((_, index) => all[index * 17 % all.Count])];
        return store;
    }
}
