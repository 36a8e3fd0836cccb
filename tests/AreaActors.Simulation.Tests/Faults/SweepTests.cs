using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Faults;
using AreaActors.Simulation.Sweeps;
using AreaActors.Verification.Judging;

namespace AreaActors.Simulation.Tests;

/// <summary>Quick slices of what <c>area-actors sweep</c> runs. A failure's seed can be given to that command.</summary>
public sealed class SweepTests
{
    [Theory]
    [InlineData("none", StrategyKind.Paper, 150)]
    [InlineData("none", StrategyKind.Lean, 150)]
    [InlineData("shuttles", null, 80)]
    [InlineData("all", null, 150)]
    public void Once_every_cell_is_unblocked_and_every_flight_asked_for_all_work_finishes_and_verifies(
        string faults,
        StrategyKind? strategy,
        int seeds
    )
    {
        var kinds = FaultKinds.Parse(faults);

        var results = Enumerable
            .Range(1, seeds)
            .Select(seed => (Seed: seed, Result: SweepCase.Judge(SweepCase.Draw(seed, kinds, strategy))))
            .ToList();

        Assert.Empty(results.SelectMany(run => run.Result.Problems.Select(problem => $"seed {run.Seed}: {problem}")));
        Assert.Equal(kinds, FaultKinds.All.Where(kind => results.Sum(run => run.Result.Fired[(int)kind]) > 0));
    }

    [Fact]
    public void With_faults_that_never_heal_all_work_finishes_that_still_can_and_the_rest_is_explained()
    {
        var results = Enumerable
            .Range(1, 400)
            .Select(seed => SweepCase.Draw(seed, FaultKinds.All))
            .Where(run => run.Faults.Count == FaultKinds.All.Count)
            .Select(run => (run.Seed, Result: SweepCase.Judge(run)))
            .ToList();

        Assert.Equal(200, results.Count(run => run.Result.HadLastingFaults));
        Assert.Empty(results.SelectMany(run => run.Result.Problems.Select(problem => $"seed {run.Seed}: {problem}")));
        Assert.All(FaultKinds.Lasting, kind =>
            Assert.InRange(results.Sum(run => run.Result.Fired[(int)kind]), 20, long.MaxValue)
        );
    }

    [Fact]
    public void The_cases_vary_as_they_claim()
    {
        var cases = Enumerable.Range(1, 400).Select(seed => SweepCase.Draw(seed, [])).ToList();

        Assert.Contains(cases, run => run.Layout.Height == 2);
        Assert.Contains(cases, run => run.Layout.Areas.Count > 4 && run.Layout.Height > 6);
        Assert.Contains(cases, run => run.Layout.Obstacles.Count > 0);
        Assert.Equal(4, cases.DistinctBy(run => (run.Layout.Convoys, run.Layout.LatencySeconds > 0)).Count());
        Assert.Contains(cases, run => run.Layout.InputsByArea.Count < run.Layout.Areas.Count);
        Assert.Contains(cases, run => run.Layout.Outputs.Count > run.Layout.Areas.Count);
        Assert.Contains(cases, run =>
            run.Workload.TakeWhile(row => row.Kind is not (RowKind.Request or RowKind.Fetch))
                .Count(row => row.Kind == RowKind.Arrive) > run.Layout.Capacity
        );
        Assert.Contains(cases, run => run.Workload.Count(row => row is { Kind: RowKind.Arrive, Bag: "001" }) > 1);
        Assert.Equal(Enum.GetValues<RowKind>(), cases.SelectMany(run => run.Workload).Select(row => row.Kind).Distinct().Order());
    }

    [Fact]
    public void A_seed_gives_the_same_run_under_faults()
    {
        for (var seed = 1; seed <= 10; seed++)
        {
            var (first, second) = (SweepCase.Draw(seed, FaultKinds.All).Run(), SweepCase.Draw(seed, FaultKinds.All).Run());

            Assert.Equal(first.Trace, second.Trace);
            Assert.Equal(first.Fired, second.Fired);
        }
    }

    [Fact]
    public void Arrivals_and_requests_take_effect_as_given_whatever_befalls_messages_and_machines()
    {
        for (var seed = 1; seed <= 30; seed++)
        {
            var run = SweepCase.Draw(seed, FaultKinds.Parse("messages,crashes"));

            // A sequence may ask a full store for its queued bags in an order that it cannot give them in.
            var plain = run.Workload.Where(row => row.Kind is RowKind.Arrive or RowKind.Request);
            run = run with { Workload = [.. plain.Select(row => row with { Output = "", Sequence = "" })] };

            Assert.Empty(Verifier.Check(run.Layout, run.Workload, run.Run().Trace).Faults);
        }
    }
}
