using System.Globalization;
using System.Text.Json.Nodes;
using AreaActors.Planning.Text;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Requirements;

/// <summary>How a day and its outages stand to the requirements, for the console, the JSON and the report alike.</summary>
internal sealed record Findings(JudgedRun Day, IReadOnlyList<Requirement> Requirements)
{
    public IEnumerable<Requirement> Missed => Requirements.Where(requirement => !requirement.IsAlwaysMetBy(Day));

    public bool AreAllMet => Day.WithOutages.All(Passes);

    /// <summary>
    /// Where the requirements are missed by most, or else the longest request is longest. Null if no outage was run.
    /// </summary>
    public OutageRun? WorstOutage =>
        Day.Outages.MaxBy(outage =>
            (outage.Run.Outcome, Requirements.Sum(limit => limit.Excess(outage.Run)), outage.Run.Figures?.RequestSeconds.Max)
        );

    /// <summary>The verdict in a sentence or two.</summary>
    public string Summary
    {
        get
        {
            var unsound = Day.Outages.Where(outage => outage.Run.Outcome != RunOutcome.Sound).ToList();
            var (missed, all) = (Missed.Count(), Wording.Count(Requirements.Count, "requirement"));
            var where = Day.Outages.Count > 0 ? ", on the plain day and with any one port out" : "";
            return Day.Outcome != RunOutcome.Sound ? Trouble(Day)
                : Day.OpenWork is { } open
                    ? $"No rule is broken. Still open at the end: {open}."
                        + (Requirements.Count > 0 ? $" So far, {Requirements.Count - missed:N0} of {all} met." : "")
                : unsound is [var first, ..]
                    ? $"{unsound.Count:N0} of {Wording.Count(Day.Outages.Count, "outage")} did not end soundly. "
                        + $"With {first.Outage.Port.Id} out: {Trouble(first.Run)}"
                : missed > 0 ? $"{missed:N0} of {all} missed."
                : Requirements.Count > 0 ? $"{Requirements.Count:N0} of {all} met{where}."
                : $"Every bag entered and every request was served{where}.";
        }
    }

    public string[] Headings => Day.Outages.Count > 0
        ? ["Requirement", "Plain day", "Worst outage", "Verdict"]
        : ["Requirement", "Value", "Verdict"];

    /// <summary>A run's value of a figure, with what makes it less than proof.</summary>
    public static string Shown(JudgedRun run, string figure) =>
        (run.ValueOf(figure)?.ToString("#,0.####", CultureInfo.InvariantCulture) ?? "not measured")
        + (run.Outcome == RunOutcome.Sound ? "" : $" ({run.OutcomeName})");

    public bool Passes(JudgedRun run) => run.Outcome == RunOutcome.Sound && Requirements.All(limit => limit.IsMetBy(run));

    /// <summary>The cells under <see cref="Headings"/>, but for the first.</summary>
    public string[] CellsOf(Requirement requirement)
    {
        var (plain, verdict) = (Shown(Day, requirement.Figure), requirement.IsAlwaysMetBy(Day) ? "met" : "MISSED");
        verdict += verdict == "met" && Day.OpenWork is not null ? " so far" : "";
        return requirement.WorstOutage(Day) is { } worst
            ? [plain, $"{Shown(worst.Run, requirement.Figure)} with {worst.Outage.Port.Id} out", verdict]
            : [plain, verdict];
    }

    public void AddTo(JsonObject result)
    {
        if (Requirements.Count > 0)
        {
            result["requirements"] = new JsonArray([.. Requirements.Select(limit => ToJson(limit, Day))]);
        }

        if (Day.Outages.Count > 0)
        {
            result["outages"] = new JsonArray([.. Day.Outages.Select(ToJson)]);
        }
    }

    private static string Trouble(JudgedRun run) =>
        run.Outcome == RunOutcome.Failed
            ? $"The run breaks a rule. {run.Reasons[0]}"
            : $"The run did not finish: {run.Figures?.Unserved ?? run.Reasons[0].TrimEnd('.')}.";

    // "met" covers the outages too, so that a script which reads only this list cannot take a miss for a pass.
    private static JsonObject ToJson(Requirement requirement, JudgedRun run)
    {
        var result = new JsonObject
        {
            ["figure"] = requirement.Figure,
            ["operator"] = requirement.Operator,
            ["limit"] = requirement.Limit,
            ["value"] = run.ValueOf(requirement.Figure),
            ["met"] = requirement.IsAlwaysMetBy(run),
        };
        if (requirement.WorstOutage(run) is { } worst)
        {
            result["metOnPlainDay"] = requirement.IsMetBy(run);
            result["worstOutage"] = new JsonObject
            {
                ["port"] = worst.Outage.Port.Id,
                ["value"] = worst.Run.ValueOf(requirement.Figure),
            };
        }

        return result;
    }

    private JsonObject ToJson(OutageRun outage) =>
        new()
        {
            ["port"] = outage.Outage.Port.Id,
            ["met"] = Passes(outage.Run),
            ["kind"] = outage.Outage.IsInput ? "input" : "output",
            ["from"] = outage.Outage.FromMs / 1000m,
            ["to"] = outage.Outage.ToMs / 1000m,
            ["outcome"] = outage.Run.OutcomeName,
            ["reasons"] = new JsonArray([.. outage.Run.Reasons.Select(reason => (JsonNode)reason)]),
            ["requirements"] = new JsonArray([.. Requirements.Select(limit => ToJson(limit, outage.Run))]),
            ["figures"] = outage.Run.Figures is { } figures ? FiguresJson.ToObject(figures) : null,
        };
}
