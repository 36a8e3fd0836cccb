using AreaActors.Planning;
using AreaActors.Planning.Text;

namespace AreaActors.Cli.Puzzles;

/// <summary>Draws a plan for a person: the grid after each tick, side by side as far as a terminal's width allows.</summary>
internal sealed class PlanDrawing
{
    private const int PageColumns = 80;
    private const int LeastFrameColumns = 9;
    private const string Gap = "   ";

    private readonly TextWriter output;
    private readonly HashSet<Cell> goals;
    private readonly bool targetsLeave;
    private readonly CancellationToken cancellation;
    private readonly char[][] rows;

    private PlanDrawing(TextWriter output, Puzzle puzzle, Cell[] goals, bool targetsLeave, CancellationToken cancellation)
    {
        (this.output, this.goals, this.targetsLeave, this.cancellation) = (output, [.. goals], targetsLeave, cancellation);
        rows = [.. puzzle.ToString().Split('\n').Select(row => row.ToCharArray())];
    }

    public static void OfRetrieval(
        TextWriter output,
        Puzzle puzzle,
        Cell[] outputs,
        PuzzlePlan plan,
        CancellationToken cancellation
    )
    {
        new PlanDrawing(output, puzzle, outputs, targetsLeave: true, cancellation).Draw(plan, "start");
        output.WriteLine(Legend("a free output"));
        output.WriteLine(plan.Steps == 0 ? "Every target already stands on an output: 0 steps." : Summary("Retrieved", plan));
    }

    public static void OfClearing(
        TextWriter output,
        Puzzle puzzle,
        Cell[] cells,
        PuzzlePlan plan,
        PuzzlePlan? restore,
        CancellationToken cancellation
    )
    {
        var drawing = new PlanDrawing(output, puzzle, cells, targetsLeave: false, cancellation);
        drawing.Draw(plan, "start");
        if (restore is not null)
        {
            output.WriteLine("The reversal:");
            drawing.Draw(restore, "cleared");
        }

        output.WriteLine(Legend("a cleared cell"));
        output.WriteLine(plan.Steps == 0 ? "Every cell is already free: 0 steps." : Summary("Cleared", plan));
        if (restore is not null)
        {
            output.WriteLine($"Restored in {Size(restore)}.");
        }
    }

    private static string Legend(string goal) => $"< > ^ v a shuttle that has just moved that way, * {goal}";

    private static string Summary(string done, PuzzlePlan plan) =>
        $"{done} in {Size(plan)}. {(plan.IsOptimal ? "Proven" : "Not proven")} optimal in steps: the lower bound is {plan.LowerBound}.";

    private static string Size(PuzzlePlan plan) =>
        $"{Wording.Count(plan.Steps, "step")} and {Wording.Count(plan.Ticks.Count, "tick")}";

    private static char ArrowOf(PuzzleStep step) =>
        step.To.X > step.From.X ? '>'
        : step.To.X < step.From.X ? '<'
        : step.To.Y > step.From.Y ? '^'
        : 'v';

    private void Draw(PuzzlePlan plan, string firstTitle)
    {
        var (frameColumns, marginColumns) = (Math.Max(rows[0].Length, LeastFrameColumns), $"{rows.Length} ".Length);
        var framesAcross = Math.Max(1, (PageColumns - marginColumns + Gap.Length) / (frameColumns + Gap.Length));
        foreach (var frames in Frames(plan, firstTitle).Chunk(framesAcross))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var line = 0; line < frames[0].Length; line++)
            {
                var margin = line >= 1 && line <= rows.Length ? $"{rows.Length + 1 - line} " : "";
                output.WriteLine(
                    margin.PadLeft(marginColumns)
                        + string.Join(Gap, frames.Select(frame => frame[line].PadRight(frameColumns))).TrimEnd()
                );
            }

            output.WriteLine();
        }
    }

    private IEnumerable<string[]> Frames(PuzzlePlan plan, string firstTitle)
    {
        yield return Frame(firstTitle, []);
        foreach (var (index, tick) in plan.Ticks.Index())
        {
            var leaving = goals.Where(cell => targetsLeave && MarkAt(rows, cell) == Puzzle.Target).ToList();
            var landed = tick.Select(step => (step.To, Mark: MarkAt(rows, step.From))).ToList();
            foreach (var step in tick)
            {
                MarkAt(rows, step.From) = Puzzle.Free;
            }

            landed.ForEach(shuttle => MarkAt(rows, shuttle.To) = shuttle.Mark);
            yield return Frame($"tick {index + 1}", tick);
            leaving.ForEach(cell => MarkAt(rows, cell) = Puzzle.Free);
        }
    }

    /// <summary>A title, the rows, and the last digit of each column's number.</summary>
    private string[] Frame(string title, IReadOnlyList<PuzzleStep> tick)
    {
        var picture = Array.ConvertAll(rows, row => row.ToArray());
        foreach (var cell in goals.Where(cell => MarkAt(rows, cell) == Puzzle.Free))
        {
            MarkAt(picture, cell) = '*';
        }

        foreach (var step in tick.Where(step => MarkAt(rows, step.To) == Puzzle.Shuttle))
        {
            MarkAt(picture, step.To) = ArrowOf(step);
        }

        return
        [
            title,
            .. picture.Select(row => new string(row)),
            string.Concat(Enumerable.Range(1, rows[0].Length).Select(x => x % 10)),
        ];
    }

    private static ref char MarkAt(char[][] picture, Cell cell) => ref picture[^cell.Y][cell.X - 1];
}
