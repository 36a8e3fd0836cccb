using System.Text.Json.Nodes;
using AreaActors.Files.Tables;
using AreaActors.Planning.Text;
using AreaActors.Studies.Requirements;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Comparisons;

/// <summary>A study as CSV and as JSON, with the same names for the same things.</summary>
internal static class StudyFiles
{
    public const int Version = 1;

    private static readonly (string Key, Func<StudyRow, JsonNode?> Value)[] Facts =
    [
        ("layout", row => row.Case.LayoutName),
        ("strategy", row => row.Case.StrategyName),
        ("day", row => row.Case.Day.Name),
        ("inputs", row => row.Case.Layout.Inputs.Count),
        ("outputs", row => row.Case.Layout.Outputs.Count),
        ("capacity", row => row.Case.Layout.Capacity),
        ("densityPercent", row => Math.Round(row.DensityPercent, 2)),
        ("floorAreaSquareMetres", row => Math.Round(row.FloorAreaSquareMetres, 1)),
        ("soundRuns", row => row.Count(RunOutcome.Sound)),
        ("stuckRuns", row => row.Count(RunOutcome.Stuck)),
        ("failedRuns", row => row.Count(RunOutcome.Failed)),
        ("limits", row => row.Remark),
        ("publishedStepsPerBag", row => row.Case.Published?.StepsPerBag),
        ("publishedMaxInputQueue", row => row.Case.Published?.MaxInputQueue),
        ("publishedDensityPercent", row => row.Case.Published?.DensityPercent),
    ];

    private static readonly (string Key, Func<Spread, double?> Value)[] Statistics =
    [
        ("mean", spread => spread.Mean),
        ("sd", spread => spread.Deviation),
        ("min", spread => spread.Min),
        ("max", spread => spread.Max),
    ];

    /// <summary>A line for each row. A name that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public static void WriteCsv(TextWriter writer, Study study)
    {
        void WriteLine(IEnumerable<string> fields) =>
            writer.Write($"{string.Join(',', fields.Select(field => TableText.ToField(Wording.Printable(field.Trim()))))}\n");

        WriteLine([
            .. Facts.Select(fact => fact.Key),
            .. Measure.All.SelectMany(measure => Statistics.Select(statistic => $"{measure.Key}.{statistic.Key}")),
        ]);
        foreach (var row in study.Rows)
        {
            var numbers = Measure
                .All.Select(row.Of)
                .SelectMany(spread => Statistics.Select(statistic => spread is null ? "" : $"{statistic.Value(spread)}"));
            WriteLine([.. Facts.Select(fact => fact.Value(row)?.ToString() ?? ""), .. numbers]);
        }
    }

    /// <summary>One object on one line, with every run's own figures.</summary>
    public static void WriteJson(TextWriter writer, Study study) =>
        writer.WriteLine(
            new JsonObject
            {
                ["version"] = Version,
                ["title"] = study.Title,
                ["finding"] = study.Finding,
                ["chosen"] = study.Chosen is { } chosen
                    ? new JsonObject
                    {
                        ["layout"] = chosen.Name,
                        ["inputs"] = chosen.Inputs.Count,
                        ["outputs"] = chosen.Outputs.Count,
                    }
                    : null,
                ["rows"] = new JsonArray([.. study.Rows.Select(row => ToJson(row, study.Requirements))]),
            }.ToJsonString()
        );

    private static JsonObject ToJson(StudyRow row, IReadOnlyList<Requirement> requirements)
    {
        var result = new JsonObject(Facts.Select(fact => KeyValuePair.Create(fact.Key, fact.Value(row))));
        foreach (var measure in Measure.All)
        {
            result[measure.Key] = row.Of(measure) is { } spread
                ? new JsonObject(
                    Statistics.Select(statistic => KeyValuePair.Create(statistic.Key, (JsonNode?)statistic.Value(spread)))
                )
                : null;
        }

        result["runs"] = new JsonArray([.. row.Runs.Select(run => ToJson(run, requirements))]);
        return result;
    }

    private static JsonObject ToJson(JudgedRun run, IReadOnlyList<Requirement> requirements)
    {
        var result = new JsonObject
        {
            ["seed"] = run.Seed,
            ["outcome"] = run.OutcomeName,
            ["reasons"] = new JsonArray([.. run.Reasons.Select(reason => (JsonNode)reason)]),
            ["figures"] = run.Figures is null ? null : FiguresJson.ToObject(run.Figures),
        };
        new Findings(run, requirements).AddTo(result);
        return result;
    }
}
