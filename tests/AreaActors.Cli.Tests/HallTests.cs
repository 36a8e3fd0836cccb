using AreaActors.Planning;

namespace AreaActors.Cli.Tests;

public sealed class HallTests
{
    [Theory]
    [InlineData("same-side")]
    [InlineData("opposite")]
    public async Task Pillars_and_free_places_are_obstacles_that_ports_and_lanes_avoid(string kind)
    {
        var layout =
            await Make($"--kind {kind} --hall 16.3x7.2 --pillars 8x3.6 --keep-free 4.1,1.2:3.2,0 --inputs 1 --outputs 2");

        Assert.Equal((20, 6, 1), (layout.Width, layout.Height, layout.Areas.Count));
        Assert.Equal(
            "(5,1) (6,1) (10,3) (10,4) (11,3) (11,4) (20,3) (20,4)",
            string.Join(' ', layout.Obstacles.OrderBy(cell => (cell.X, cell.Y)))
        );
        Assert.Equal([4, 15], layout.Outputs.Select(output => output.Cell.X));
        Assert.Equal((9, 9), (layout.Inputs[0].Cell.X, Assert.Single(layout.LaneColumns)));
    }

    [Fact]
    public async Task Each_deck_has_the_halls_pillars_and_the_given_hardware()
    {
        using var folder = new CommandFolder();
        var like =
            folder.Write("like.json", Layout.Paper.ToJson().Replace("\"width\": 0.8", "\"width\": 1", StringComparison.Ordinal));

        var layout = await Make("--hall 12x6 --pillars 20x20 --first-pillar 3.5,3 --decks 2 --like", like);

        Assert.Equal((24, 1.0), (layout.Width, layout.CellWidthMetres));
        Assert.Equal([new Cell(4, 3), new Cell(16, 3)], layout.Obstacles.OrderBy(cell => cell.X));
    }

    [Theory]
    [InlineData("--hall 60", "like 60x30")]
    [InlineData("--hall 60,5x30", "decimal points")]
    [InlineData("--hall 60000x30000", "in metres")]
    [InlineData("--hall 1x1", "too few")]
    [InlineData("--pillars 12x10", "goes with --hall")]
    [InlineData("--hall 60x30 --pillars 0x0", "No shuttle fits")]
    [InlineData("--hall 60x30 --keep-free 70,0:80,5", "outside the hall")]
    [InlineData("--hall 60x30 --keep-free 0,0:60,1", "no room for O1")]
    [InlineData("--hall 60x30 --capacity 1900", "The hall holds")]
    [InlineData("--hall 60x30 --areas 9", "give 1 to")]
    [InlineData("--hall 60x30 --aspect 1:2", "Leave one of them out")]
    public async Task A_hall_that_cannot_be_is_refused_with_a_remedy(string options, string remedy)
    {
        var (code, output, error) = await CommandFolder.Run(["layout", "make", .. options.Split(' ')]);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(remedy, error);
    }

    private static async Task<Layout> Make(string options, params string[] more)
    {
        var (code, output, error) = await CommandFolder.Run(["layout", "make", .. options.Split(' '), .. more]);
        Assert.True(code == 0, error);
        return Layout.Parse(output, "made");
    }
}
