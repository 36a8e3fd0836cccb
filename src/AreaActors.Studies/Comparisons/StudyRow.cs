using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using AreaActors.Studies.Requirements;

namespace AreaActors.Studies.Comparisons;

/// <summary>One store on one day, to be run once for each seed.</summary>
internal sealed record StudyCase(Layout Layout, StrategyKind Strategy, StudyDay Day)
{
    /// <summary>What tables call the layout.</summary>
    public string LayoutName { get; init; } = Layout.Name;

    public OutageRuns Outages { get; init; }

    public string StrategyName => Strategy.Name();

    /// <summary>What the paper reports for this case, if it has it.</summary>
    public PublishedRow? Published { get; init; }
}

internal enum OutageRuns
{
    None,
    All,

    /// <summary>For a search: none if the plain day misses a requirement, and no more after the first that does.</summary>
    UntilFirstMiss,
}

/// <summary>
/// A figure over the runs of a case that break no rule. The deviation is the sample's, and null for a single run.
/// </summary>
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
internal sealed record StudyRow(StudyCase Case, IReadOnlyList<JudgedRun> Runs)
{
    /// <summary>How the row stands to the requirements, if there are any.</summary>
    public string? Remark { get; init; }

    public bool IsSound => Runs.All(run => run.Outcome == RunOutcome.Sound);

    public double DensityPercent => 100.0 * Case.Layout.Capacity / Case.Layout.Width / Case.Layout.Height;

    public double FloorAreaSquareMetres =>
        Case.Layout.Width * Case.Layout.CellWidthMetres * Case.Layout.Height * Case.Layout.CellDepthMetres;

    public int Count(RunOutcome outcome) => Runs.Count(run => run.Outcome == outcome);

    /// <summary>A stuck run counts, with its unserved work waiting until its end. Leaving it out would flatter the row.</summary>
    public Spread? Of(Measure measure) =>
        Spread.Of([.. Runs.Where(run => run.Outcome != RunOutcome.Failed).Select(run => measure.Read(run.Figures!))]);

    public bool Meets(IReadOnlyList<Requirement> requirements) => Runs.All(run => new Findings(run, requirements).AreAllMet);

    /// <summary>"within", or else what is wrong.</summary>
    public string StandingTo(IReadOnlyList<Requirement> requirements) =>
        !IsSound ? "not sound"
        : Meets(requirements) ? "within"
        : Runs.Any(run => run.WithOutages.Any(one => one.Outcome != RunOutcome.Sound)) ? "not sound with a port out"
        : "misses " + string.Join(
            ", ",
            requirements.Where(limit => !Runs.All(limit.IsAlwaysMetBy))
                .Select(limit => limit.Figure + (Runs.All(limit.IsMetBy) ? " with a port out" : ""))
        );
}

/// <summary>A layout that a search ran, with its aim over all days and its request p95 on the worst of them.</summary>
internal sealed record TriedLayout(Layout Layout, double Cost, double RequestP95Seconds, bool KeepsLimits)
{
    public int Ports => Layout.Inputs.Count + Layout.Outputs.Count;
}

/// <summary>A finished comparison.</summary>
internal sealed record Study(string Title, IReadOnlyList<StudyRow> Rows)
{
    public IReadOnlyList<Requirement> Requirements { get; init; } = [];

    /// <summary>Each run and each of its outages, with a name.</summary>
    public IEnumerable<(string Name, JudgedRun Run)> Runs =>
        from row in Rows
        from run in row.Runs
        let name = $"{row.Case.LayoutName}, {row.Case.StrategyName}, {row.Case.Day.Name}, seed {run.Seed}"
        from named in run.Outages.Select(outage => ($"{name}, {outage.Outage.Port.Id} out", outage.Run)).Prepend((name, run))
        select named;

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
        from named in Runs
        where named.Run.Outcome != RunOutcome.Sound
        select $"{named.Name}: {named.Run.OutcomeName}. {string.Join(' ', named.Run.Reasons)}";
}
