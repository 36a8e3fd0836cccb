using System.Globalization;
using System.Text.Json.Nodes;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Requirements;

internal enum RunOutcome
{
    Sound,

    /// <summary>Bags were left in a queue, or requests open.</summary>
    Stuck,

    /// <summary>The trace breaks a rule, or the planner broke one of its invariants.</summary>
    Failed,
}

/// <summary>A day run again with one port out.</summary>
internal sealed record OutageRun(Outage Outage, JudgedRun Run);

/// <summary>
/// One run as the verifier judged it. It lacks figures if the planner broke down, and has reasons unless it is sound.
/// </summary>
internal sealed record JudgedRun(int Seed, RunOutcome Outcome, Figures? Figures, IReadOnlyList<string> Reasons)
{
    private const int MostReasons = 3;

    public string OutcomeName => Outcome.ToString().ToLowerInvariant();

    /// <summary>What was still to be done where the trace was cut out of a working store, if anything.</summary>
    public string? OpenWork => Figures is { IsCut: true } ? Figures.Unserved : null;

    public long FaultCount { get; init; }

    /// <summary>Kept only where a report needs each bag.</summary>
    public ServiceLog? Service { get; init; }

    public IReadOnlyList<OutageRun> Outages { get; init; } = [];

    /// <summary>This run and then each of its outages.</summary>
    public IEnumerable<JudgedRun> WithOutages => Outages.Select(outage => outage.Run).Prepend(this);

    private JsonObject? Values { get; } = Figures is null ? null : FiguresJson.ToObject(Figures);

    /// <param name="seed">What the day was drawn with.</param>
    /// <param name="verdict">The verifier's.</param>
    /// <param name="stuck">What the simulator found stuck, if it made the run.</param>
    public static JudgedRun Of(int seed, Verdict verdict, IReadOnlyList<string> stuck)
    {
        var outcome =
            verdict.BrokenRules > 0 ? RunOutcome.Failed
            : verdict.IsSound && stuck.Count == 0 ? RunOutcome.Sound
            : RunOutcome.Stuck;
        var reasons = outcome == RunOutcome.Stuck && stuck.Count > 0 ? stuck : verdict.Faults.Select(fault => $"{fault}");
        return new(seed, outcome, verdict.Figures, [.. reasons.Take(MostReasons)])
        {
            FaultCount = verdict.FaultCount,
            Service = verdict.Service,
        };
    }

    /// <summary>Null if the run had nothing to measure it on, as for a request time on a day with no request.</summary>
    public double? ValueOf(string figure)
    {
        if (Figures is null || IsOverNoBag(figure, Figures))
        {
            return null;
        }

        var value = figure == Requirement.FaultCount
            ? FaultCount
            : figure.Split('.').Aggregate((JsonNode?)Values, (node, key) => node?[key]);
        return value is null ? null : double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture);
    }

    // The verifier gives 0 for these.
    private static bool IsOverNoBag(string figure, Figures figures) =>
        figure.Split('.')[0] switch
        {
            "requestSeconds" or "firstBagSeconds" => !figures.HasRequestTimes,
            "inputWaitSeconds" => figures.Inputs.Sum(input => input.Bags) + figures.BagsStillQueued == 0,
            "stepsPerBag" => figures.BagsOut == 0,
            "paperStepsPerBag" => figures.PaperStepsPerBag == 0,
            _ => false,
        };
}
