using System.Numerics;
using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Tests;

public sealed class FiguresTests
{
    [Fact]
    public void The_sample_has_the_figures_worked_out_on_paper()
    {
        var figures = Verifier.Check(Sample.Layout, Sample.Workload, Sample.Trace).Figures;

        Assert.Equal([new PortUse("I1", 2, 0.055)], figures.Inputs);
        Assert.Equal([new PortUse("O1", 1, 0.0275), new PortUse("O2", 1, 0.0275)], figures.Outputs);
        Assert.Equal(
            new Figures
            {
                BagsIn = 2,
                BagsOut = 2,
                Steps = 12,
                Moves = 7,
                StepsPerBag = 6,
                PeakStored = 2,
                MaxInputQueue = 1,
                LongestLaneStandSeconds = 0.2,
                InputWaitSeconds = new Percentiles(4, 4, 4),
                FirstBagSeconds = new Percentiles(9, 9, 9),
                RequestSeconds = new Percentiles(9, 9, 9),
                FloorStepsPerBag = 2,
                BagsInBusiestHour = 2,
                BagsOutBusiestHour = 2,
                PaperStepsPerBag = 6,
                StoringSteps = 2,
                MakingWaySteps = 1,
                DeliveringSteps = 9,
                StartsAndStops = 14,
                PushesAcrossBorders = 1,
                Capacity = 11,
                Cells = 24,
                Density = 0.4583,
                FloorAreaSquareMetres = 24,
                Metres = 12,
                DrivenJoules = 1318,
                EnergyKwh = 0.001,
                ConveyorKwh = 500,
                Inputs = figures.Inputs,
                Outputs = figures.Outputs,
            },
            figures
        );
    }

    [Fact]
    public void Work_that_is_never_done_is_counted_and_waits_until_the_end()
    {
        var workload = Sample.Rows(
            "time,event,bag,flight,input,priority,sequence\n0,arrive,a,F,I1\n5,arrive,b,F,I1\n"
                + "10,request,,F,,1,S\n1010,arrive,c,G,I1"
        );

        var verdict = Verifier.Check(Sample.Layout, workload, []);

        var figures = verdict.Figures;
        Assert.Equal((0, false), (verdict.BrokenRules, verdict.IsSound));
        Assert.Equal(
            (1, 2, 3, 1),
            (figures.UnfinishedRequests, figures.BagsStillOwed, figures.BagsStillQueued, figures.BagsNeverAsked)
        );
        Assert.Equal((3, new Percentiles(1005, 1010, 1010)), (figures.MaxInputQueue, figures.InputWaitSeconds));
        Assert.All(
            [figures.FirstBagSeconds, figures.RequestSeconds, figures.PriorityRequestSeconds, figures.SequenceSeconds],
            seconds => Assert.Equal(new Percentiles(1000, 1000, 1000), seconds)
        );
    }

    [Fact]
    public void The_busiest_hour_is_any_3600_seconds_and_not_an_hour_of_the_clock() =>
        Assert.Equal((3000.1, 3), ServiceLog.BusiestHour([6600.1, 3000.1, 3500, 6600.099, -700]));

    // Each of the sample's moves speeds up for half its way, at 1 m/s², so it reaches half a joule for each kilogram and metre.
    [Theory]
    [InlineData(100, 0, 0, 600)]
    [InlineData(100, 0, 0.75, 150)]
    [InlineData(100, 0.1, 1, 1177)]
    [InlineData(100, 0.5, 0, 5886)]
    public void Energy_is_friction_and_what_the_brakes_do_not_win_back(double kg, double friction, double recovery, double joules)
    {
        var keys = FormattableString.Invariant($"\"massKg\": {kg}, \"rollingFriction\": {friction}, \"recovery\": {recovery}, \"maxSpeed\"");
        var layout = Layout.Parse(Layout.Parse(Sample.Layout.ToJson().Replace("\"maxSpeed\"", keys), "sample").ToJson(), "written");

        Assert.Equal(joules, Verifier.Check(layout, Sample.Workload, Sample.Trace).Figures.DrivenJoules);
    }

