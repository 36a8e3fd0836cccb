using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Strategies;
using AreaActors.Planning.Strategies.Lean;
using AreaActors.Simulation;
using AreaActors.Simulation.Floor;

namespace AreaActors.Domain.Tests;

/// <summary>What keeps inputs free and outputs evenly busy.</summary>
public sealed class BalanceTests
{
    private static Layout InputOnBorder =>
        Pictures.Draw(".......|.......", ".......|.......", ".......|.......", "O=====I|======O");

    [Theory]
    [InlineData(StrategyKind.Paper)]
    [InlineData(StrategyKind.Lean)]
    public void An_input_is_not_promised_to_a_neighbour_while_another_border_cell_will_do(StrategyKind strategy)
    {
        var layout = Pictures.Draw("....|....", "...#|....", "O==I|=I=O");
        using var store = new Store(layout, strategy);

        for (var bag = 0; bag < 10; bag++)
        {
            store.Fill(1, input: "I2");
        }

        var rooms = store.Events.Select(happened => happened.Told?.Note.RoomReady).OfType<Protocol.HandOverNews>().ToList();
        Assert.NotEmpty(rooms);
        Assert.DoesNotContain(rooms, room => new Cell(room.X, room.Y) == layout.Inputs[0].Cell);
    }

    [Theory]
    [InlineData(StrategyKind.Paper)]
    [InlineData(StrategyKind.Lean)]
    public void The_last_bags_before_a_lull_are_loaded_without_another_call(StrategyKind strategy)
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new SeededRandom(seed);
            using var store = new Store(InputOnBorder, strategy);
            store.World.Floor.Mishaps = _ => new Mishap(random.Next(1, 5), null);
            for (var pair = 0; pair < 18; pair++)
            {
                store.Arrive(1);
                store.RunTo(store.World.NowMs + random.Next(12_000));
                store.Fill(1);

                Assert.Equal((seed, 0), (seed, store.Status.Queued));
            }
        }
    }

    [Fact]
    public void Lean_spreads_each_flight_over_both_sides_of_an_input()
    {
        int Imbalance(LeanWeights weights, int seed)
        {
            // With no lane above the input, a push would send an older bag across in place of the new one.
            var layout = LayoutMaker.Make(new LayoutWish(LayoutKind.SameSide, 40, 4, 1, 2));
            using var store = new Store(layout, new StrategyChoice(StrategyKind.Lean) { Weights = weights });
            var random = new SeededRandom(seed);
            for (var bag = 0; bag < 30; bag++)
            {
                store.Fill(1, flight: $"F{random.Next(5)}");
            }

            return store.Ledger.Flights.Values.Sum(flight =>
                Math.Abs(flight.StoredByArea.GetValueOrDefault(0) - flight.StoredByArea.GetValueOrDefault(1))
            );
        }

        int OverTenDays(LeanWeights weights) => Enumerable.Range(1, 10).Sum(seed => Imbalance(weights, seed));

        Assert.InRange(OverTenDays(new()), 0, 0.9 * OverTenDays(new() { Bunching = 0 }));
    }

    [Theory]
    [InlineData(false, 4, 4)]
    [InlineData(true, 6, 2)]
    public void Lean_takes_more_of_a_block_from_the_area_that_has_more_of_its_flight(bool levels, int first, int second)
    {
        var layout = Pictures.Draw("......|......", "......|......", "......|......", "I====O|I====O");
        using var store = new Store(
            layout,
            new StrategyChoice(StrategyKind.Lean) { Weights = new() { LevelShares = levels, BothSides = false } }
        );
        store.Fill(12, input: "I1");
        store.Fill(4, input: "I2");

        store.Request(count: 8);
        store.AssertSound();

        Assert.Equal([first, second], layout.Outputs.Select(output => store.Leaves.Count(leave => leave.Port == output.Id)));
    }
}
