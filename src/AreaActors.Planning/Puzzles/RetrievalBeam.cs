using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Puzzles;

/// <summary>
/// A beam search for a retrieval with few steps and few ticks. Each layer moves one target a step toward an output, trying
/// each direction with several nearby free cells. Targets go one after another; packing into ticks makes them overlap.
/// </summary>
internal sealed class RetrievalBeam(RetrievalTask task)
{
    /// <summary>The budget: states expanded, times the cells of the grid. The beam is as wide as this allows.</summary>
    private const int CellExpansions = 4_000_000;
    private const int MostWidth = 400;
    private const int TargetsTried = 4;
    private const int FreeCellsTried = 6;
    private const int OutputsTried = 2;

    // Searching rows first and columns first gives both L-shaped paths to a free cell, which make the longest convoys.
    private readonly int[][] searchOrders =
    [
        [-1, 1, -task.Grid.Stride, task.Grid.Stride],
        [-task.Grid.Stride, task.Grid.Stride, -1, 1],
    ];
    private readonly Board board = task.NewBoard();
    private readonly int[]?[] stepsTo = new int[task.Grid.Size][];
    private readonly int[]?[] nearestOutputs = new int[task.Grid.Size][];
    private readonly int[] nearestFirst = [.. task.Grid.StorageCells.OrderBy(cell => task.StepsToOutput[cell])];
    private readonly int[] cameFrom = new int[task.Grid.Size];
    private readonly int[] queue = new int[task.Grid.Size];
    private readonly List<Candidate> candidates = [];
    private readonly List<int> paths = [];

    /// <summary>Whether a beam of one state could cover the targets' distances.</summary>
    public static bool FitsBudget(RetrievalTask task) =>
        task.Targets.Sum(cell => task.StepsToOutput[cell]) <= CellExpansions / task.Grid.Size;

    /// <summary>
    /// The board after the best plan found. Targets are left on it if the budget runs out, or if every state
    /// comes to a narrow place where its target would have to back up.
    /// </summary>
    public Board Run(CancellationToken cancellation)
    {
        List<BeamState> beam = [new BeamState(task)];
        var (best, budget) = (beam[0], CellExpansions / task.Grid.Size);
        while (beam.Count > 0 && budget > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            best = best.CellsLeft > 0 ? beam[0] : best;
            foreach (var state in beam)
            {
                best = state.CellsLeft == 0 && (best.CellsLeft > 0 || state.Score < best.Score) ? state : best;
                Expand(state);
            }

            budget -= beam.Count;

            // Some of the budget is kept for the layers that detours and displaced targets add.
            beam = Select(Math.Clamp(budget / (beam[0].CellsLeft + (beam[0].CellsLeft / 4) + 4), 1, MostWidth));
        }

        var pushes = new Stack<int[]>();
        for (var trail = best.Pushes; trail is not null; trail = trail.Before)
        {
            pushes.Push(trail.Path);
        }

        foreach (var path in pushes)
        {
            for (var i = path.Length - 2; i >= 0; i--)
            {
                task.Step(board, path[i], path[i + 1]);
            }
        }

        return board;
    }

    private void Expand(BeamState state)
    {
        if (state.Moving != 0)
        {
            Advance(state, state.Moving, state.Output);
            return;
        }

        for (int i = 0, tried = 0; i < nearestFirst.Length && tried < TargetsTried; i++)
        {
            var target = nearestFirst[i];
            if (state.Marks[target] == Puzzle.Target)
            {
                tried++;
                foreach (var output in NearestOutputs(target))
                {
                    Advance(state, target, output);
                }
            }
        }
    }

    private int[] NearestOutputs(int cell)
    {
        if (nearestOutputs[cell] is not { } outputs)
        {
            var steps = StepsTo(cell);
            nearestOutputs[cell] = outputs = [
                .. task
                    .Outputs.Where(output => steps[output] != Board.Unreachable)
                    .OrderBy(output => steps[output])
                    .Take(OutputsTried),
            ];
        }

        return outputs;
    }

    private int[] StepsTo(int cell) => stepsTo[cell] ??= board.StepsFrom(cell);

    private void Advance(BeamState state, int target, int output)
    {
        var steps = StepsTo(output);
        foreach (var direction in task.Grid.Directions)
        {
            var next = target + direction;
            if (steps[next] < steps[target])
            {
                OfferPushes(state, target, next, output, searchOrders[0]);
                OfferPushes(state, target, next, output, searchOrders[1]);
            }
        }
    }

    private void OfferPushes(BeamState state, int target, int next, int output, int[] directions)
    {
        var marks = state.Marks;
        (cameFrom[target], cameFrom[next], queue[0]) = (target, target, next);
        var queued = 1;
        for (int at = 0, found = 0; at < queued && found < FreeCellsTried; at++)
        {
            var cell = queue[at];
            if (marks[cell] == Puzzle.Free)
            {
                found++;
                Offer(state, target, cell, output);
                continue;
            }

            foreach (var direction in directions)
            {
                if (marks[cell + direction] != Puzzle.Wall && cameFrom[cell + direction] == 0)
                {
                    cameFrom[cell + direction] = cell;
                    queue[queued++] = cell + direction;
                }
            }
        }

        cameFrom[target] = 0;
        foreach (var cell in queue.AsSpan(0, queued))
        {
            cameFrom[cell] = 0;
        }
    }

    private void Offer(BeamState state, int target, int freeCell, int output)
    {
        var start = paths.Count;
        for (var cell = freeCell; cell != target; cell = cameFrom[cell])
        {
            paths.Add(cell);
        }

        paths.Add(target);
        var path = CollectionsMarshal.AsSpan(paths)[start..];
        path.Reverse();
        var (score, hash) = state.Try(path);
        candidates.Add(new Candidate(state, start..paths.Count, output, score, hash + (ulong)output));
    }

    /// <summary>Makes states of the best candidates, one for each arrangement, best first.</summary>
    private List<BeamState> Select(int width)
    {
        var ranking = new CellHeap();
        for (var i = 0; i < candidates.Count; i++)
        {
            ranking.Push(i, (int)(candidates[i].Score * 100));
        }

        var (beam, seen) = (new List<BeamState>(width), new HashSet<ulong>());
        while (beam.Count < width && ranking.TryPop(out var index, out _))
        {
            var (parent, path, output, _, hash) = candidates[index];
            if (seen.Add(hash))
            {
                beam.Add(parent.After([.. CollectionsMarshal.AsSpan(paths)[path]], output));
            }
        }

        candidates.Clear();
        paths.Clear();
        return beam;
    }

    private readonly record struct Candidate(BeamState Parent, Range Path, int Output, double Score, ulong Hash);
}
