using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Studies.Comparisons;

namespace AreaActors.Studies.Optimising;

/// <summary>Tells a search as a study: the winner beside the given layout, also on days that the search never ran.</summary>
internal sealed class SearchResult(LayoutSearch search, Layout like, SearchGoal goal)
{
    private string Limits =>
        $"the queue within {Wording.Count(goal.MostQueued, "bag")} and 95% of the requests within {goal.RequestP95Seconds:0.#} s";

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

        var cases = from day in searched.Concat(unseen) from layout in new[] { like, best.Layout } select new StudyCase(layout, StrategyKind.Lean, day);
        var rows = runner.Run([.. cases], seeds).Select(row => row with { Remark = Remark(row.Runs) }).ToList();
        List<StudyRun> Unseen(Layout layout) =>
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
            Tried = [.. search.Trials.Select(trial => new TriedLayout(trial.Layout, trial.Cost, WorstP95(trial), trial.Excess == 0))],
        };

    private static double WorstP95(Trial trial) => trial.Runs.Max(run => run.Figures!.RequestSeconds.P95);

    private string Remark(IReadOnlyList<StudyRun> runs) =>
        runs.Count(run => goal.Excess(run) > 0) is > 0 and var over ? runs.Count == 1 ? "over" : $"{over} over" : "within";

    private string Amount(double cost) => goal.Aim == Measure.Steps ? $"{cost:F2} steps a bag" : $"{cost:N0} J a bag";

    private string Describe(Trial trial) =>
        $"has {Wording.Count(trial.Layout.Inputs.Count, "input")}, {Wording.Count(trial.Layout.Outputs.Count, "output")} and "
        + $"{Wording.Count(trial.Layout.Capacity, "place")}, and takes {Amount(trial.Cost)}";

    private string NothingFound() =>
        $"No layout keeps {Limits}, in {Effort}. "
        + (
            search.Trials.MinBy(trial => trial.Excess) is { } nearest
                ? $"The nearest has a queue of {nearest.Runs.Max(run => run.Figures!.MaxInputQueue):N0} and takes {WorstP95(nearest):0.#} s. "
                    + "Allow more ports, a smaller gap or wider limits."
                : "None that was tried both holds the capacity and serves the days. Allow more ports or a smaller gap, or check the days with simulate."
        );
}
