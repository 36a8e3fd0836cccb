using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using CsCheck;

namespace AreaActors.Planning.Tests;

public class LayoutMakerTests
{
    [Theory]
    [InlineData("opposite-1x10", 4, 4, 82.7)]
    [InlineData("same-side-1x10", 4, 5, 87.6)]
    [InlineData("roadmap-1x10", 5, 5, 53.1)]
    [InlineData("opposite-1x6", 5, 5, 81.5)]
    [InlineData("same-side-1x6", 4, 5, 86.9)]
    [InlineData("roadmap-1x6", 5, 5, 57.5)]
    public void The_shipped_layouts_have_the_papers_ports_and_density(string name, int inputs, int outputs, double percent)
    {
        var layout = Layout.Read(Repository.LayoutPath(name));

        Assert.Equal((inputs, outputs), (layout.Inputs.Count, layout.Outputs.Count));
        Assert.InRange(layout.Capacity, 1950, 2000);
        Assert.InRange(100.0 * layout.Capacity / layout.Width / layout.Height, percent - 1, percent + 1);
        Assert.InRange(100.0 * 1950 / layout.Width / layout.Height, percent - 1, percent + 1);
    }

    [Fact]
    public void The_papers_best_store_follows_from_its_description() =>
        Assert.Equal(Layout.Paper.ToJson(), LayoutMaker.Make(new LayoutWish(LayoutKind.SameSide, 1950, 10, 4, 5)).ToJson());

    [Theory]
    [InlineData("roadmap-1x10")]
    [InlineData("roadmap-1x6")]
    public void The_shipped_roadmaps_have_a_road_beside_every_storage_cell(string name) =>
        AssertRoadmap(Layout.Read(Repository.LayoutPath(name)));

    [Fact]
    public void Any_wish_gives_a_sound_layout_with_its_ports_and_capacity() =>
        Gen.Select(
                Gen.Enum<LayoutKind>(),
                Gen.OneOf(Gen.Int[1, 60], Gen.Int[1, 6000]),
                Gen.Double[0.1, 40],
                Gen.Int[1, 12],
                Gen.Int[1, 12],
                Gen.Bool
            )
            .Sample(
                (kind, capacity, aspect, inputs, outputs, bufferRoad) =>
                {
                    var layout = LayoutMaker.Make(
                        new LayoutWish(kind, capacity, aspect, inputs, outputs)
                        {
                            BufferRoad = bufferRoad && kind == LayoutKind.Roadmap,
                        }
                    );

                    Assert.Equal((inputs, outputs), (layout.Inputs.Count, layout.Outputs.Count));
                    Assert.True(layout.Capacity >= capacity);
                    Assert.All(ShapesOf(layout), shape => Assert.True(shape.Capacity > 0));
                    if (kind == LayoutKind.Roadmap)
                    {
                        AssertRoadmap(layout);
                    }
                },
                seed: "0000000000001",
                iter: 300,
                threads: 1
            );

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(50)]
    public void A_large_layout_has_its_aspect_and_few_places_to_spare(double aspect)
    {
        foreach (var kind in Enum.GetValues<LayoutKind>())
        {
            var layout = LayoutMaker.Make(new LayoutWish(kind, 50_000, aspect, 7, 8));

            Assert.InRange((double)layout.Width / layout.Height, aspect, aspect * 1.1);
            Assert.InRange(layout.Capacity, 50_000, 50_000 + (2 * layout.Height));
        }
    }

    [Fact]
    public void A_strip_is_equal_areas_with_an_input_and_an_output_each()
    {
        var layout = LayoutMaker.Strip(10);

        Assert.Equal((310, 14, 10), (layout.Width, layout.Height, layout.Areas.Count));
        Assert.All(ShapesOf(layout), shape =>
            Assert.Equal(
                (390, 377, 1, 1),
                (shape.Grid.StorageCells.Length, shape.Capacity, shape.Inputs.Count, shape.Outputs.Count)
            )
        );
    }

    [Theory]
    [InlineData(0, 10, 1, "capacity")]
    [InlineData(100, double.NaN, 1, "aspect")]
    [InlineData(100, 10, 0, "inputs")]
    [InlineData(4_000_000, 100_000, 1, "limits")]
    public void A_wish_that_cannot_be_met_is_refused(int capacity, double aspect, int inputs, string word) =>
        Assert.Contains(
            word,
            Assert
                .Throws<BadInputException>(() =>
                    LayoutMaker.Make(new LayoutWish(LayoutKind.Roadmap, capacity, aspect, inputs, 1) { BufferRoad = true })
                )
                .Message
        );

    private static IEnumerable<AreaShape> ShapesOf(Layout layout) =>
        Enumerable.Range(0, layout.Areas.Count).Select(index => new AreaShape(layout, index));

    private static void AssertRoadmap(Layout layout) => Assert.All(ShapesOf(layout), shape =>
        {
            var grid = shape.Grid;
            var roads = new Board(
                new Grid(grid.FromX, grid.ToX, grid.Height, cell => layout.IsLane(cell) ? CellKind.Lane : CellKind.Wall)
            );
            var steps = roads.StepsFrom([shape.OutputCells[0]]);

            Assert.NotEmpty(shape.Inputs);
            Assert.All(shape.Inputs, input => Assert.Equal(layout.Height, input.Cell.Y));
            Assert.DoesNotContain(grid.LaneCells, cell => steps[cell] == Board.Unreachable);
            Assert.DoesNotContain(grid.StorageCells, cell =>
                grid.Directions.All(step => grid.IsWall(cell + step) || grid.IsStorage(cell + step))
            );
        });
}
