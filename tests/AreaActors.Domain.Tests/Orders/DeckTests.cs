using AreaActors.Domain.Protocol;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using Action = AreaActors.Domain.Protocol.Command.Types.Kind;
using Refusal = AreaActors.Domain.Protocol.Reply.Types.Kind;

namespace AreaActors.Domain.Tests;

public sealed class DeckTests
{
    /// <summary>Each area stores 6 bags. I1, O1 and O2 are on D1, and I2 and O3 on D2.</summary>
    private static Layout TwoDecks => Pictures.Draw("....|....!....", "....|....!....", "O===|O==I!I==O");

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void A_full_deck_keeps_its_queue_though_the_next_has_space(StrategyKind strategy)
    {
        using var store = new Store(TwoDecks, strategy, Store.Live);

        store.Fill(8, input: "I2");

        Assert.Equal([0, 6], store.Status.StoredOnDecks);
        Assert.Equal([0, 2], store.Status.QueuedOnDecks);
        store.Request();
        store.AssertSound();
        Assert.Equal(Enumerable.Repeat("O3", 8), store.Leaves.Select(leave => leave.Port));
    }

    [Fact]
    public void An_owed_bag_that_is_taken_from_a_blocked_cell_to_another_deck_leaves_there()
    {
        using var store = new Store(TwoDecks);
        var bag = store.Fill(1)[0];
        store.Block(store.CellOf(bag));
        store.Request();
        store.RunFor(60_000);

        store.Relocate(bag, new Cell(11, 3));

        store.RunFor(60_000);
        Assert.Equal(bag, Assert.Single(store.Leaves).Bag);
    }

    [Fact]
    public void A_bag_that_is_cut_off_is_not_rescued_by_way_of_another_deck()
    {
        using var store = new Store(TwoDecks, settings: Store.Live);
        store.Fill(2, input: "I2");
        store.Block(new Cell(12, 1));

        store.Request();
        store.Rest();

        Assert.Empty(store.Leaves);
        Assert.DoesNotContain(store.Released, store.IsCrossing);
        store.Unblock(new Cell(12, 1));
        store.AssertSound();
    }

    [Fact]
    public void A_request_with_an_output_is_owed_that_decks_bags_and_a_free_one_makes_way_for_it()
    {
        using var store = new Store(TwoDecks);
        store.Fill(4, input: "I1");
        var upstairs = store.Fill(3, input: "I2");
        store.Pause("D1");
        var free = store.Request(count: 3);

        var bound = RequestAt(store, "O3");
        store.Resume("D1");

        store.AssertSound();
        Assert.Equal(upstairs.Order(), store.View(bound).Delivered.Order());
        Assert.Equal((3, 1), (store.View(free).DeliveredCount, store.Status.Stored));
    }

    [Fact]
    public void No_bag_of_another_deck_stands_in_for_a_request_with_an_output()
    {
        using var store = new Store(TwoDecks);
        store.Fill(3, input: "I1");
        var upstairs = store.Fill(2, input: "I2");
        store.Pause();
        var (bound, newer) = (RequestAt(store, "O3"), store.Request(count: 1));

        store.Rebook(upstairs[0], "G");
        store.Resume();

        store.AssertSound();
        Assert.Equal((1, 1), (store.View(bound).Owed, store.View(newer).Owed));
    }

    [Fact]
    public void Calls_that_would_owe_a_bag_to_another_deck_are_refused_with_the_remedy()
    {
        using var store = new Store(TwoDecks);
        var bags = store.Fill(3, input: "I1");
        store.Pause();
        var bound = RequestAt(store, "O1");

        Reply[] refused =
        [
            store.Call(
                new Command
                {
                    Action = Action.Fetch,
                    Bag = bags[0],
                    Terms = new Terms { Output = "O3" },
                }
            ),
            store.Sequence("S", bags, "O3"),
            store.Redirect(bound, "O3"),
            store.Relocate(bags[0], new Cell(10, 3)),
        ];

        Assert.All(refused, reply => Assert.Equal(Refusal.Conflict, reply.Refusal));
        Assert.Equal(
            "Bag b1 is on deck D1, and output O3 is on deck D2. Name an output on the bag's deck, or none.",
            refused[0].Reason
        );
        Assert.Equal(Refusal.None, store.Redirect(bound, "O2").Refusal);
        store.Resume();
        store.AssertSound();
    }

    [Fact]
    public void A_bag_that_a_person_carries_to_another_deck_counts_there()
    {
        using var store = new Store(TwoDecks);
        var bags = store.Fill(2, input: "I1");

        store.Relocate(bags[0], new Cell(10, 3));
        var bound = RequestAt(store, "O3");

        store.AssertExportVerifies();
        Assert.Equal([bags[0]], store.View(bound).Delivered);
    }

    [Fact]
    public void The_store_evens_out_its_decks_and_leaves_out_those_that_drain_or_are_paused()
    {
        using var store = new Store(LayoutMaker.Stack(LayoutMaker.Strip(1), 12), StrategyKind.Lean);
        store.Fill(60, input: "I1");
        store.Call(new Command { Action = Action.Drain, Area = "D2" });
        store.Pause("D3");

        for (var wave = 0; wave < 100; wave++)
        {
            store.Arrive(10, $"F{wave % 7}", Layout.AnyInput);
            store.RunFor(15_000);
        }

        var bags = store.Status.StoredOnDecks.Zip(store.Status.QueuedOnDecks, (stored, queued) => stored + queued).ToList();
        Assert.Equal([0, 0], bags[1..3]);
        Assert.All(bags.Skip(3).Append(bags[0]), count => Assert.InRange(count, 96, 116));
        store.Call(new Command { Action = Action.Refill, Area = "D2" });
        Assert.Equal(
            "I2",
            store
                .Call(
                    new Command
                    {
                        Bag = "next",
                        Flight = "F",
                        Input = Layout.AnyInput,
                    }
                )
                .Bag.Input
        );
    }

    [Fact]
    public void The_last_deck_that_takes_bags_cannot_drain()
    {
        using var store = new Store(TwoDecks);

        Refusal Drain(string deck) => store.Call(new Command { Action = Action.Drain, Area = deck }).Refusal;

        Assert.Equal(
            [Refusal.None, Refusal.None, Refusal.Conflict, Refusal.NotFound],
            [Drain("D1"), Drain("D1"), Drain("D2"), Drain("A1")]
        );
    }

    private static long RequestAt(Store store, string output) =>
        store.Call(new WorkloadRow(0, RowKind.Request) { Flight = "F", Output = output }.ToCommand()).Request.Id;
}
