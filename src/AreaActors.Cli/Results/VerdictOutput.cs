using System.Text.Json.Nodes;
using AreaActors.Verification.Judging;

namespace AreaActors.Cli.Results;

/// <summary>Prints what the verifier found: figures to standard output, faults to standard error.</summary>
internal static class VerdictOutput
{
    public static void Print(Verdict verdict, bool asJson, TextWriter output, TextWriter error)
    {
        if (asJson)
        {
            var result = FiguresJson.ToObject(verdict.Figures);
            result["faultCount"] = verdict.FaultCount;
            result["faults"] = new JsonArray([
                .. verdict.Faults.Select(fault => new JsonObject { ["t"] = fault.TimeMs / 1000m, ["text"] = fault.Text }),
            ]);
            output.WriteLine(result.ToJsonString());
        }
        else if (verdict.IsSound)
        {
            output.WriteLine("The trace is sound: no collision, every bag entered and every request was served.");
            FiguresText.Write(output, verdict.Figures);
        }

        if (!verdict.IsSound)
        {
            verdict.WriteFaults(error);
        }
    }
}
