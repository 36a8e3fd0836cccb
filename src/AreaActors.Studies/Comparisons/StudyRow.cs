using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Comparisons;

/// <summary>One store on one day, to be run once for each seed.</summary>
internal sealed record StudyCase(Layout Layout, StrategyKind Strategy, StudyDay Day)
{
    /// <summary>What tables call the layout.</summary>
    public string LayoutName { get; init; } = Layout.Name;

    public string StrategyName => Strategy.Name();

    /// <summary>What the paper reports for this case, if it has it.</summary>
    public PublishedRow? Published { get; init; }
}

internal enum RunOutcome
{
    Sound,

    /// <summary>Bags were left in a queue, or requests open.</summary>
    Stuck,

    /// <summary>The trace breaks a rule, or the planner broke one of its invariants.</summary>
    Failed,
}

/// <summary>One run. Only a sound one has figures, and only the others have reasons.</summary>
internal sealed record StudyRun(int Seed, RunOutcome Outcome, Figures? Figures, IReadOnlyList<string> Reasons)
{
    public string OutcomeName => Outcome.ToString().ToLowerInvariant();
}

/// <summary>A figure over the sound runs of a case. The deviation is the sample's, and null for a single run.</summary>
internal sealed record Spread(double Mean, double? Deviation, double Min, double Max)
{
    public static Spread? Of(IReadOnlyList<double> values)
    {
        if (values.Count == 0)
        {
            return null;
        }

        var mean = values.Average();
        double? deviation =
            values.Count == 1
                ? null
                : Math.Round(Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1)), 3);
        return new Spread(Math.Round(mean, 3), deviation, values.Min(), values.Max());
    }
}

/// <summary>A case with its runs, in the order of their seeds.</summary>
internal sealed record StudyRow(StudyCase Case, IReadOnlyList<StudyRun> Runs)
{
    /// <summary>In a search, how the row stands to the limits.</summary>
    public string? Remark { get; init; }

    public bool IsSound => Runs.All(run => run.Outcome == RunOutcome.Sound);

    public double DensityPercent => 100.0 * Case.Layout.Capacity / Case.Layout.Width / Case.Layout.Height;

    public double FloorAreaSquareMetres =>
        Case.Layout.Width * Case.Layout.CellWidthMetres * Case.Layout.Height * Case.Layout.CellDepthMetres;

    public int Count(RunOutcome outcome) => Runs.Count(run => run.Outcome == outcome);

    public Spread? Of(Measure measure) => Spread.Of([.. Runs.Select(run => run.Figures).OfType<Figures>().Select(measure.Read)]);
}

/// <summary>A layout that a search ran, with its aim over all days and its request p95 on the worst of them.</summary>
internal sealed record TriedLayout(Layout Layout, double Cost, double RequestP95Seconds, bool KeepsLimits)
{
    public int Ports => Layout.Inputs.Count + Layout.Outputs.Count;
}

/// <summary>A finished comparison.</summary>
internal sealed record Study(string Title, IReadOnlyList<StudyRow> Rows)
{
    /// <summary>For a search, what it found.</summary>
    public string? Finding { get; init; }

    /// <summary>For a search, the layout that it chose.</summary>
    public Layout? Chosen { get; init; }

    /// <summary>For a search, the figure that it made least.</summary>
    public Measure Aim { get; init; } = Measure.Steps;

    /// <summary>For a search that ran more layouts than it has rows, all of them.</summary>
    public IReadOnlyList<TriedLayout> Tried { get; init; } = [];

    /// <summary>A line for each run that is not sound, with its first reasons.</summary>
    public IEnumerable<string> Problems =>
        from row in Rows
        from run in row.Runs
        where run.Outcome != RunOutcome.Sound
        select $"{row.Case.LayoutName}, {row.Case.StrategyName}, {row.Case.Day.Name}, seed {run.Seed}: {run.OutcomeName}. {string.Join(' ', run.Reasons)}";
}
