using AreaActors.Planning.Layouts;

namespace AreaActors.Planning.Tests;

public sealed class DeckLayoutTests
{
    private const string Sound = """
        { "width": 12, "height": 3,
          "areas": [{"id": "A1", "fromX": 1, "toX": 4}, {"id": "A2", "fromX": 5, "toX": 8}, {"id": "A3", "fromX": 9, "toX": 12}],
          "decks": [{"id": "up", "fromX": 9, "toX": 12},
            {"id": "down", "fromX": 1, "toX": 8}],
          "inputs": [{"id": "I1", "x": 8, "y": 2}, {"id": "I2", "x": 9, "y": 2}],
          "outputs": [{"id": "O1", "x": 3, "y": 1}, {"id": "O2", "x": 6, "y": 1}, {"id": "O3", "x": 11, "y": 1}] }
        """;

    [Fact]
    public void Decks_come_in_any_order_and_their_sides_take_ports()
    {
        var layout = Layout.Parse(Layout.Parse(Sound, "store.json").ToJson(), "again");

        Assert.Equal([new DeckSpan("down", 1, 8), new DeckSpan("up", 9, 12)], layout.Decks);
        Assert.Equal([0, 1], layout.AreasNamed("down"));
    }

    [Theory]
    [InlineData("\"fromX\": 1, \"toX\": 8", "\"fromX\": 1, \"toX\": 4", "line 3: there is a gap: no deck has columns 5 to 8")]
    [InlineData("\"up\", \"fromX\": 9", "\"up\", \"fromX\": 5", "line 3: deck up overlaps deck down from column 5")]
    [InlineData(
        "\"toX\": 8}, {\"id\": \"A3\", \"fromX\": 9",
        "\"toX\": 9}, {\"id\": \"A3\", \"fromX\": 10",
        "line 4: deck down ends at column 8, inside area A2"
    )]
    [InlineData("\"up\"", "\"A3\"", "line 3: an area is also called \"A3\"")]
    [InlineData("\"up\"", "\"down\"", "is also called \"down\"")]
    [InlineData("\"x\": 9, \"y\": 2", "\"x\": 1, \"y\": 2", "line 3: deck up has no input")]
    [InlineData("\"x\": 9, \"y\": 2", "\"x\": 10, \"y\": 2", "or to column 9 or 12")]
    public void A_mistake_names_its_line_and_its_deck(string sound, string wrong, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<BadInputException>(() => Layout.Parse(Sound.Replace(sound, wrong), "store.json")).Message
        );

    [Fact]
    public void Forty_decks_of_the_papers_store_have_forty_times_its_places()
    {
        var layout = LayoutMaker.Stack(Layout.Paper, 40);

        Assert.Equal((40, 200, 160, 78_000), (layout.Decks.Count, layout.Areas.Count, layout.Inputs.Count, layout.Capacity));
    }
}
