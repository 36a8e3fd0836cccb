using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class CorrectionTests
{
    public static TheoryData<Moment> Moments => [.. Enum.GetValues<Moment>()];

    [Theory]
    [MemberData(nameof(Moments))]
    public void A_bag_can_be_removed_at_any_point_of_its_journey_and_its_request_is_owed_one_fewer(Moment moment)
    {
        using var store = new Store(Pictures.TwoAreas);
        var (bag, request) = Journey.Reach(store, moment);
        var owed = store.View(request).Owed;

        Assert.Equal(BagStage.Removed, store.Remove(bag).Bag.Stage);

        store.AssertSound();
        Assert.Equal((owed - 1, owed - 1), (store.View(request).Owed, store.Leaves.Count));
        Assert.DoesNotContain(store.Leaves, leave => leave.Bag == bag);
        Assert.Equal(moment != Moment.Queued, store.World.Trace.Exists(record => record.Kind == TraceKind.Remove));
        Assert.Null(store.Find(bag));
    }

    [Fact]
    public void Another_bag_stands_in_for_a_removed_one_but_not_for_a_fetch()
    {
        using var store = new Store(Pictures.OneArea);
        var bags = store.Fill(4);
        store.Pause();
        var (fetch, request) = (store.Fetch(bags[0]).Request.Id, store.Request(count: 2));

        store.Remove(bags[0]);
        store.Remove(bags[1]);
        store.Resume();

        store.AssertSound();
        Assert.Equal((0, 2), (store.View(fetch).Owed, store.View(request).Owed));
        Assert.Equal(bags[2..], store.Leaves.Select(leave => leave.Bag).Order());
    }

    [Fact]
    public void A_bag_that_is_being_unloaded_or_has_gone_cannot_be_removed()
    {
        using var store = new Store(Pictures.OneArea);
        var bags = store.Fill(2);
        store.Fetch(bags[0]);
        store.RunUntilReleased(order => order.Action == Order.Types.Kind.Unload);

        Assert.Contains("being unloaded", store.Remove(bags[0]).Reason);
        store.Rest();
        Assert.Contains("has left", store.Remove(bags[0]).Reason);
        Assert.Equal(Refusal.None, store.Remove(bags[1]).Refusal);
        Assert.Contains("has been removed", store.Remove(bags[1]).Reason);
        Assert.Equal(Refusal.NotFound, store.Remove("nobody").Refusal);
        store.AssertSound();
    }

    [Fact]
    public void A_removed_bag_may_come_again_at_once_even_if_its_area_has_not_heard()
    {
        using var store = new Store(Pictures.OneArea);
        var bag = store.Fill(1)[0];
        var answers = new List<Reply>();

        store.Engine.Submit(new Command { Action = Command.Types.Kind.Remove, Bag = bag }, answers.Add);
        store.Engine.Submit(
            new Command
            {
                Bag = bag,
                Flight = "G",
                Input = "I1",
            },
            answers.Add
        );
        store.Engine.Settle();
        store.RunFor(1);

        Assert.Equal([BagStage.Removed, BagStage.Queued], answers.Select(answer => answer.Bag.Stage));
        store.Request("G");
        store.AssertSound();
    }

    [Theory]
    [InlineData(Moment.Loading)]
    [InlineData(Moment.Crossing)]
    [InlineData(Moment.Stored)]
    [InlineData(Moment.InBuffer)]
    public void A_bag_is_relocated_across_a_border_once_it_is_at_rest_and_still_leaves(Moment moment)
    {
        using var store = new Store(Pictures.TwoAreas);
        var (bag, request) = Journey.Reach(store, moment);
        var owed = store.View(request).Owed;

        Assert.Equal(Refusal.None, store.Relocate(bag, new Cell(8, 3)).Refusal);

        store.AssertSound();
        Assert.Equal(new Cell(8, 3), Assert.Single(store.World.Trace, record => record.Kind == TraceKind.Relocate).To);
        Assert.Equal(owed, store.Leaves.Count);
    }

    [Fact]
    public void No_bag_is_put_on_another_or_in_its_way_but_a_blocked_cell_is_fine()
    {
        using var store = new Store(Pictures.OneArea);
        store.Adopt("far", new Cell(1, 4));
        store.Adopt("other", new Cell(5, 4), "G");
        store.Block(new Cell(4, 4));
        store.Fetch("far");
        var move = store.RunUntilReleased(order => order.Bag == "far");

        Assert.Contains("on the way of bag far", store.Relocate("other", move.To).Reason);
        Assert.Contains("on the way of bag far", store.Adopt("new", move.To).Reason);
        Assert.Contains("Bag other stands on (5,4)", store.Adopt("new", new Cell(5, 4)).Reason);
        Assert.Equal(Refusal.Conflict, store.Adopt("other", new Cell(3, 4)).Refusal);
        Assert.Equal(Refusal.Invalid, store.Adopt("new", new Cell(6, 1)).Refusal);
        Assert.Equal(Refusal.None, store.Adopt("new", new Cell(4, 4), "H").Refusal);

        store.Request("G");
        store.AssertSound();
        Assert.Equal(["far", "other"], store.Leaves.Select(leave => leave.Bag).Order());
    }

    [Fact]
    public void A_queued_bag_cannot_be_relocated_and_keeps_its_place()
    {
        using var store = new Store(Pictures.OneArea);
        var bags = store.Arrive(3);

        Assert.Contains("waits in a queue", store.Relocate(bags[1], new Cell(5, 4)).Reason);

        store.Request();
        store.AssertSound();
    }

    [Theory]
    [InlineData("load", false)]
    [InlineData("load", true)]
    [InlineData("move", false)]
    [InlineData("move", true)]
    [InlineData("crossing", false)]
    [InlineData("crossing", true)]
    [InlineData("unload", false)]
    [InlineData("unload", true)]
    public void A_persons_word_ends_an_overdue_order_and_its_alarm(string kind, bool isRemoved)
    {
        using var store = new Store(Pictures.TwoAreas, settings: Store.Live);
        FloorOrder? lost = null;
        store.Withholds = order =>
            order
                == (
                    lost ??= kind switch
                    {
                        "load" when order.Action == FloorAction.Load => order,
                        "move" when order.Action == FloorAction.Move => order,
                        "crossing" when order is { From.X: 4, To.X: 5 } && order.Convoy == order.Id => order,
                        "unload" when order.Action == FloorAction.Unload => order,
                        _ => null,
                    }
                )
            || (lost is { Convoy: > 0 } && order.Convoy == lost.Convoy && order.From.X <= 4);
        store.Arrive(8);
        store.RunUntil(() => lost is not null || store.Status.Queued == 0);
        store.Request();
        store.RunUntil(() => store.Alarms.Exists(alarm => alarm.Cause == Alarm.Types.Kind.Overdue && alarm.Bag == lost!.Bag));
        store.RunFor(60_000);

        var answer = isRemoved ? store.Remove(lost!.Bag) : store.Relocate(lost!.Bag, lost.To);
        foreach (var follower in store.Alarms.Where(alarm => alarm.Cause == Alarm.Types.Kind.Overdue))
        {
            Assert.NotEqual(lost.Bag, follower.Bag);
            store.Relocate(follower.Bag, follower.Cell);
        }

        Assert.Equal("", answer.Reason);
        store.AssertExportVerifies();
        Assert.Equal(isRemoved ? 7 : 8, store.Leaves.Count);
        Assert.Empty(store.Alarms);
    }

    [Fact]
    public void An_order_that_is_driven_after_a_person_ended_it_is_a_contradiction()
    {
        using var store = new Store(Pictures.OneArea, settings: Store.Live) { ExpectsContradictions = true };
        store.Adopt("b", new Cell(1, 4));
        store.Withholds = order => order.Action == FloorAction.Move;
        store.Request();
        var move = store.RunUntilReleased(order => order.Bag == "b");
        store.RunFor(40_000);
        store.Remove("b");

        store.Report(move, FloorOutcome.Stalled, move.From);
        Assert.Empty(store.Alarms);
        store.Report(move, FloorOutcome.Finished, move.To);

        Assert.Contains("a person had ended", Assert.Single(store.Alarms).Text);
    }

    [Fact]
    public void A_relocation_whose_cell_is_in_an_area_that_goes_away_lets_its_bag_go_again()
    {
        using var store = new Store(Pictures.TwoAreas, settings: Store.Live);
        var bag = store.Fill(1)[0];
        store.Engine.TakeAway(1);

        Assert.Equal(Refusal.Unavailable, store.Relocate(bag, new Cell(8, 3)).Refusal);

        store.Request();
        store.RunUntil(() => store.Leaves.Count == 1);
        store.Engine.BringBack(1);
        store.AssertSound();
        Assert.All(store.Areas, area => Assert.Empty(area.State.KeptCells));
    }
}
