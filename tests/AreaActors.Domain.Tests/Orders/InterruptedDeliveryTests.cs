using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Domain.Tests;

/// <summary>A random day seldom aims a call at the very bag that is crossing, so these try every moment of its way.</summary>
public sealed class InterruptedDeliveryTests
{
    private const int GapMs = 700;

    private static readonly Dictionary<string, Func<Store, long>> Deliveries = new()
    {
        ["request"] = store => Request(store, "F", "O3"),
        ["fetch"] = store => store.Fetch("b", "O3"),
        ["sequence"] = store =>
        {
            store.Sequence("S", ["a", "b"], "O3");
            return store.Ledger.OpenRequests.Max();
        },
    };

    private static readonly Dictionary<string, Action<Store, long>> Calls = new()
    {
        ["fetch"] = (store, _) => store.Call(new WorkloadRow(0, RowKind.Fetch) { Bag = "b", Output = "O1" }.ToCommand()),
        ["rebook"] = (store, _) =>
        {
            store.Rebook("b", "G");
            Request(store, "G", "O1");
        },
        ["cancel"] = (store, request) =>
        {
            store.Cancel(request);
            Request(store, "F", "O1");
        },
        ["redirect"] = (store, request) => store.Redirect(request, "O1"),
        ["overtake"] = (store, _) => Request(store, "F", "O1", priority: 1),
        ["remove"] = (store, _) => store.Remove("b"),
        ["relocate"] = (store, _) => store.Relocate("b", new Cell(3, 2)),
        ["pause"] = (store, _) =>
        {
            store.Pause("A1");
            Request(store, "F", "O2");
            store.Resume("A1");
        },
    };

    public static IEnumerable<object[]> Pairs =>
        from delivery in Deliveries.Keys
        from call in Calls.Keys
        select new object[] { delivery, call };

    [Theory]
    [MemberData(nameof(Pairs))]
    public void A_call_at_any_moment_of_a_delivery_leaves_the_store_sound(string delivery, string call)
    {
        var (metCrossing, isOver) = (false, false);
        for (var afterMs = 0; !isOver; afterMs += GapMs)
        {
            using var store = new Store(Pictures.ThreeAreas, StrategyKind.Lean, Store.Live);
            store.Adopt("a", new Cell(1, 3));
            store.Adopt("b", new Cell(2, 3));
            var request = Deliveries[delivery](store);
            store.RunFor(afterMs);
            isOver = store.Status.OpenRequests == 0;
            metCrossing |= store
                .Areas.SelectMany(area => area.State.Orders)
                .Any(open => open.Order.Bag == "b" && store.IsCrossing(open.Order));

            Calls[call](store, request);

            store.AssertSound();
        }

        Assert.True(metCrossing);
    }

    [Fact]
    public void The_share_stays_with_the_stand_in_when_a_rebooked_bag_has_crossed()
    {
        using var store = new Store(Layout.Paper, StrategyKind.Lean, Store.Live);
        store.Adopt("a", new Cell(5, 5));
        store.Adopt("b", new Cell(25, 5));
        store.Adopt("paused", new Cell(75, 5));
        store.Pause("A3");
        Request(store, "F", "O2");
        store.Rebook(store.RunUntilReleased(store.IsCrossing).Bag, "G");

        // This one has no bag until the pause ends, and would take any that came free.
        Request(store, "F", "O2", priority: 1);
        store.Rest();
        store.Resume();

        store.AssertSound();
        Assert.Equal(2, store.Leaves.Count);
    }

    [Fact]
    public void Many_calls_that_are_aimed_at_crossing_bags_leave_the_store_sound() =>
        Assert.All(Enumerable.Range(1, 150), seed => PlayAimedCalls(new Random(seed)));

    /// <summary>The last area's bags are owed but cannot be shared out at first, so their requests take any that come free.</summary>
    private static void PlayAimedCalls(Random random)
    {
        using var store = new Store(LayoutMaker.Strip(4), StrategyKind.Lean, Store.Live);
        string Flight() => random.Next(3) == 0 ? "G" : "F";
        string Output() => $"O{random.Next(1, 4)}";
        long OpenRequest() => store.Ledger.OpenRequests.OrderBy(_ => random.Next()).FirstOrDefault();
        for (var bag = 0; bag < 12; bag++)
        {
            store.Adopt($"b{bag}", new Cell((31 * (bag % 4)) + 5 + (bag / 4 * 10), 5), Flight());
        }

        store.Pause("A4");
        for (var call = 0; call < 40; call++)
        {
            var crossing = store.Areas.SelectMany(area => area.State.Orders).FirstOrDefault(open => store.IsCrossing(open.Order));
            var bag = crossing?.Order.Bag ?? $"b{random.Next(12)}";
            _ = random.Next(8) switch
            {
                0 => store.Call(new WorkloadRow(0, RowKind.Fetch) { Bag = bag, Output = Output() }.ToCommand()),
                1 or 2 => store.Rebook(bag, Flight()),
                3 => store.Cancel(OpenRequest()),
                4 => store.Redirect(OpenRequest(), Output()),
                _ => (object)Request(store, Flight(), Output(), random.Next(2)),
            };
            for (var tick = random.Next(3) * 20; tick > 0 && (crossing is not null || !IsAnyCrossing(store)); tick--)
            {
                store.RunFor(GapMs);
            }
        }

        store.Resume();
        store.AssertSound();
    }

    private static bool IsAnyCrossing(Store store) =>
        store.Areas.SelectMany(area => area.State.Orders).Any(open => store.IsCrossing(open.Order));

    private static long Request(Store store, string flight, string output, int priority = 0) =>
        store
            .Call(
                new WorkloadRow(0, RowKind.Request)
                {
                    Flight = flight,
                    Count = 1,
                    Output = output,
                    Priority = priority,
                }.ToCommand()
            )
            .Request?.Id ?? 0;
}
