using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Puzzles;

/// <summary>
/// The fewest steps for one target with one or two free cells, by A*, as Yalcin, Koberstein and Schocke do for puzzle-based
/// stores. Only the moments before the target's steps are states: its cell, its direction (so one free cell is known) and the
/// spare free cell. That is 4n² states for n cells where whole arrangements would be n³/2, so the search always runs to its end.
/// </summary>
internal sealed class OptimalRetrieval
{
    public const int MostOpenCells = 900;

    private const int None = -1;

    // A corner of the rim, which stands for the spare when there is only one free cell.
    private const int NoSpare = 0;

    private readonly RetrievalTask task;
    private readonly Board board;
    private readonly int[] directions;
    private readonly CellHeap heap = new();

    // Indexed by the target's step, 4 * cell + direction, then by cell. Filled as the search gets there.
    private readonly Visit[]?[] visits;
    private readonly int[]?[] stepsAround;

    private OptimalRetrieval(RetrievalTask task, Board board)
    {
        (this.task, this.board, directions) = (task, board, task.Grid.Directions);
        visits = new Visit[4 * task.Grid.Size][];
        stepsAround = new int[4 * task.Grid.Size][];
    }

    /// <summary>The steps for a task that has a solution, or null if it is not of this kind.</summary>
    public static List<Transition>? TryPlan(RetrievalTask task, CancellationToken cancellation)
    {
        if (task.Targets is not [var target])
        {
            return null;
        }

        var board = task.NewBoard();
        var open = new Sides(board, target).Cells;
        var free = open.FindAll(board.IsFree);
        if (open.Count > MostOpenCells || free.Count > 2)
        {
            return null;
        }

        var search = new OptimalRetrieval(task, board);
        search.OfferSteps(None, 0, target, free[0], free.Count == 2 ? free[1] : NoSpare);
        search.Drive(search.FindLastState(cancellation));
        return board.Steps;
    }

    private int FindLastState(CancellationToken cancellation)
    {
        while (heap.TryPop(out var state, out var estimate))
        {
            cancellation.ThrowIfCancellationRequested();
            var (step, spare) = Math.DivRem(state, task.Grid.Size);
            var (cell, next, cost) = (step / 4, NextCell(step), visits[step]![spare].Cost);
            if (estimate > cost + task.StepsToOutput[next])
            {
                continue;
            }

            // The spare may pass through the other free cell, since the two are alike, but may not stay in it.
            if (spare != next)
            {
                if (task.IsOutput(next))
                {
                    return state;
                }

                OfferSteps(state, cost, next, cell, spare);
            }

            for (var d = 0; d < 4 && spare != NoSpare; d++)
            {
                if (spare + directions[d] != cell && board.IsOpen(spare + directions[d]))
                {
                    Offer(state, cost + 1, step, spare + directions[d]);
                }
            }
        }

        throw new InvalidOperationException("The exact search missed a retrieval that escorts found.");
    }

    /// <summary>Offers each step from a cell, into either of the free cells brought round to it.</summary>
    private void OfferSteps(int parent, int cost, int cell, int firstFree, int secondFree)
    {
        for (var step = 4 * cell; step < 4 * (cell + 1); step++)
        {
            if (!board.IsOpen(NextCell(step)))
            {
                continue;
            }

            var around = StepsAround(step);
            if (around[firstFree] != Board.Unreachable)
            {
                Offer(parent, cost + around[firstFree] + 1, step, secondFree);
            }

            if (around[secondFree] != Board.Unreachable)
            {
                Offer(parent, cost + around[secondFree] + 1, step, firstFree);
            }
        }
    }

    private void Offer(int parent, int cost, int step, int spare)
    {
        ref var visit = ref (visits[step] ??= new Visit[task.Grid.Size])[spare];
        if (visit.Cost == 0 || cost < visit.Cost)
        {
            visit = new Visit(cost, parent);
            heap.Push((step * task.Grid.Size) + spare, cost + task.StepsToOutput[NextCell(step)]);
        }
    }

    private int NextCell(int step) => (step / 4) + directions[step % 4];

    private int[] StepsAround(int step)
    {
        if (stepsAround[step] is not { } steps)
        {
            board.Close(step / 4);
            stepsAround[step] = steps = board.StepsFrom(NextCell(step));
            board.Reopen(step / 4);
        }

        return steps;
    }

    private void Drive(int lastState)
    {
        // Successive states may share the target's step and move only the spare. Keep the last of each such run.
        var moments = new Stack<(int Step, int Spare)>();
        for (var state = lastState; state != None;)
        {
            var (step, spare) = Math.DivRem(state, task.Grid.Size);
            if (!moments.TryPeek(out var later) || later.Step != step)
            {
                moments.Push((step, spare));
            }

            state = visits[step]![spare].Parent;
        }

        var clearing = new Clearing(task.Grid.Size);
        foreach (var (step, spare) in moments)
        {
            board.Close(step / 4);
            clearing.TryClear(board, spare == NoSpare ? [NextCell(step)] : [NextCell(step), spare], new UnitPrices(task.Grid));
            board.Reopen(step / 4);
            board.Step(step / 4, NextCell(step));
        }
    }

    /// <summary>The cost includes the target's step, so it is zero only for a state not yet seen.</summary>
    private readonly record struct Visit(int Cost, int Parent);
}
