using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Simulation.Conformance;
using AreaActors.Simulation.Floor;

namespace AreaActors.Testing.Tests;

public sealed class FloorCheckTests
{
    private const double Speed = 100;

    [Fact]
    public Task A_sound_floor_passes() => FloorCheck.RunAsync(_ => new SampleFloor(Speed, FloorBug.None), speed: Speed);

    [Theory]
    [InlineData("tiny", true)]
    [InlineData("pillars", false)]
    public async Task The_emulator_passes(string name, bool followsJournal)
    {
        var layout = Layout.Read(Repository.LayoutPath(name));
        using var floor = new RealTimeFloor(new FloorEmulator(layout) { FollowsJournal = followsJournal }, Speed);

        await FloorCheck.RunAsync(_ => floor, layout, Speed);
    }

    [Fact]
    public Task A_floor_without_convoys_is_given_none() =>
        FloorCheck.RunAsync(_ => new SampleFloor(Speed, FloorBug.DrivesConvoysInTurn), Corridor(width: 6), Speed);

    [Theory]
    [InlineData(FloorBug.DrivesRepeats, "only-once")]
    [InlineData(FloorBug.DrivesSettled, "ignore-settled")]
    [InlineData(FloorBug.IgnoresBlocks, "blocks")]
    [InlineData(FloorBug.DrivesConvoysInTurn, "convoys")]
    [InlineData(FloorBug.IgnoresTheArea, "ids-by-area")]
    [InlineData(FloorBug.UsesItsOwnClock, "true-reports")]
    public async Task A_planted_bug_is_named(FloorBug bug, string rule)
    {
        var failure = await Assert.ThrowsAsync<StoreTestException>(() =>
            FloorCheck.RunAsync(_ => new SampleFloor(Speed, bug), speed: Speed)
        );

        Assert.Equal(rule, failure.Rule);
        Assert.Contains($"broke the rule {rule}", failure.Message);
    }

    [Fact]
    public async Task A_floor_that_never_repeats_a_report_is_named()
    {
        var drill = new FloorDrill(new StandInAreas(SmallStore.Layout, Speed)) { Patience = TimeSpan.FromSeconds(5) };

        Assert.Equal(
            FloorRule.RepeatReports,
            (await drill.RunAsync(new SampleFloor(Speed, FloorBug.ReportsOnce), _ => { }, default))?.Rule
        );
    }

    [Fact]
    public async Task A_layout_with_no_space_for_the_check_is_refused() =>
        Assert.Contains(
            "open cells in a line",
            (await Assert.ThrowsAsync<BadInputException>(() => FloorCheck.RunAsync(_ => null!, Corridor(width: 4)))).Message
        );

    private static Layout Corridor(int width) =>
        new LayoutBuilder
        {
            Width = width,
            Height = 1,
            Convoys = false,
            Areas = [new("A1", 1, width)],
            Inputs = [new("I1", new Cell(1, 1))],
            Outputs = [new("O1", new Cell(width, 1))],
        }.Build();
}
