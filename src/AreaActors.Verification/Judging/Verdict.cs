using System.Globalization;
using System.Text.Json.Nodes;
using AreaActors.Planning.Text;

namespace AreaActors.Verification.Judging;

/// <summary>What the verifier found. The figures of a faulty trace cover only the records that could be followed.</summary>
/// <param name="Faults">The earliest faults, in order of time.</param>
/// <param name="FaultCount">How many there are in all.</param>
/// <param name="Figures">The run in numbers.</param>
internal sealed record Verdict(IReadOnlyList<TraceFault> Faults, long FaultCount, Figures Figures)
{
    public bool IsSound => FaultCount == 0;

    /// <summary>The faults other than work that is left undone.</summary>
    public required long BrokenRules { get; init; }

    public required ServiceLog Service { get; init; }

    public string ToJson() => ToObject().ToJsonString();

    /// <summary>The figures and the faults, as one object.</summary>
    public JsonObject ToObject()
    {
        var result = FiguresJson.ToObject(Figures);
        if (Figures.IsCut)
        {
            result["cut"] = true;
        }

        result["faultCount"] = FaultCount;
        result["faults"] = new JsonArray([
            .. Faults.Select(fault => new JsonObject { ["t"] = fault.TimeMs / 1000m, ["text"] = fault.Text }),
        ]);
        return result;
    }

    public void WriteFaults(TextWriter writer)
    {
        foreach (var fault in Faults)
        {
            writer.WriteLine(fault);
        }

        var listed = FaultCount > Faults.Count ? $"; these are the first {Faults.Count}" : "";
        writer.WriteLine($"The trace has {Wording.Count(FaultCount, "fault")}{listed}.");
    }
}

/// <summary>A broken rule. It has no time if it is something that never happened.</summary>
internal sealed record TraceFault(long? TimeMs, string Text)
{
    public override string ToString() =>
        TimeMs is { } ms ? string.Create(CultureInfo.InvariantCulture, $"at {ms / 1000m:F3}: {Text}") : $"at the end: {Text}";
}
