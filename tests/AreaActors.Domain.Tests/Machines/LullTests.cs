using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Simulation.Floor;

namespace AreaActors.Domain.Tests;

/// <summary>An area plans only when something prompts it. In a busy store the next call hides a prompt that is missing.</summary>
public sealed class LullTests
{
    private static readonly Layout[] Layouts =
    [
        Pictures.TwoAreas,
        Pictures.ThreeAreas,
        Pictures.Draw("......|......|.....", "......|......|.....", "......|......|.....", "==O==I|==O==I|==O=="),
        Pictures.Draw("I...|I..I", "....|....", "....|....", "==O=|=O=O"),
    ];

    [Theory]
    [InlineData(StrategyKind.Paper)]
    [InlineData(StrategyKind.Lean)]
    public void A_store_that_has_come_to_rest_finds_nothing_more_to_do_when_it_looks_again(StrategyKind strategy)
    {
        for (var seed = 0; seed < 120; seed++)
        {
            var random = new SeededRandom(seed);
            using var store = new Store(Layouts[seed % Layouts.Length], strategy);
            store.World.Floor.Mishaps = _ => new Mishap(random.Next(1, 5), null);
            for (var burst = 0; burst < 20; burst++)
            {
                for (var calls = random.Next(1, 6); calls > 0; calls--)
                {
                    CallSomething(store, random);
                    store.RunTo(store.World.NowMs + random.Next(10_000));
                }

                store.Rest();
                var records = store.World.Trace.Count;
                foreach (var area in store.Areas)
                {
                    area.Draft.Reconsider();
                    store.Engine.Ask(area.State.Shape.Index, new Query { Topic = Query.Types.Kind.Area });
                }

                store.Rest();
                Assert.Equal((seed, burst, records), (seed, burst, store.World.Trace.Count));
            }
        }
    }

    private static void CallSomething(Store store, SeededRandom random)
    {
        var (flight, inputs) = ($"F{random.Next(3)}", store.World.Layout.Inputs);
        var (bag, request) = ($"b{1 + random.Next(store.Ledger.Bags.Count + 1)}", store.Ledger.LastRequest);
        _ = random.Next(20) switch
        {
            0 => store.Fetch(bag),
            1 => store.Rebook(bag, flight),
            2 => store.Cancel(request),
            < 6 => store.Request(flight, random.Next(1, 6)),
            _ => (object)store.Arrive(1, flight, inputs[random.Next(inputs.Count)].Id),
        };
    }
}
