using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Puzzles;

/// <summary>A puzzle with its outputs. A target's shuttle number is the cell where it starts.</summary>
internal sealed class RetrievalTask
{
    private readonly Puzzle puzzle;
    private readonly bool[] isOutput;
    private readonly bool[] isTarget;

    public RetrievalTask(Puzzle puzzle, int[] outputs)
    {
        this.puzzle = puzzle;
        Outputs = outputs;
        (isOutput, isTarget) = (new bool[Grid.Size], new bool[Grid.Size]);
        foreach (var cell in outputs)
        {
            isOutput[cell] = true;
        }

        foreach (var cell in Grid.StorageCells)
        {
            isTarget[cell] = puzzle.MarkAt(Grid.CellAt(cell)) == Puzzle.Target;
        }

        Targets = Array.FindAll(Grid.StorageCells, cell => isTarget[cell] && !isOutput[cell]);
        StepsToOutput = NewBoard().StepsFrom(outputs);
    }

    public Grid Grid => puzzle.Grid;

    public int[] Outputs { get; }

    /// <summary>The targets that do not start on an output.</summary>
    public int[] Targets { get; }

    public int[] StepsToOutput { get; }

    public IEnumerable<int> LeavingAtStart => Outputs.Where(IsTarget);

    public bool IsOutput(int cell) => isOutput[cell];

    public bool IsTarget(int shuttle) => isTarget[shuttle];

    /// <summary>The board once the targets that start on an output have left.</summary>
    public Board NewBoard()
    {
        var board = puzzle.NewBoard();
        foreach (var output in LeavingAtStart)
        {
            board[output] = Board.NoShuttle;
        }

        return board;
    }

    /// <summary>Makes a step. A target that it brings to an output leaves, whether or not that was the aim.</summary>
    public void Step(Board board, int from, int to)
    {
        board.Step(from, to);
        if (Delivers(board.Steps[^1]))
        {
            board[to] = Board.NoShuttle;
        }
    }

    /// <summary>
    /// Packs steps into ticks, without those that no target waits for, so that the plan ends with the last target's arrival.
    /// </summary>
    public List<List<Transition>> ToTicks(List<Transition> steps)
    {
        var usedLater = new bool[Grid.Size];
        var needed = new Stack<Transition>();
        foreach (var step in Enumerable.Reverse(steps))
        {
            if (IsTarget(step.Shuttle) || usedLater[step.From] || usedLater[step.To])
            {
                usedLater[step.From] = usedLater[step.To] = true;
                needed.Push(step);
            }
        }

        return Ticks.Pack(Grid, needed, Delivers, LeavingAtStart);
    }

    private bool Delivers(Transition step) => IsTarget(step.Shuttle) && IsOutput(step.To);
}
