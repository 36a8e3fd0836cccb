using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class ClaimTests
{
    public static TheoryData<Moment> Moments => [.. Enum.GetValues<Moment>()];

    [Theory]
    [InlineData(StrategyKind.Paper)]
    [InlineData(StrategyKind.Lean)]
    public void A_fetch_goes_ahead_of_an_older_request(StrategyKind strategy)
    {
        using var store = new Store(Layout.Paper, strategy);
        var urgent = store.Fill(1, "G")[0];
        store.Fill(60);
        var area = store.Ledger.Bags[urgent].Area;
        var rivals = store.Ledger.Bags.Values.Count(bag => bag.Area == area) - 1;

        store.Request();
        store.Fetch(urgent);
        store.AssertSound();

        var port = store.Leaves.Single(leave => leave.Bag == urgent).Port;
        Assert.InRange(
            store.Leaves.Where(leave => leave.Port == port).TakeWhile(leave => leave.Bag != urgent).Count(),
            0,
            rivals / 2
        );
    }

    [Theory]
    [MemberData(nameof(Moments))]
    public void A_fetch_takes_its_bag_from_a_request_at_any_moment(Moment moment)
    {
        using var store = new Store(Pictures.TwoAreas);
        var (bag, request) = Journey.Reach(store, moment);
        var owed = store.View(request).Owed;

        var fetch = store.Fetch(bag).Request.Id;
        store.AssertSound();

        Assert.Equal([bag], store.View(fetch).Delivered);
        Assert.Equal(owed - 1, store.View(request).DeliveredCount);
    }

    [Theory]
    [MemberData(nameof(Moments))]
    public void A_rebooked_bag_stays_for_its_new_flight_at_any_moment(Moment moment)
    {
        using var store = new Store(Pictures.TwoAreas);
        var (bag, request) = Journey.Reach(store, moment);

        Assert.Equal(Refusal.None, store.Rebook(bag, "G").Refusal);
        store.AssertSound();
        store.AssertLanesAreFree();
        Assert.Equal(1, store.Status.Stored);

        var later = store.Request("G");
        store.AssertSound();
        Assert.Equal([bag], store.View(later).Delivered);
        Assert.DoesNotContain(bag, store.View(request).Delivered);
    }

    [Theory]
    [MemberData(nameof(Moments))]
    public void A_cancel_sends_its_bags_back_into_storage_at_any_moment(Moment moment)
    {
        using var store = new Store(Pictures.TwoAreas);
        var (bag, request) = Journey.Reach(store, moment);

        var answer = store.Cancel(request).Request;
        store.AssertSound();

        store.AssertLanesAreFree();
        Assert.Equal((RequestView.Types.Kind.Cancelled, answer.Owed), (answer.Stage, store.Leaves.Count));
        Assert.NotNull(store.Find(bag));
    }

    [Fact]
    public void A_bag_that_is_being_unloaded_can_no_longer_be_fetched_or_rebooked_and_counts_after_a_cancel()
    {
        using var store = new Store(Pictures.OneArea);
        store.Fill(3);
        var request = store.Request();
        store.RunUntil(() => store.Leaves.Count > 0);
        var bag = store.Leaves[0].Bag;

        Assert.Equal($"Bag {bag} is being unloaded.", store.Fetch(bag).Reason);
        Assert.Equal($"Bag {bag} is being unloaded.", store.Rebook(bag, "G").Reason);
        Assert.Equal(1, store.Cancel(request).Request.Owed);
        store.AssertSound();
        Assert.Equal([bag], store.View(request).Delivered);
    }

    [Fact]
    public void Another_bag_stands_in_or_else_the_newest_request_is_owed_one_fewer()
    {
        using var store = new Store(Pictures.OneArea);
        var bags = store.Fill(5);
        var (older, newer) = (store.Request(count: 2), store.Request(count: 2));

        store.Rebook(bags[0], "G");
        Assert.Equal((2, 2), (store.View(older).Owed, store.View(newer).Owed));
        store.Fetch(bags[1]);
        Assert.Equal((2, 1), (store.View(older).Owed, store.View(newer).Owed));
        store.AssertSound();
    }

    [Fact]
    public void A_cancelled_fetch_gives_its_bag_back_to_the_flight()
    {
        using var store = new Store(Pictures.OneArea);
        var bag = store.Fill(1)[0];

        store.Cancel(store.Fetch(bag).Request.Id);
        var request = store.Request();
        store.AssertSound();

        Assert.Equal([bag], store.View(request).Delivered);
    }

    [Fact]
    public void What_cannot_be_done_is_refused_with_the_reason()
    {
        using var store = new Store(Pictures.OneArea, settings: new MachineSettings { MaxQueueLength = 2 });
        var bags = store.Fill(2);
        store.Fetch(bags[0]);
        store.Rest();
        store.Fetch(bags[1]);
        store.Arrive(2);

        (Reply Reply, Refusal Refusal, string Reason)[] refused =
        [
            (store.Fetch(bags[0]), Refusal.Conflict, "has left"),
            (store.Fetch(bags[1]), Refusal.Conflict, "is already fetched"),
            (store.Rebook(bags[1], "G"), Refusal.Conflict, "is already fetched"),
            (store.Rebook("nobody", "G"), Refusal.NotFound, "is not in the store"),
            (store.Cancel(99), Refusal.NotFound, "no request R99"),
            (
                store.Call(
                    new Command
                    {
                        Bag = bags[1],
                        Flight = "F",
                        Input = "I1",
                    }
                ),
                Refusal.Conflict,
                "is already in the store"
            ),
            (
                store.Call(
                    new Command
                    {
                        Bag = "new",
                        Flight = "F",
                        Input = "I1",
                    }
                ),
                Refusal.QueueFull,
                "2 bags already wait"
            ),
            (
                store.Call(
                    new Command
                    {
                        Bag = "new",
                        Flight = "F",
                        Input = "I9",
                    }
                ),
                Refusal.Invalid,
                "no input 'I9'"
            ),
            (
                store.Call(
                    new Command
                    {
                        Action = Command.Types.Kind.Block,
                        X = 9,
                        Y = 1,
                    }
                ),
                Refusal.Invalid,
                "off the grid"
            ),
        ];

        Assert.All(refused, found =>
            Assert.True(found.Reply.Refusal == found.Refusal && found.Reply.Reason.Contains(found.Reason), $"{found.Reply}")
        );
        store.AssertSound();
    }
}
