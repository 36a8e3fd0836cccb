using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Strategies;
using AreaActors.Planning.Strategies.Roadmap;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Days;

namespace AreaActors.Simulation.Tests;

public sealed class RoadmapStrategyTests
{
    private static readonly Layout ThreeAreas = LayoutMaker.Make(new LayoutWish(LayoutKind.Roadmap, 120, 4, 3, 3));

    [Theory]
    [InlineData("roadmap-1x10", true)]
    [InlineData("roadmap-1x6", false)]
    public void On_the_papers_days_no_stored_shuttle_makes_way_and_no_bag_waits_long_on_a_road(string name, bool isPeak)
    {
        var layout = PaperStudy.LayoutNamed(name);

        var (figures, _) = Run(layout, DayGenerator.Generate(layout, isPeak ? DayOptions.Peak : DayOptions.Average, seed: 1));

        Assert.Equal((isPeak ? 10_040 : 4941, 0), (figures.BagsOut, figures.MakingWaySteps));
        Assert.InRange(figures.LongestLaneStandSeconds, 0, 30);
        Assert.InRange(figures.RequestSeconds.P95, 1, 150);
    }

    [Fact]
    public void Bags_behind_a_busy_output_wait_in_the_buffer_which_is_not_stored_on()
    {
        var layout = LayoutMaker.Make(new LayoutWish(LayoutKind.Roadmap, 200, 2, 1, 1));
        var shape = new AreaShape(layout, 0);
        var network = new RoadNetwork(shape);

        var (figures, trace) = Run(layout, [.. Arrivals(layout.Capacity), Request(5000)]);

        var buffered = trace
            .Where(record => record.Kind == TraceKind.Move && network.IsBuffer(shape.Grid.IndexOf(record.To)))
            .ToList();
        Assert.Equal(layout.Height - 1, shape.Grid.StorageCells.Count(network.IsBuffer));
        Assert.InRange(buffered.Count, layout.Capacity / 4, layout.Capacity);
        Assert.All(buffered, move => Assert.True(move.TimeMs >= 5_000_000));
        Assert.InRange(figures.LongestLaneStandSeconds, 0, 30);
        Assert.InRange(figures.RequestSeconds.Max, 0, 6.5 * layout.Capacity);
    }

    [Fact]
    public void A_full_area_hands_bags_to_its_neighbours_by_road()
    {
        var (figures, _) = Run(ThreeAreas, [.. Arrivals(ThreeAreas.Capacity, "I2"), Request(5000)]);

        Assert.Equal((ThreeAreas.Capacity, 0), (figures.PeakStored, figures.MakingWaySteps));
        Assert.InRange(figures.PushesAcrossBorders, ThreeAreas.Capacity / 2, ThreeAreas.Capacity);
    }

    [Fact]
    public void One_input_can_fill_the_store_through_a_full_neighbour()
    {
        var (figures, _) = Run(ThreeAreas, [.. Arrivals(ThreeAreas.Capacity), Request(9000)]);

        Assert.Equal((ThreeAreas.Capacity, ThreeAreas.Capacity), (figures.PeakStored, figures.BagsOut));
    }

    [Fact]
    public void Bags_on_the_roads_when_a_request_is_cancelled_are_stored_again_and_leave_later()
    {
        var (figures, trace) = Run(
            ThreeAreas,
            [.. Arrivals(30), Request(1000), new(1_020_000, RowKind.Cancel) { Request = 1 }, Request(2000)]
        );

        Assert.Equal(30, figures.BagsOut);
        Assert.InRange(trace.Count(record => record is { Kind: TraceKind.Leave, Request: 2 }), 20, 29);
        Assert.InRange(figures.LongestLaneStandSeconds, 0, 30);
    }

    [Fact]
    public void Bags_that_blocks_cut_off_from_every_road_still_get_out()
    {
        var layout = LayoutMaker.Make(new LayoutWish(LayoutKind.Roadmap, 80, 1, 1, 1));
        var road = layout.LaneColumns.First(x => x != layout.Outputs[0].Cell.X);
        var blocks = new[] { 2, layout.Height - 1 }.Select(y => new WorkloadRow(4_000_000, RowKind.Block)
        {
            Cell = new Cell(road, y),
        });

        var (figures, _) = Run(layout, [.. Arrivals(layout.Capacity), .. blocks, Request(5000)]);

        Assert.Equal(layout.Capacity, figures.BagsOut);
    }

    [Fact]
    public void A_layout_with_a_storage_cell_off_the_roads_is_refused_before_anything_runs()
    {
        var refusal = Assert.Throws<BadInputException>(() => Strategy.Check(StrategyKind.Roadmap, Layout.Paper));

        Assert.Contains("touches no road", refusal.Message);
        Assert.Equal(refusal.Message, Assert.Throws<BadInputException>(() => Run(Layout.Paper, [])).Message);
    }

    private static IEnumerable<WorkloadRow> Arrivals(int count, string input = "I1") =>
        Enumerable
            .Range(0, count)
            .Select(bag => new WorkloadRow(bag * 8000L, RowKind.Arrive)
            {
                Bag = $"b{bag}",
                Flight = "F",
                Input = input,
            });

    private static WorkloadRow Request(int seconds) => new(seconds * 1000L, RowKind.Request) { Flight = "F" };

    private static SoundRun Run(Layout layout, IReadOnlyList<WorkloadRow> rows) =>
        SoundRun.Of(layout, rows, StrategyKind.Roadmap);
}
