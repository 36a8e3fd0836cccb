using AreaActors.Domain.Machines;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation.Engines;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Tests;

public class ShiftGeneratorTests
{
    private static readonly Layout Warehouse = Layout.Read(Repository.LayoutPath("warehouse"));

    [Fact]
    public void A_station_draws_only_on_its_own_deck()
    {
        var layout = LayoutMaker.Stack(LayoutMaker.Strip(1), 3);

        var rows = ShiftGenerator.Generate(layout, new ShiftOptions { Hours = 1 }, 1);

        var inputs = rows.Where(row => row.Kind == RowKind.Arrive).ToDictionary(row => row.Bag, row => row.Input);
        Assert.Equal(
            ["I1 O1", "I2 O2", "I3 O3"],
            rows.Where(row => row.Kind == RowKind.Fetch).Select(row => $"{inputs[row.Bag]} {row.Output}").Distinct().Order()
        );
    }

    [Fact]
    public void A_shift_has_the_rates_that_were_asked_for_and_ends_with_its_stock()
    {
        var options = new ShiftOptions
        {
            Hours = 20,
            Fill = 0.5,
            TotesAnHour = 400,
            OrderSize = 9,
            Skus = 50,
            UrgentShare = 0.05,
        };

        var rows = ShiftGenerator.Generate(Warehouse, options, 1);

        var arrivals = rows.Where(row => row.Kind == RowKind.Arrive).ToDictionary(row => row.Bag);
        var fetches = rows.Where(row => row.Kind == RowKind.Fetch).ToDictionary(row => row.Bag).Values;
        var orders = fetches.Where(row => row.Priority == 0).GroupBy(row => row.Sequence).ToList();
        Assert.Equal(Warehouse.Capacity / 2, arrivals.Count - fetches.Count);
        Assert.InRange(fetches.Count, 7600, 8400);
        Assert.InRange(fetches.Count(row => row is { Priority: 1, Sequence: "" }), 320, 480);
        Assert.InRange(orders.Average(order => order.Count()), 8.5, 9.5);
        Assert.InRange(arrivals.Values.DistinctBy(row => row.Flight).Count(), 45, 50);
        Assert.All(orders, order => Assert.Single(order.DistinctBy(row => row.Output)));
        Assert.All(fetches, fetch => Assert.True(arrivals[fetch.Bag].TimeMs < fetch.TimeMs));
        Assert.Equal(rows, ShiftGenerator.Generate(Warehouse, options, 1));
        Assert.NotEqual(rows, ShiftGenerator.Generate(Warehouse, options, 2));
    }

    [Fact]
    public void In_a_long_store_a_station_is_served_from_the_inputs_near_it()
    {
        var layout = LayoutMaker.Strip(30);
        var areaOf = layout.Inputs.Concat(layout.Outputs).ToDictionary(port => port.Id, port => layout.AreaAt(port.Cell.X));

        var rows = ShiftGenerator.Generate(layout, new ShiftOptions { Hours = 0.2 }, 1).ToLookup(row => row.Kind);

        var inputOf = rows[RowKind.Arrive].ToDictionary(row => row.Bag, row => row.Input);
        Assert.Equal(3, rows[RowKind.Fetch].Max(row => Math.Abs(areaOf[row.Output] - areaOf[inputOf[row.Bag]])));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_small_store_works_through_a_shift(bool anyInput)
    {
        var layout = Layout.Read(Repository.LayoutPath("tiny"));
        var rows = ShiftGenerator.Generate(layout, new ShiftOptions { UrgentShare = 0.1, AnyInput = anyInput }, 1);
        var world = new World(layout);
        using var engine = new DirectEngine(world, new MachineSettings());

        Assert.Empty(new Simulator(world, engine, rows).Run(CancellationToken.None));

        Assert.Empty(Verifier.Check(layout, rows, world.Trace).Faults);
        Assert.InRange(rows.Count(row => row.Kind == RowKind.Fetch), 100, 200);
        Assert.Equal(anyInput, rows[0].Input == Layout.AnyInput);
    }
}
