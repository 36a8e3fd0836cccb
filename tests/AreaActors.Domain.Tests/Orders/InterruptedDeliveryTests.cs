using AreaActors.Planning;
using AreaActors.Simulation.Histories;
using AreaActors.Verification.Workloads;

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
