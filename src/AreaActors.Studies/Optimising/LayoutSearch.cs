using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Requirements;

namespace AreaActors.Studies.Optimising;

/// <summary>
/// Searches for the layout that serves a user's days at least cost, after Zhang et al., "Multi-Robot Coordination and Layout
/// Design for Automated Warehousing": a cheap estimate proposes, and the simulator decides. The result depends on the seed
/// and the budget, and not on the number of cores.
/// </summary>
internal sealed class LayoutSearch(SiteRules rules, IReadOnlyList<UserDay> days, SearchGoal goal, StudyRunner runner, int seed)
{
    private const int Parents = 4;
    private const int Finalists = 5;

    /// <summary>A layout that is so much worse than the best on the shorter days is not run on the longer ones.</summary>
    private const double Hopeless = 1.1;

    /// <summary>Outages cost a run for each port, so only a layout whose plain days are so near to the best gets them.</summary>
    private const double WorthOutages = 1.02;

    private readonly SeededRandom random = new(seed);
    private readonly UserDay[] shortestFirst = [.. days.OrderBy(day => day.Rows.Count)];
    private readonly HashSet<string> seen = [];
    private readonly List<Trial> trials = [];

    /// <summary>The most runs, each of one day on one layout.</summary>
    public required int Budget { get; init; }

    /// <summary>Called after each batch of runs.</summary>
    public Action<LayoutSearch>? Reporting { get; init; }

    public int RunsMade { get; private set; }

    /// <summary>The layouts that were run on every day.</summary>
    public IReadOnlyList<Trial> Trials => trials;

    /// <summary>The best so far that keeps the limits on the given days.</summary>
    public Trial? Best { get; private set; }

    public void Run()
    {
        // This run only tells the estimate how full the store gets. The given layout may break the wishes.
        var given = new Trial(rules.Given, rules.Like, goal);
        RunPlainDays([given]);
        var loads = shortestFirst.Select((day, i) => given.Runs.ElementAtOrDefault(i)?.Figures is { } figures ? DayLoad.Of(figures) : Full(day));
        var estimate = new StepEstimate([.. loads], rules.Wishes.VariesInputs);

        // A fifth of the budget settles the final, where a small budget allows one.
        var runsOfALayout = goal.MostRuns(days.Count, rules.Wishes.MostPorts);
        var redraws = Budget / 5 / Finalists / runsOfALayout;
        int LayoutsLeft() => ((Budget - RunsMade) / runsOfALayout) - (redraws * Finalists);
        var batch = goal.WithOutages ? 6 : Math.Max(6, Budget / days.Count / 24);
        var first = new FirstSketches(rules).All(goal.WithOutages).Select(Unseen).OfType<Trial>().Where(IsNew).ToList();

        // The given layout goes first if it is allowed, so that nothing worse is chosen.
        var opening = first.OrderBy(trial => trial.Sketch == rules.Given ? 0 : estimate.Of(trial.Layout)).ToList();
        var untried = new Queue<Trial>(opening);
        while (LayoutsLeft() > 0)
        {
            // While nothing keeps the limits, the patterns that the estimate likes less get their turn.
            var patterns = trials.Count == 0 ? 2 * batch : Best is null ? batch / 2 : 0;
            List<Trial> next = [.. Enumerable.Range(0, Math.Min(patterns, untried.Count)).Select(_ => untried.Dequeue())];
            var parents = trials.OrderBy(trial => trial.Score).Take(Parents).Select(trial => trial.Sketch).DefaultIfEmpty(rules.Given).ToList();
            next.AddRange(Enumerable.Range(0, Math.Max(0, batch - next.Count)).Select(_ => Propose(parents, estimate)).OfType<Trial>());
            if (next.Count == 0)
            {
                break;
            }

            Race([.. next.Take(LayoutsLeft())]);
            Best = trials.Where(trial => trial.Excess == 0).MinBy(trial => trial.Cost);
            Reporting?.Invoke(this);
        }

        HoldFinal(redraws);
    }

    private DayLoad Full(UserDay day) => new(day.Rows.Count, rules.Like.Capacity, new Dictionary<string, int>());

    private Trial? Unseen(Sketch? sketch) =>
        rules.Build(sketch) is { } layout && !seen.Contains(layout.ToJson()) ? new Trial(sketch!, layout, goal) : null;

