using System.Globalization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Requirements;

/// <summary>A limit on one figure of a run, such as <c>requestSeconds.max&lt;=180</c>.</summary>
/// <param name="Figure">A key of the JSON that <c>simulate</c> prints, with a dot between an object and its member.</param>
/// <param name="IsUpperLimit">True for at most, and false for at least.</param>
/// <param name="Limit">The limit itself is allowed.</param>
internal sealed partial record Requirement(string Figure, bool IsUpperLimit, double Limit)
{
    public const string Queue = "maxInputQueue";
    public const string RequestP95 = "requestSeconds.p95";
    public const string LongestRequest = "requestSeconds.max";
    public const string FaultCount = "faultCount";

    public static IReadOnlyList<string> Figures { get; } = [.. KeysOf(FiguresJson.Default.Figures), FaultCount];

    /// <summary>A limit that a search sets by itself does not demand that the day has anything to measure.</summary>
    public bool IsImplied { get; init; }

    public string Operator => IsUpperLimit ? "<=" : ">=";

    /// <exception cref="BadInputException">It is not a figure, a comparison and a number.</exception>
    public static Requirement Parse(string text)
    {
        BadInputException Mistake(string remedy) => new($"--require {Wording.Quote(text)}: {remedy}");
        if (Form().Match(text) is not { Success: true } match)
        {
            throw Mistake("give a figure, <= or >=, and a number, all in quotes for the shell: \"requestSeconds.max<=180\".");
        }

        var (figure, number) = (match.Groups["figure"].Value, match.Groups["limit"].Value);
        if (!Figures.Contains(figure))
        {
            throw Mistake($"there is no figure {Wording.Quote(figure)}. Did you mean {Wording.Quote(Nearest(figure))}?");
        }

        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var limit) && double.IsFinite(limit)
            ? new Requirement(figure, match.Groups["sign"].Value == "<", limit)
            : throw Mistake($"{Wording.Quote(number)} is not a number. Write it like 1800 or 0.85, with no unit or separator.");
    }

    /// <summary>Several of them in a sentence.</summary>
    public static string Describe(IEnumerable<Requirement> requirements, bool withOutages) =>
        string.Join(" and ", requirements) + (withOutages ? " with any one port out" : "");

    public bool IsMetBy(JudgedRun run) => Excess(run) == 0;

    /// <summary>
    /// By how much a run misses it, as a share of the limit. It is infinite for a run that left work undone, broke a rule or had
    /// nothing to measure: such a run proves nothing, whatever its figures.
    /// </summary>
    public double Excess(JudgedRun run) =>
        run.Outcome != RunOutcome.Sound ? double.PositiveInfinity
        : run.ValueOf(Figure) is { } value ? Math.Max(0, IsUpperLimit ? value - Limit : Limit - value) / (Math.Abs(Limit) + 1)
        : IsImplied ? 0
        : double.PositiveInfinity;

    /// <summary>The outage that misses it by most, or else comes nearest to that. Null if none was run.</summary>
    public OutageRun? WorstOutage(JudgedRun day) =>
        day.Outages.MaxBy(outage => (Excess(outage.Run), outage.Run.ValueOf(Figure) * (IsUpperLimit ? 1 : -1)));

    /// <summary>Whether the plain day and each of its outages keep it.</summary>
    public bool IsAlwaysMetBy(JudgedRun day) => day.WithOutages.All(IsMetBy);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Figure}{Operator}{Limit}");

    private static IEnumerable<string> KeysOf(JsonTypeInfo type) =>
        type.Properties.SelectMany(property =>
            property.PropertyType == typeof(Percentiles)
                ? KeysOf(FiguresJson.Default.Percentiles).Reverse().Select(part => $"{property.Name}.{part}")
            : (Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType).IsPrimitive ? [property.Name]
            : []
        );

    private static string Nearest(string word) =>
        Figures.MinBy(figure => Wording.Edits(word.ToUpperInvariant(), figure.ToUpperInvariant()))!;

    [GeneratedRegex(@"^\s*(?<figure>[^<>=]{1,100}?)\s*(?<sign>[<>])=\s*(?<limit>.+?)\s*$")]
    private static partial Regex Form();
}
