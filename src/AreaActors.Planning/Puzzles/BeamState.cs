using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Puzzles;

/// <summary>
/// A retrieval part of the way through. It changes by push moves that start at a target and end at the first free cell,
/// so that the target and every shuttle on the path take one step.
/// </summary>
internal sealed class BeamState
{
    /// <summary>How many steps a tick saved is worth.</summary>
    public const double StepsPerTick = 0.5;

    // What each cell of a target's remaining distance is expected to cost.
    private const double StepsPerCellLeft = 2.5;
    private const double TicksPerCellLeft = 1.5;

    // Each target's tick of arrival counts a little, because a late one holds up those that follow it.
    private const double StepsPerWait = 0.05;

    private readonly RetrievalTask task;
    private readonly char[] marks;
    private readonly LastUse[] uses;
    private Tally tally;

    public BeamState(RetrievalTask task)
    {
        this.task = task;
        var board = task.NewBoard();
        marks =
        [
            .. Enumerable
                .Range(0, task.Grid.Size)
                .Select(cell =>
                    !board.IsOpen(cell) ? Puzzle.Wall
                    : board.IsFree(cell) ? Puzzle.Free
                    : task.IsTarget(board[cell]) ? Puzzle.Target
                    : Puzzle.Shuttle
                ),
        ];
        uses = new LastUse[marks.Length];
        foreach (var output in task.LeavingAtStart)
        {
            LastUse.BookLeaving(uses, output);
        }

        tally.CellsLeft = task.Targets.Sum(cell => task.StepsToOutput[cell]);
    }

    private BeamState(BeamState parent) =>
        (task, marks, uses, tally) = (parent.task, [.. parent.marks], [.. parent.uses], parent.tally);

    public ReadOnlySpan<char> Marks => marks;

    /// <summary>The cell of the target under way, or 0 between targets.</summary>
    public int Moving => tally.Moving;

    /// <summary>The output that the target under way is heading for.</summary>
    public int Output { get; private init; }

    public Trail? Pushes { get; private init; }

    /// <summary>The sum of the targets' distances from their nearest outputs.</summary>
    public int CellsLeft => tally.CellsLeft;

    /// <summary>The expected cost of the whole plan, in steps. Once no target is left it is exact.</summary>
    public double Score =>
        tally.Steps
        + (StepsPerCellLeft * CellsLeft)
        + (StepsPerTick * Math.Max(tally.Ticks, ExpectedArrival))
        + (CellsLeft > 0 ? StepsPerWait * (tally.Arrivals + ExpectedArrival) : 0);

    private double ExpectedArrival => Moving == 0 ? 0 : uses[Moving].Tick + (TicksPerCellLeft * task.StepsToOutput[Moving]);

    public BeamState After(int[] path, int output)
    {
        var child = new BeamState(this) { Output = output, Pushes = new Trail(path, Pushes) };
        child.Push(path);
        return child;
    }

    /// <summary>
    /// What <see cref="After"/> would give, without the copy: its score, and a hash of where its shuttles stand.
    /// </summary>
    public (double Score, ulong Hash) Try(ReadOnlySpan<int> path)
    {
        Span<(char, LastUse)> saved = stackalloc (char, LastUse)[path.Length];
        for (var i = 0; i < path.Length; i++)
        {
            saved[i] = (marks[path[i]], uses[path[i]]);
        }

        var before = tally;
        Push(path);
        var result = (Score, tally.Hash + HashOf(Moving, Puzzle.Wall));
        tally = before;
        for (var i = 0; i < path.Length; i++)
        {
            (marks[path[i]], uses[path[i]]) = saved[i];
        }

        return result;
    }

    // Steele, Lea and Flood's SplitMix finalizer, cut short. Unlike HashCode it is the same in every process.
    private static ulong HashOf(int cell, char mark)
    {
        var mixed = (((ulong)cell << 8) | mark) * 0x9E3779B97F4A7C15;
        return (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
    }

    private void Push(ReadOnlySpan<int> path)
    {
        for (var i = path.Length - 2; i >= 0; i--)
        {
            var (from, to, mark) = (path[i], path[i + 1], marks[path[i]]);
            var tick = LastUse.BookStep(uses, from, to);
            var leaves = mark == Puzzle.Target && task.IsOutput(to);
            (marks[from], marks[to]) = (Puzzle.Free, leaves ? Puzzle.Free : mark);
            tally.Hash += (leaves ? 0 : HashOf(to, mark)) - HashOf(from, mark);
            tally.CellsLeft += mark == Puzzle.Target ? task.StepsToOutput[to] - task.StepsToOutput[from] : 0;
            if (leaves)
            {
                LastUse.BookLeaving(uses, to);
                tally.Ticks = Math.Max(tally.Ticks, tick);
                tally.Arrivals += tick;
            }
        }

        tally.Steps += path.Length - 1;
        tally.Moving = task.IsOutput(path[1]) ? 0 : path[1];
    }

    /// <summary>The paths of the pushes so far, last first.</summary>
    internal sealed record Trail(int[] Path, Trail? Before);

    private record struct Tally(int Steps, int Ticks, int Arrivals, int CellsLeft, int Moving, ulong Hash);
}
