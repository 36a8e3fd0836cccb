using AreaActors.Planning.Grids;

namespace AreaActors.Planning;

/// <summary>One shuttle moving to an adjacent cell.</summary>
/// <param name="From">The cell that it leaves.</param>
/// <param name="To">The cell that it enters.</param>
public readonly record struct PuzzleStep(Cell From, Cell To);

/// <summary>The steps that do a task on a <see cref="Puzzle"/>, grouped into ticks.</summary>
public sealed class PuzzlePlan
{
    internal PuzzlePlan(Grid grid, List<List<Transition>> ticks, int lowerBound, PuzzlePlan? restore = null)
    {
        Ticks =
        [
            .. ticks.Select(tick =>
                tick.ConvertAll(step => new PuzzleStep(grid.CellAt(step.From), grid.CellAt(step.To))).AsReadOnly()
            ),
        ];
        Steps = ticks.Sum(tick => tick.Count);
        LowerBound = lowerBound;
        Restore = restore;
        if (lowerBound > Steps)
        {
            throw new InvalidOperationException($"A plan of {Steps} steps contradicts the lower bound of {lowerBound}.");
        }
    }

    /// <summary>
    /// The steps made together in each tick. Each enters a cell that is free, or that its shuttle leaves in the same direction.
    /// A tick is empty when everything waits for an output.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<PuzzleStep>> Ticks { get; }

    /// <summary>The number of steps in all ticks.</summary>
    public int Steps { get; }

    /// <summary>No plan for the task has fewer steps than this.</summary>
    public int LowerBound { get; }

    /// <summary>Whether it is proven that no plan has fewer steps. A plan with fewer ticks may exist.</summary>
    public bool IsOptimal => Steps == LowerBound;

    /// <summary>For a clearing, the plan that afterwards puts every shuttle back where it stood. Otherwise null.</summary>
    public PuzzlePlan? Restore { get; }
}
