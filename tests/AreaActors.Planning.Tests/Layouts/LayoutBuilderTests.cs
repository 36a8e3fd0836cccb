using System.Text.Json.Nodes;

namespace AreaActors.Planning.Tests;

public class LayoutBuilderTests
{
    [Fact]
    public void It_sets_every_key_of_a_file()
    {
        const string File = """
            {
              "version": 2, "name": "hall", "width": 9, "height": 4,
              "cell": {"width": 0.5, "depth": 0.7}, "shuttle": {"maxSpeed": 3, "acceleration": 1.5},
              "loadSeconds": 4, "unloadSeconds": 5,
              "areas": [{"id": "A", "fromX": 1, "toX": 9}],
              "inputs": [{"id": "I", "x": 1, "y": 1}], "outputs": [{"id": "O", "x": 5, "y": 1}],
              "lanes": {"rows": [1], "columns": [2]}, "obstacles": [{"x": 7, "y": 3}]
            }
            """;
        var builder = Small();
        (builder.Name, builder.CellWidthMetres, builder.CellDepthMetres) = ("hall", 0.5, 0.7);
        (builder.MaxSpeed, builder.Acceleration, builder.LoadSeconds, builder.UnloadSeconds) = (3, 1.5, 4, 5);
        builder.LaneRows.Add(1);
        builder.LaneColumns.Add(2);
        builder.Obstacles.Add(new Cell(7, 3));

        var layout = builder.Build();

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File), JsonNode.Parse(layout.ToJson())), layout.ToJson());
        Assert.Equal((8 * 3) - 1 - 3, layout.Capacity);
    }

    [Fact]
    public void It_has_a_property_for_all_that_a_layout_is_made_of() =>
        Assert.Equal(
            typeof(Layout)
                .GetProperties()
                .Select(property => property.Name)
                .Except([nameof(Layout.Capacity), nameof(Layout.Paper)])
                .Order(),
            typeof(LayoutBuilder).GetProperties().Select(property => property.Name).Order()
        );

    [Fact]
    public void A_mistake_is_explained_as_in_a_file_with_the_part_in_place_of_a_line()
    {
        static string Mistake(Action<LayoutBuilder> change)
        {
            var builder = Small();
            change(builder);
            return Assert.Throws<BadInputException>(builder.Build).Message;
        }

        Assert.Equal(
            """The layout, at {"id": "line 2", "x": 3, "y": 9}: "y" must be a whole number from 1 to 4, not 9.""",
            Mistake(builder => builder.Inputs.Add(new Port("line 2", new Cell(3, 9))))
        );
        Assert.Contains(
            """another output is also called "O".""",
            Mistake(builder => builder.Outputs.Add(new Port("O", new Cell(6, 1))))
        );
        Assert.Contains("""at "inputs": the store has no input""", Mistake(builder => builder.Inputs.Clear()));
        Assert.Contains("no area has column 10", Mistake(builder => builder.Width = 10));
        Assert.Contains("\"maxSpeed\" must be a number from", Mistake(builder => builder.MaxSpeed = double.NaN));
    }

    private static LayoutBuilder Small() =>
        new()
        {
            Width = 9,
            Height = 4,
            Areas = [new("A", 1, 9)],
            Inputs = [new("I", new Cell(1, 1))],
            Outputs = [new("O", new Cell(5, 1))],
        };
}
