using AreaActors.Planning;
using AreaActors.Studies.Comparisons;
using AreaActors.Studies.Requirements;

namespace AreaActors.Studies.Optimising;

/// <summary>What a search aims at, and what a layout must keep to on every day.</summary>
/// <param name="Aim">A figure for each bag, to be made least.</param>
/// <param name="Requirements">For every day.</param>
/// <param name="WithOutages">Whether they also hold with any one port out.</param>
internal sealed record SearchGoal(Measure Aim, IReadOnlyList<Requirement> Requirements, bool WithOutages)
{
    /// <summary>
    /// By how much the worst of a day's runs misses the requirements, as a share of them. Zero if all keep them.
    /// </summary>
    public double Excess(JudgedRun day) => day.WithOutages.Max(ExcessOfOne);

    /// <summary>The most runs that a search spends on one layout. With outages, a plain day is run again before them.</summary>
    public int MostRuns(int days, int ports) => days * (WithOutages ? 2 + ports : 1);

    /// <summary>The aim over all the bags of these runs.</summary>
    public double Cost(IEnumerable<JudgedRun> runs) =>
        runs.Where(run => run.Outcome == RunOutcome.Sound).Select(run => run.Figures!).ToList() is [_, ..] sound
            ? sound.Sum(figures => Aim.Read(figures) * figures.BagsOut) / Math.Max(1, sound.Sum(figures => figures.BagsOut))
            : double.PositiveInfinity;

    private double ExcessOfOne(JudgedRun run) =>
        run.Outcome == RunOutcome.Sound ? Requirements.Sum(requirement => requirement.Excess(run)) : double.PositiveInfinity;
}

/// <summary>A layout with its runs so far, one for each day in the order in which they are run.</summary>
internal sealed record Trial(Sketch Sketch, Layout Layout, SearchGoal Goal)
{
    public List<JudgedRun> Runs { get; } = [];

    public double Cost => Goal.Cost(Runs);

    public double Excess => Runs.Sum(Goal.Excess);

    /// <summary>
    /// Less is better. A layout that just misses a limit may still be a good one to go on from. One that misses on the plain day
    /// gets no outages, and must not rank above those that fail only in them.
    /// </summary>
    public double Score =>
        Runs.Count == 0 ? double.PositiveInfinity
        : Excess == 0 ? Cost
        : Cost * (1.01 + (0.2 * Excess)) * (Goal.WithOutages && Runs.TrueForAll(run => run.Outages.Count == 0) ? 10 : 1);
}