    [Theory]
    [InlineData("[]", 24)]
    [InlineData("""[{"x": 1, "y": 2}]""", 23)]
    [InlineData("""[{"x": 1, "y": 3}, {"x": 2, "y": 4}]""", 21)]
    [InlineData("""[{"x": 7, "y": 3}, {"x": 8, "y": 4}]""", 21)]
    public void Capacity_leaves_out_obstacles_and_cells_with_no_way_to_their_areas_outputs(string obstacles, int expected)
    {
        var tiny = File.ReadAllText(Repository.LayoutPath("tiny"));
        var layout = Layout.Parse(tiny.Replace("\"obstacles\": []", $"\"obstacles\": {obstacles}"), "tiny");

        Assert.Equal((expected, expected), (Verifier.Check(layout, [], []).Figures.Capacity, layout.Capacity));
    }

    [Theory]
    [InlineData(50, 200, 4.5)]
    [InlineData(50, 105, 5)]
    [InlineData(0, 105, 6)]
    [InlineData(70, 200, 4)]
    public void The_papers_count_leaves_out_earlier_moves_and_bags_that_stay(long fromSeconds, long toSeconds, double expected) =>
        Assert.Equal(
            expected,
            Verifier
                .Check(Sample.Layout, Sample.Workload, Sample.Trace, new MeasuringWindow(fromSeconds * 1000, toSeconds * 1000))
                .Figures.PaperStepsPerBag
        );

    [Theory]
    [InlineData(0.25, 1, 0.2)]
    [InlineData(0.75, 1, 0.8)]
    [InlineData(0.15, 1, 0.1)]
    [InlineData(0.45, 1, 0.5)]
    [InlineData(2.675, 2, 2.67)]
    [InlineData(20.125, 2, 20.12)]
    public void Rounding_goes_by_the_exact_value(double value, int digits, double expected) =>
        Assert.Equal(expected, FigureCounter.Round(value, digits));

    [Fact]
    public void The_lower_bound_is_what_trying_every_choice_of_bags_finds()
    {
        var (layout, random) = (Sample.Layout, new Random(3));
        var cells = Enumerable.Range(0, 24).Select(i => new Cell((i % 8) + 1, (i / 8) + 1)).Except(layout.Obstacles);
        var labels = cells
            .Select(cell => cell.StepsTo(layout.Inputs[0].Cell) + layout.Outputs.Min(output => cell.StepsTo(output.Cell)))
            .ToList();
        for (var round = 0; round < 30; round++)
        {
            var bags = Enumerable
                .Range(0, 10)
                .Select(_ => random.Next(8))
                .Select(entered => new BagVisit("bag", 0, layout.Inputs[0])
                {
                    Entered = entered,
                    Left = entered + random.Next(1, 12),
                })
                .ToList();
            var present = bags.ConvertAll(at =>
                bags.Select((bag, i) => bag.Entered <= at.Entered && at.Entered < bag.Left ? 1 << i : 0).Sum()
            );
            int MostThatFit(int places) =>
                Enumerable
                    .Range(0, 1 << bags.Count)
                    .Where(chosen => present.All(together => BitOperations.PopCount((uint)(chosen & together)) <= places))
                    .Max(chosen => BitOperations.PopCount((uint)chosen));

            Assert.Equal(
                Enumerable.Range(0, labels.Max()).Sum(label => bags.Count - MostThatFit(labels.Count(other => other <= label))),
                StepLowerBound.Count(layout, new FloorPlan(layout), bags, bags.Count)
            );
        }
    }

    [Theory]
    [InlineData(20)]
    [InlineData(5000)]
    public void Sorting_keeps_equal_keys_in_order(int count)
    {
        var random = new Random(count);
        var indexes = Enumerable.Range(0, count).ToArray();
        var keys = Array.ConvertAll(indexes, _ => random.NextInt64(9));
        var expected = indexes.OrderBy(index => keys[index]).ToArray();

        StableSort.ByKey(keys, indexes);

        Assert.Equal(expected, indexes);
    }
}
