using AreaActors.Files.Tables;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Days;
using AreaActors.Studies.Requirements;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Tests;

public sealed class StudyTests
{
    private static readonly Layout Small = LayoutMaker.Make(new LayoutWish(LayoutKind.SameSide, 80, 3, 1, 2));
    private static readonly StudyDay SmallDay = StudyDay.Generated("average", DayOptions.Average.ScaledTo(200));

    [Fact]
    public void Spread_is_the_samples_and_has_no_deviation_for_one_run()
    {
        Assert.Equal(new Spread(4, 2, 2, 6), Spread.Of([2, 4, 6]));
        Assert.Equal(new Spread(3, null, 3, 3), Spread.Of([3]));
        Assert.Null(Spread.Of([]));
    }

    [Fact]
    public void A_generated_day_begins_and_ends_with_overnight_bags()
    {
        var rows = StudyDay.Generated("average", DayOptions.Average).Rows(Layout.Paper, 1, default);

        var arrivals = rows.Where(row => row.Kind == RowKind.Arrive).ToList();
        var asked = rows.Where(row => row.Kind == RowKind.Request).Select(row => row.Flight).ToHashSet();
        Assert.InRange(arrivals.Count(row => row.TimeMs < Moment.DayMs), 50, 600);
        Assert.InRange(arrivals.Count(row => !asked.Contains(row.Flight)), 50, 600);
        Assert.InRange(rows.Where(row => row.TimeMs >= Moment.DayMs).Sum(row => row.Count ?? 0), 4941 - 150, 4941 + 150);
        Assert.True(rows[^1].TimeMs < 2 * Moment.DayMs);
    }

    [Fact]
    public void Moves_before_the_day_and_bags_left_after_it_do_not_count()
    {
        WorkloadRow[] rows =
        [
            new(0, RowKind.Arrive)
            {
                Bag = "early",
                Flight = "F",
                Input = "I1",
            },
            new(Moment.DayMs, RowKind.Request) { Flight = "F" },
            new(Moment.DayMs + 600_000, RowKind.Arrive)
            {
                Bag = "late",
                Flight = "G",
                Input = "I1",
            },
        ];
        var day = StudyDay.Of("night", rows, MeasuringWindow.Day(2), spreadInputs: false);

        var row = Assert.Single(new StudyRunner(1, default).Run([new StudyCase(Small, StrategyKind.Paper, day)], [1, 2]));

        var figures = Assert.Single(row.Runs).Figures!;
        Assert.True(figures.StoringSteps > 0);
        Assert.Equal(figures.DeliveringSteps, row.Of(Measure.Steps)!.Mean);
    }

    [Fact]
    public void Results_depend_on_the_seed_and_not_on_the_number_of_jobs()
    {
        var progress = 0.0;
        IEnumerable<long> Steps(StudyRunner runner) =>
            runner.Run([new StudyCase(Small, StrategyKind.Paper, SmallDay)], [1, 2, 3])[0].Runs.Select(run => run.Figures!.Steps);

        var alone = Steps(new StudyRunner(1, default) { Progress = share => progress = share }).ToList();

        Assert.Equal(alone, Steps(new StudyRunner(3, default)));
        Assert.Equal((3, 1.0), (alone.Distinct().Count(), progress));
    }

    [Fact]
    public void A_run_that_the_verifier_rejects_has_failed_and_has_no_figures()
    {
        // The store refuses a request for a flight with no name, so it numbers the next one R1, which the verifier takes for R2.
        WorkloadRow[] rows =
        [
            new(0, RowKind.Arrive)
            {
                Bag = "a",
                Flight = "F",
                Input = "I1",
            },
            new(50_000, RowKind.Request),
            new(60_000, RowKind.Request) { Flight = "F" },
        ];
        var day = StudyDay.Of("odd", rows, MeasuringWindow.Everything, spreadInputs: false);

        var row = new StudyRunner(1, default).Run([new StudyCase(Small, StrategyKind.Paper, day)], [1])[0];

        Assert.Equal((RunOutcome.Failed, null), (row.Runs[0].Outcome, row.Of(Measure.Steps)));
        Assert.Contains("seed 1: failed.", Assert.Single(new Study("", [row]).Problems));
    }

