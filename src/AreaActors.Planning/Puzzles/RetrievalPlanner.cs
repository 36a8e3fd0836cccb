using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Puzzles;

/// <summary>
/// Chooses how to retrieve a puzzle's targets. Escorts decide whether it is possible, and a search then looks for a better plan.
/// </summary>
internal static class RetrievalPlanner
{
    public static PuzzlePlan Plan(RetrievalTask task, CancellationToken cancellation)
    {
        var escorted = task.ToTicks(FinishByEscorts(task, task.NewBoard(), cancellation));
        if (OptimalRetrieval.TryPlan(task, cancellation) is { } fewest)
        {
            return new PuzzlePlan(task.Grid, task.ToTicks(fewest), fewest.Count);
        }

        var searched = RetrievalBeam.FitsBudget(task)
            ? task.ToTicks(FinishByEscorts(task, new RetrievalBeam(task).Run(cancellation), cancellation))
            : escorted;
        return new PuzzlePlan(task.Grid, Cost(searched) <= Cost(escorted) ? searched : escorted, RetrievalBound.Of(task));
    }

    private static double Cost(List<List<Transition>> ticks) =>
        ticks.Sum(tick => tick.Count) + (BeamState.StepsPerTick * ticks.Count);

    /// <summary>
    /// Retrieves the targets that are left, nearest first. Steps can be undone and a target that leaves only frees a cell,
    /// so their sequence does not matter: the task is impossible only when none of those left can go next.
    /// </summary>
    private static List<Transition> FinishByEscorts(RetrievalTask task, Board board, CancellationToken cancellation)
    {
        // For each target, how many had been retrieved when it last proved stuck. The longest stuck is tried again first.
        var stuckAt = new int[task.Grid.Size];
        Array.Fill(stuckAt, -1);
        var retrieved = 0;
        while (Array.FindAll(task.Grid.StorageCells, cell => task.IsTarget(board[cell])) is { Length: > 0 } left)
        {
            cancellation.ThrowIfCancellationRequested();
            var target = left.MinBy(cell => ((long)stuckAt[board[cell]] << 32) + task.StepsToOutput[cell]);
            if (stuckAt[board[target]] == retrieved || Array.Exists(left, cell => task.StepsToOutput[cell] == Board.Unreachable))
            {
                throw new NoSolutionException(WhyStuck(task, board, left.MaxBy(cell => task.StepsToOutput[cell])));
            }

            var start = board.Steps.Count;
            if (!EscortMoves.TryRetrieve(board, target, task.Outputs, out _))
            {
                stuckAt[board[target]] = retrieved;
                continue;
            }

            retrieved++;
            var steps = board.Steps[start..];
            board.UndoTo(start);

            // Another target may be pushed onto an output on the way. It leaves, and its later steps are dropped.
            foreach (var step in steps.Where(step => board[step.From] == step.Shuttle))
            {
                task.Step(board, step.From, step.To);
            }
        }

        return board.Steps;
    }

    private static string WhyStuck(RetrievalTask task, Board board, int cell)
    {
        var target = $"the target on {task.Grid.CellAt(board[cell])}";
        if (task.StepsToOutput[cell] == Board.Unreachable)
        {
            return $"Walls cut {target} off from every output.";
        }

        var free = new Sides(board, cell).Cells.Count(board.IsFree);
        return free == 0
            ? $"No free cell can reach {target}, so it cannot move."
            : $"The way is too narrow for {target} to get past the shuttles between it and an output, with {free} free {(free == 1 ? "cell" : "cells")}.";
    }
}
