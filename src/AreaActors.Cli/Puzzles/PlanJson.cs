using AreaActors.Planning;

namespace AreaActors.Cli.Puzzles;

/// <summary>
/// Writes a plan as one line of JSON. It holds only numbers and fixed names, and may be long, so it is streamed by hand.
/// </summary>
internal static class PlanJson
{
    public static void Write(TextWriter output, PuzzlePlan plan, PuzzlePlan? restore)
    {
        WriteSteps(output, plan);
        output.Write($",\"optimal\":{(plan.IsOptimal ? "true" : "false")},\"lowerBound\":{plan.LowerBound}");
        if (restore is not null)
        {
            output.Write(",\"restore\":");
            WriteSteps(output, restore);
            output.Write('}');
        }

        output.WriteLine('}');
    }

    private static void WriteSteps(TextWriter output, PuzzlePlan plan)
    {
        output.Write($"{{\"steps\":{plan.Steps},\"ticks\":[");
        foreach (var (index, tick) in plan.Ticks.Index())
        {
            var steps = tick.Select(step => $"{{\"from\":[{step.From.X},{step.From.Y}],\"to\":[{step.To.X},{step.To.Y}]}}");
            output.Write($"{(index > 0 ? "," : "")}[{string.Join(',', steps)}]");
        }

        output.Write(']');
    }
}
