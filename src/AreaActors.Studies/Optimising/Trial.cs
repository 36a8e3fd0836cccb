using AreaActors.Planning;
using AreaActors.Studies.Comparisons;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Optimising;

/// <summary>What a search aims at, and what a layout must keep to on every day.</summary>
/// <param name="Aim">A figure for each bag, to be made least.</param>
/// <param name="MostQueued">Over all inputs together.</param>
/// <param name="RequestP95Seconds">The time within which 95% of the requests are served.</param>
internal sealed record SearchGoal(Measure Aim, int MostQueued, double RequestP95Seconds)
{
    /// <summary>By how much a run misses the limits, as a share of them. Zero if it keeps them.</summary>
    public double Excess(StudyRun run) =>
        run.Figures is { } figures
            ? (Math.Max(0, figures.MaxInputQueue - MostQueued) / (MostQueued + 1.0))
                + Math.Max(0, (figures.RequestSeconds.P95 / RequestP95Seconds) - 1)
            : double.PositiveInfinity;

    /// <summary>The aim over all the bags of these runs.</summary>
    public double Cost(IEnumerable<StudyRun> runs) =>
        runs.Select(run => run.Figures).OfType<Figures>().ToList() is [_, ..] sound
            ? sound.Sum(figures => Aim.Read(figures) * figures.BagsOut) / Math.Max(1, sound.Sum(figures => figures.BagsOut))
            : double.PositiveInfinity;
}

/// <summary>A layout with its runs so far, one for each day in the order in which they are run.</summary>
internal sealed record Trial(Sketch Sketch, Layout Layout, SearchGoal Goal)
{
    public List<StudyRun> Runs { get; } = [];

    public double Cost => Goal.Cost(Runs);

    public double Excess => Runs.Sum(Goal.Excess);

    /// <summary>Less is better. A layout that just misses a limit may still be a good one to go on from.</summary>
    public double Score => Runs.Count == 0 ? double.PositiveInfinity : Cost * (Excess > 0 ? 1.01 + (0.2 * Excess) : 1);
}
