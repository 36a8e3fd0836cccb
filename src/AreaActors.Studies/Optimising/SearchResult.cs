using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Requirements;

namespace AreaActors.Studies.Optimising;

/// <summary>Tells a search as a study: the winner beside the given layout, also on days that the search never ran.</summary>
internal sealed class SearchResult(LayoutSearch search, Layout like, SearchGoal goal)
{
    private string Limits => Requirement.Describe(goal.Requirements, goal.WithOutages);

    private string Effort => $"{Wording.Count(search.RunsMade, "run")}";

    /// <summary>With no further run, for a search that was stopped or found nothing.</summary>
    public Study Unchecked() =>
        Tell([], search.Best is { } best ? $"The best after {Effort} {Describe(best)}. It is not checked on other days." : NothingFound());

    public Study Checked(StudyRunner runner, IReadOnlyList<StudyDay> searched, IReadOnlyList<StudyDay> unseen, IReadOnlyList<int> seeds)
    {
        if (search.Best is not { } best)
        {
            return Unchecked();
        }

        var cases =
            from day in searched.Concat(unseen)
            from layout in new[] { like, best.Layout }
            select new StudyCase(layout, StrategyKind.Lean, day)
            {
                Outages = !goal.WithOutages ? OutageRuns.None : layout == like ? OutageRuns.UntilFirstMiss : OutageRuns.All,
            };
        var rows = runner.Run([.. cases], seeds).Select(row => row with { Remark = row.StandingTo(goal.Requirements) }).ToList();
        List<JudgedRun> Unseen(Layout layout) =>
            [.. rows.Skip(2 * searched.Count).Where(row => row.Case.Layout == layout).SelectMany(row => row.Runs)];

        var (before, after) = (goal.Cost(Unseen(like)), Unseen(best.Layout));
        var given = double.IsFinite(before) ? $"the given layout {Amount(before)}" : "the given layout serves none of them";
        return Tell(
            rows,
            $"The best of {Effort} {Describe(best)}. On days that were not searched it takes {Amount(goal.Cost(after))}, and {given}. "
                + $"It keeps {Limits} on {after.Count(run => goal.Excess(run) == 0)} of those {Wording.Count(after.Count, "day")}."
        );
    }

    private Study Tell(IReadOnlyList<StudyRow> rows, string finding) =>
        new("The best layout for these days", rows)
        {
            Finding = finding,
            Chosen = search.Best?.Layout,
            Aim = goal.Aim,
            Requirements = goal.Requirements,
            Tried = [.. search.Trials.Select(trial => new TriedLayout(trial.Layout, trial.Cost, WorstP95(trial), trial.Excess == 0))],
        };

    private static double WorstP95(Trial trial) => trial.Runs.Max(run => run.Figures!.RequestSeconds.P95);

    private string Misses(Trial trial) =>
        string.Join(
            " and ",
            from limit in goal.Requirements
            let worst = trial.Runs.SelectMany(run => run.WithOutages).MaxBy(limit.Excess)
            where !limit.IsMetBy(worst)
            select $"{limit.Figure} {Findings.Shown(worst, limit.Figure)}"
        );

    private string Amount(double cost) => goal.Aim == Measure.Steps ? $"{cost:F2} steps a bag" : $"{cost:N0} J a bag";

    private string Describe(Trial trial) =>
        $"has {Wording.Count(trial.Layout.Inputs.Count, "input")}, {Wording.Count(trial.Layout.Outputs.Count, "output")} and "
        + $"{Wording.Count(trial.Layout.Capacity, "place")}, and takes {Amount(trial.Cost)}";

    private string NothingFound() =>
        $"No layout keeps {Limits}, in {Effort}. "
        + (
            search.Trials.MinBy(trial => trial.Score / trial.Cost) is { } nearest
                ? $"The nearest has {Misses(nearest)}. "
                    + "Allow more ports, a smaller gap or wider limits."
                : "None that was tried both holds the capacity and serves the days. Allow more ports or a smaller gap, or check the days with simulate."
        );
}