    private bool IsNew(Trial trial) => seen.Add(trial.Layout.ToJson());

    /// <summary>
    /// The neighbour that the estimate likes best out of a few. Often there is only one, since the estimate cannot see what
    /// helps with the limits.
    /// </summary>
    private Trial? Propose(List<Sketch> parents, StepEstimate estimate)
    {
        runner.Cancellation.ThrowIfCancellationRequested();
        var (changes, parent) = (new SketchChanges(rules, random), parents[Math.Min(random.Next(parents.Count), random.Next(parents.Count))]);
        var neighbours = Enumerable.Range(0, 100).Select(_ => Unseen(changes.Of(parent))).OfType<Trial>();
        var proposal = neighbours.Take(random.Chance(0.35) ? 1 : 8).MinBy(trial => estimate.Of(trial.Layout));
        return proposal is not null && IsNew(proposal) ? proposal : null;
    }

    private void Race(List<Trial> racing)
    {
        racing = RunPlainDays(racing);
        trials.AddRange(goal.WithOutages ? RunOutages(racing) : racing);
    }

    /// <returns>The layouts of which it is known whether they keep the requirements.</returns>
    private List<Trial> RunOutages(List<Trial> racing)
    {
        var known = racing.FindAll(trial => trial.Excess > 0 || !(trial.Cost > WorthOutages * Best?.Cost));
        foreach (var (index, day) in shortestFirst.Index().Reverse())
        {
            var keeping = known.FindAll(trial => trial.Excess == 0);
            foreach (var (trial, row) in keeping.Zip(RunAll(keeping, day.AsGiven(day.Name), [0], OutageRuns.UntilFirstMiss)))
            {
                trial.Runs[index] = row.Runs[0];
            }
        }

        return known.FindAll(trial => double.IsFinite(trial.Excess));
    }

    /// <returns>The layouts that are still in the race after the last day.</returns>
    private List<Trial> RunPlainDays(List<Trial> racing)
    {
        var leader = trials.MinBy(trial => trial.Score);
        foreach (var (index, day) in shortestFirst.Index())
        {
            var rows = RunAll(racing, day.AsGiven(day.Name), [0], OutageRuns.None);
            foreach (var (trial, row) in racing.Zip(rows))
            {
                trial.Runs.AddRange(row.Runs);
            }

            var bar = leader is { Excess: 0 } && index < days.Count - 1 ? Hopeless * goal.Cost(leader.Runs.Take(index + 1)) : double.MaxValue;
            racing = racing.FindAll(trial => trial.Score <= bar);
        }

        return racing;
    }

    /// <summary>
    /// The best of many runs is partly the luckiest, above all in its longest queue. So the few best meet again on redrawn days,
    /// and the one that misses on the fewest wins.
    /// </summary>
    private void HoldFinal(int redraws)
    {
        var finalists = trials.Where(trial => trial.Excess == 0).OrderBy(trial => trial.Cost).Take(Finalists).ToList();
        if (redraws == 0 || finalists.Count < 2)
        {
            return;
        }

        // Below zero, so that no later check draws the same days.
        int[] seeds = [.. Enumerable.Range(0, redraws).Select(_ => -1 - random.Next(int.MaxValue))];
        var outages = goal.WithOutages ? OutageRuns.UntilFirstMiss : OutageRuns.None;
        var byDay = shortestFirst.Select(day => RunAll(finalists, day.Redrawn(day.Name), seeds, outages)).ToList();
        Best = finalists.Index().MinBy(finalist =>
        {
            List<JudgedRun> runs = [.. finalist.Item.Runs, .. byDay.SelectMany(rows => rows[finalist.Index].Runs)];
            return (runs.Count(run => goal.Excess(run) > 0), goal.Cost(runs));
        }).Item;
        Reporting?.Invoke(this);
    }

    private IReadOnlyList<StudyRow> RunAll(List<Trial> racing, StudyDay day, int[] seeds, OutageRuns outages)
    {
        var cases = racing.ConvertAll(trial => new StudyCase(trial.Layout, StrategyKind.Lean, day) { Outages = outages });
        var rows = runner.Run(cases, seeds);
        RunsMade += rows.Sum(row => row.Runs.Sum(run => 1 + run.Outages.Count));
        return rows;
    }
}
