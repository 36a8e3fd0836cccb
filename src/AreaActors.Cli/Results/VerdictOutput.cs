using AreaActors.Verification.Judging;

namespace AreaActors.Cli.Results;

/// <summary>Prints what the verifier found: figures to standard output, faults to standard error.</summary>
internal static class VerdictOutput
{
    public static void Print(Verdict verdict, bool asJson, TextWriter output, TextWriter error)
    {
        if (asJson)
        {
            output.WriteLine(verdict.ToJson());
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
