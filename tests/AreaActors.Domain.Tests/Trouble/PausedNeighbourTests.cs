using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Domain.Tests;

/// <summary>One area stays paused, with work that waits for it, while the three beside it go on with theirs.</summary>
public sealed class PausedNeighbourTests
{
    private const int AreaWidth = 8;
    private const int Rounds = 20;
    private const long RoundMs = 45_000;

    private static Layout Hall =>
        Pictures.Draw([
            .. Enumerable.Repeat("........|........|........|........", 6),
            "=O===I==|=O===I==|=O===I==|=O===I==",
        ]);

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void Work_that_does_not_need_a_paused_area_is_as_fast_as_without_the_pause(StrategyKind strategy)
    {
        var (usual, paused) = (WaitsMs(strategy, pausesA4: false), WaitsMs(strategy, pausesA4: true));

        // The runs differ in where bags stand, so single waits vary either way.
        Assert.InRange(paused.Average(), 0, 1.1 * usual.Average());
        Assert.InRange(paused.Max(), 0, 1.3 * usual.Max());
    }

    /// <summary>In each round, each of A1 to A3 takes in a bag, and has one fetched to any of their outputs.</summary>
    private static List<long> WaitsMs(StrategyKind strategy, bool pausesA4)
    {
        using var store = new Store(Hall, strategy, Store.Live);
        var random = new SeededRandom(1);
        for (var area = 0; area < 4; area++)
        {
            var cells =
                from x in Enumerable.Range((area * AreaWidth) + 1, AreaWidth)
                from y in Enumerable.Range(2, 6)
                select new Cell(x, y);
            foreach (var (number, cell) in cells.OrderBy(_ => random.NextBits()).Take(30).Index())
            {
                store.Adopt($"{area + 1}-{number}", cell, flight: $"F{area + 1}-{number}");
            }
        }

        if (pausesA4)
        {
            store.Pause("A4");
        }

        // This is the work that needs A4.
        store.Fetch("4-0", "O2");
        store.Fetch("2-29", "O4");
        store.Fetch("3-29", "O4");
        store.Arrive(3, input: "I4");

        var askedMsByRequest = new Dictionary<long, long>();
        for (var round = 0; round < Rounds; round++)
        {
            store.RunFor(RoundMs);
            for (var area = 1; area <= 3; area++)
            {
                store.Arrive(1, input: $"I{area}");
                askedMsByRequest[store.Fetch($"{area}-{round}", $"O{random.Next(1, 4)}")] = store.World.NowMs;
            }
        }

        store.Rest();
        Assert.Equal(pausesA4 ? (3, 3) : (0, 0), (store.Status.OpenRequests, store.Status.Queued));
        return [.. askedMsByRequest.Select(asked => store.Leaves.Single(left => left.Request == asked.Key).TimeMs - asked.Value)];
    }
}
