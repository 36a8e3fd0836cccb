using System.CommandLine;
using AreaActors.Cli.Options;
using AreaActors.Studies.Requirements;

namespace AreaActors.Cli.Studies;

/// <summary>What a store must keep to, for every command that judges runs.</summary>
internal sealed class RequirementOptions
{
    public Option<string[]> Require { get; } = new("--require")
    {
        Description = "A key of simulate's JSON, <= or >=, and a number, in quotes: \"requestSeconds.max<=180\". Repeatable. "
            + "A miss exits 1.",
        HelpName = "REQUIREMENT",
    };

    public Option<bool> Outages { get; } = new("--outages")
    {
        Description =
            "Run the day again for each port, with that port blocked for its busiest hour. Each run must keep the requirements.",
    };

    /// <param name="parsed">The command line.</param>
    /// <param name="limits">Upper limits with options of their own. A default gives way to a --require.</param>
    public List<Requirement> Read(ParseResult parsed, params (Option Option, string Figure, double Limit)[] limits)
    {
        List<Requirement> given = [.. (parsed.GetValue(Require) ?? []).Select(Requirement.Parse).Distinct()];
        return
        [
            .. given,
            .. from limit in limits
            where parsed.IsGiven(limit.Option) || !given.Exists(other => other.Figure == limit.Figure && other.IsUpperLimit)
            select new Requirement(limit.Figure, IsUpperLimit: true, limit.Limit) { IsImplied = !parsed.IsGiven(limit.Option) },
        ];
    }
}