    [Fact]
    public void A_cancelled_study_stops()
    {
        using var stop = new CancellationTokenSource();
        var runner = new StudyRunner(2, stop.Token) { Progress = _ => stop.Cancel() };

        Assert.ThrowsAny<OperationCanceledException>(() =>
            runner.Run([new StudyCase(Small, StrategyKind.Paper, SmallDay)], [1, 2, 3])
        );
    }

    [Fact]
    public void The_table_has_the_papers_twelve_rows_on_layouts_with_its_ports_and_density()
    {
        var cases = PaperStudy.Cases([StrategyKind.Paper]);

        Assert.Equal((12, 4), (cases.Count, cases.Count(row => row.Strategy == StrategyKind.Roadmap)));
        Assert.All(cases, row =>
        {
            Assert.Equal(Layout.Read(Repository.LayoutPath(row.Layout.Name)).ToJson(), row.Layout.ToJson());
            Assert.Equal((row.Published!.Inputs, row.Published.Outputs), (row.Layout.Inputs.Count, row.Layout.Outputs.Count));
            Assert.InRange(new StudyRow(row, []).DensityPercent - row.Published.DensityPercent, -1, 1);
        });
    }

    [Theory]
    [InlineData(StrategyKind.Lean)]
    [InlineData(StrategyKind.Paper)]
    public void The_ports_bounds_lie_below_a_real_run_and_not_far(StrategyKind strategy)
    {
        WorkloadRow[] rows =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(bag => new WorkloadRow(bag * 1000L, RowKind.Arrive)
                {
                    Bag = $"b{bag}",
                    Flight = "F",
                    Input = "I1",
                }),
            new(900_000, RowKind.Request) { Flight = "F", Count = 500 },
        ];
        var day = StudyDay.Of("burst", rows, MeasuringWindow.Everything, spreadInputs: false);

        var figures = new StudyRunner(1, default).Run([new StudyCase(Small, strategy, day)], [1])[0].Runs[0].Figures!;

        Assert.InRange(PortBounds.LeastQueue(Small, rows), figures.MaxInputQueue / 2, figures.MaxInputQueue);
        Assert.InRange(PortBounds.LeastRequestSeconds(Small, rows), figures.RequestSeconds.Max / 3, figures.RequestSeconds.Max);
    }

    [Fact]
    public void The_search_finds_what_trying_every_layout_finds()
    {
        var wish = new LayoutWish(LayoutKind.SameSide, 150, 4, 1, 1);
        var day = StudyDay.Generated("peak", DayOptions.Peak.ScaledTo(120));
        var runner = new StudyRunner(2, default)
        {
            Requirements = [Requirement.Parse("maxInputQueue<=10"), Requirement.Parse("requestSeconds.max<=180")],
        };
        var all =
            from inputs in new[] { 1, 2, 3 }
            from outputs in new[] { 1, 2, 3 }
            select new StudyCase(LayoutMaker.Make(wish with { Inputs = inputs, Outputs = outputs }), StrategyKind.Paper, day);
        var fewest = runner
            .Run([.. all], [1, 2])
            .Where(row => row.Of(Measure.Queue)!.Max <= 10 && row.Of(Measure.RequestMax)!.Max <= 180)
            .Min(row => row.Case.Layout.Inputs.Count + row.Case.Layout.Outputs.Count);

        var study = new PortSearch(wish, StrategyKind.Paper, day) { MostPorts = 3 }.Run(
            runner,
            [1, 2]
        );

        Assert.InRange(fewest, 3, 6);
        Assert.Equal(fewest, study.Chosen!.Inputs.Count + study.Chosen.Outputs.Count);
        Assert.Equal([1, 2], Assert.Single(study.Rows, row => row.Remark == "chosen").Runs.Select(run => run.Seed));
    }
}
