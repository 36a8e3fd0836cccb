using System.Text.Json.Nodes;

namespace AreaActors.Planning.Tests;

public sealed class LayoutFileTests
{
    private const string Sound = """
        { "$schema": "layout.schema.json", // a comment
          "width": 8, "height": 3,
          "shuttle": {"maxSpeed": 2},
          "areas": [
            {"id": "A2", "fromX": 5, "toX": 8},
            {"id": "A1", "fromX": 1, "toX": 4},
          ],
          "inputs": [{"id": "I1", "x": 1, "y": 1}],
          "outputs": [{"id": "O1", "x": 3, "y": 1},
            {"id": "O2", "x": 6, "y": 1}],
          "lanes": {"rows": [1]},
          "obstacles": [{"x": 2, "y": 3}, {"x": 7, "y": 3}],
        }
        """;

    [Fact]
    public void The_papers_store_is_built_in()
    {
        Assert.Equal((1950, 159, 14), (Layout.Paper.Capacity, Layout.Paper.Width, Layout.Paper.Height));
        Assert.Equal(Layout.Read(Repository.LayoutPath("same-side-1x10")).ToJson(), Layout.Paper.ToJson());
    }

    [Fact]
    public void Every_shipped_layout_is_written_back_as_it_was_read() =>
        Assert.All(Directory.GetFiles(Repository.PathOf("config/layouts")), path =>
        {
            var layout = Layout.Read(path);
            var again = Layout.Parse(layout.ToJson(), "again");

            Assert.Empty(layout.Warnings);
            Assert.Equal((layout.ToJson(), layout.Capacity), (again.ToJson(), again.Capacity));
        });

    [Fact]
    public void Equal_layouts_give_equal_text()
    {
        var layout = Layout.Parse("\uFEFF" + Sound, "one");
        var other = Sound
            .Replace("""{"x": 2, "y": 3}, {"x": 7, "y": 3}""", """{"y": 3.0, "x": 7}, {"x": 2, "y": 3}""")
            .Replace("\"maxSpeed\": 2", "");

        Assert.Equal(["A1", "A2"], layout.Areas.Select(area => area.Id));
        Assert.Equal(layout.ToJson(), Layout.Parse(other, "other").ToJson());
    }

    [Fact]
    public void The_schema_knows_every_key()
    {
        var schema = JsonNode.Parse(File.ReadAllText(Repository.PathOf("config/layout.schema.json")))!;
        void Compare(JsonNode value, JsonNode rule)
        {
            rule = rule["$ref"] is { } reference ? schema["definitions"]![reference.ToString().Split('/')[^1]]! : rule;
            if (value is JsonObject members)
            {
                Assert.Equal(
                    members.Select(member => member.Key),
                    rule["properties"]!.AsObject().Select(member => member.Key).Except(["$schema"])
                );
                Assert.All(members, member => Compare(member.Value!, rule["properties"]![member.Key]!));
            }
            else if (value is JsonArray items)
            {
                Assert.All(items, item => Compare(item!, rule["items"]!));
            }
        }

        var everyKey = Sound
            .Replace("\"maxSpeed\"", "\"convoys\": false, \"recovery\": 0.5, \"maxSpeed\"")
            .Replace("\"lanes\"", """ "decks": [{"id": "D1", "fromX": 1, "toX": 8}], "lanes" """);
        Compare(JsonNode.Parse(Layout.Parse(everyKey, "store.json").ToJson())!, schema);
    }

    [Fact]
    public void Storage_that_is_walled_off_is_a_warning()
    {
        var layout = Layout.Parse(Sound.Replace("{\"x\": 2, \"y\": 3}", "{\"x\": 8, \"y\": 2}"), "store.json");

        Assert.Matches(@"^store.json, line 5: .*area A2.*\(8,3\)", Assert.Single(layout.Warnings));
        Assert.Equal(9, layout.Capacity);
    }

    [Theory]
    [InlineData("\"fromX\": 5", "\"fromX\": 4", 5, "A2 overlaps area A1")]
    [InlineData("\"fromX\": 5", "\"fromX\": 6", 5, "no area has column 5")]
    [InlineData("\"toX\": 8", "\"toX\": 6", 5, "columns 7 to 8")]
    [InlineData("\"toX\": 8", "\"toX\": 2", 5, "before it starts")]
    [InlineData("\"A2\"", "\"A1\"", 5, "also called \"A1\"")]
    [InlineData("\"O2\"", "\"O1\"", 10, "on line 9 is also called")]
    [InlineData("\"O2\"", "\" \"", 10, "\"id\" must have")]
    [InlineData("\"x\": 6, \"y\": 1", "\"x\": 6, \"y\": 2", 10, "not on the grid's edge")]
    [InlineData("\"x\": 6, \"y\": 1", "\"x\": 9, \"y\": 1", 10, "from 1 to 8")]
    [InlineData("\"x\": 6, \"y\": 1", "\"x\": 7, \"y\": 3", 10, "obstacle")]
    [InlineData("\"x\": 6, \"y\": 1", "\"x\": 1, \"y\": 1", 10, "shares (1,1) with I1")]
    [InlineData("\"x\": 6, \"y\": 1", "\"x\": 4, \"y\": 1", 5, "A2 has no output")]
    [InlineData("\"x\": 6, \"y\": 1", "\"x\": 6", 10, "\"y\" is missing")]
    [InlineData("{\"x\": 7, \"y\": 3}", "{\"x\": 2, \"y\": 1}, {\"x\": 2, \"y\": 2}", 8, "I1 cannot reach an output")]
    [InlineData("{\"id\": \"I1\", \"x\": 1, \"y\": 1}", "", 8, "no input")]
    [InlineData("[1]", "[1, 2, 3]", 4, "no space")]
    [InlineData("[1]", "1", 11, "must be a list")]
    [InlineData("\"maxSpeed\": 2", "\"maxSpeed\": 0", 3, "must be a number from 0.001")]
    [InlineData("\"maxSpeed\": 2", "\"maxspead\": 2", 3, "Did you mean \"maxSpeed\"?")]
    [InlineData("\"width\": 8", "\"widht\": 8", 2, "Did you mean \"width\"?")]
    [InlineData("\"width\": 8", "\"width\": 8, \"width\": 9", 2, "twice")]
    [InlineData("\"width\": 8", "\"version\": 3, \"floors\": 2", 2, "newer")]
    [InlineData("\"width\": 8, \"height\": 3", "\"width\": 100000, \"height\": 1000", 2, "limit")]
    [InlineData("\"height\": 3,", "\"height\": 3", 3, "not valid JSON")]
    [InlineData("\"maxSpeed\": 2", "\"convoys\": \"no\"", 3, "true or false")]
    [InlineData("\"maxSpeed\": 2", "\"latencySeconds\": 50", 3, "from 0 to 2")]
    public void A_mistake_is_named_with_its_line(string right, string wrong, int line, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => Layout.Parse(Sound.Replace(right, wrong), "store.json")).Message;

        Assert.StartsWith($"store.json, line {line}: ", message);
        Assert.Contains(cause, message);
    }
}
