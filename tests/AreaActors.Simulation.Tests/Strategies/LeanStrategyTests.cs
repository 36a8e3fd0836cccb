using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;

namespace AreaActors.Simulation.Tests;

public class LeanStrategyTests
{
    private static readonly IReadOnlyList<WorkloadRow> AverageDay = DayGenerator.Generate(
        Layout.Paper,
        DayOptions.Average,
        seed: 77
    );

    [Fact]
    public void On_an_average_day_it_saves_steps_without_queueing_serving_late_or_parking_on_lanes()
    {
        var (paper, lean) = (Run(AverageDay, StrategyKind.Paper), Run(AverageDay, StrategyKind.Lean));

        Assert.InRange(lean.StepsPerBag, lean.FloorStepsPerBag, 0.85 * paper.StepsPerBag);
        Assert.InRange(lean.MaxInputQueue, 0, paper.MaxInputQueue + 2);
        Assert.InRange(lean.RequestSeconds.P95, 0, paper.RequestSeconds.P95);
        Assert.InRange(lean.LongestLaneStandSeconds, 0, 60);
    }

    [Fact]
    public void On_a_peak_day_it_beats_the_paper_in_all_three_figures()
    {
        var day = DayGenerator.Generate(Layout.Paper, DayOptions.Peak, seed: 77);
        var (paper, lean) = (Run(day, StrategyKind.Paper), Run(day, StrategyKind.Lean));

        Assert.InRange(lean.StepsPerBag, lean.FloorStepsPerBag, 0.75 * paper.StepsPerBag);
        Assert.InRange(lean.MaxInputQueue, 0, paper.MaxInputQueue);
        Assert.InRange(lean.RequestSeconds.P95, 0, paper.RequestSeconds.P95);
        Assert.InRange(lean.LongestLaneStandSeconds, 0, 180);
    }

    [Fact]
    public void Without_convoys_a_flood_keeps_the_inputs_busy_until_the_store_is_nearly_full()
    {
        var layout = Layout.Parse(
            Layout.Paper.ToJson().Replace("\"maxSpeed\"", "\"convoys\": false, \"latencySeconds\": 0.05, \"maxSpeed\""),
            "floor"
        );
        var rows = Enumerable
            .Range(0, 1800)
            .Select(bag => new WorkloadRow(0, RowKind.Arrive)
            {
                Bag = $"b{bag}",
                Flight = $"F{bag % 37}",
                Input = layout.Inputs[bag % 4].Id,
            });

        var figures = SoundRun.Of(layout, [.. rows], StrategyKind.Lean).Figures;

        // An input that never waits loads a bag in about 4.7 s.
        Assert.InRange(figures.InputWaitSeconds.Max / (1800 / 4), 4, 5.5);
    }

    [Fact]
    public void A_late_bag_drives_down_a_lane_past_the_early_ones()
    {
        var layout = LayoutMaker.Strip(1);
        WorkloadRow Arrival(int i, int dueMinute) =>
            new(i * 70_000L, RowKind.Arrive) { Bag = $"b{i}", Flight = $"F{i}", Input = layout.Inputs[0].Id, DueMs = dueMinute * 60_000L };
        var stock = Enumerable.Range(0, 250).Select(i => Arrival(i, 400 + (i * 37 % 250))).ToList();
        int DepthOfNext(int dueMinute) =>
            SoundRun.Of(layout, [.. stock, Arrival(250, dueMinute)], StrategyKind.Lean)
                .Trace.Last(record => record is { Kind: TraceKind.Move, Bag: "b250" })
                .To.StepsTo(layout.Outputs[0].Cell);

        Assert.InRange(DepthOfNext(dueMinute: 1_000) - DepthOfNext(dueMinute: 0), 8, int.MaxValue);
    }

    [Theory]
    [InlineData("missing")]
    [InlineData("reversed")]
    [InlineData("extreme")]
    public void It_still_beats_the_paper_when_hints_are(string hints)
    {
        var day = AverageDay
            .Select(
                (row, i) =>
                    row with
                    {
                        DueMs = hints switch
                        {
                            "missing" => null,
                            "reversed" => 100_000_000 - row.DueMs,
                            _ => i % 2 == 0 ? long.MaxValue : -1,
                        },
                    }
            )
            .ToList();

        Assert.InRange(Run(day, StrategyKind.Lean).StepsPerBag, 0, 0.95 * Run(day, StrategyKind.Paper).StepsPerBag);
    }

    [Theory]
    [InlineData(StrategyKind.Paper)]
    [InlineData(StrategyKind.Lean)]
    public void Every_place_in_the_store_can_be_filled_from_the_inputs(StrategyKind strategy)
    {
        var rush = Enumerable
            .Range(0, Layout.Paper.Capacity)
            .Select(i => new WorkloadRow(i * 100, RowKind.Arrive)
            {
                Bag = $"b{i}",
                Flight = $"F{i % 50}",
                Input = $"I{(i % 4) + 1}",
            })
            .ToList();

        Assert.Equal(1950, Run(rush, strategy).PeakStored);
    }

    private static Figures Run(IReadOnlyList<WorkloadRow> day, StrategyKind strategy) =>
        SoundRun.Of(Layout.Paper, day, strategy).Figures;
}
