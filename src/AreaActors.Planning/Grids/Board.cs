using System.Buffers;

namespace AreaActors.Planning.Grids;

/// <summary>One shuttle moving to an adjacent cell: the paper's transition.</summary>
internal readonly record struct Transition(int Shuttle, int From, int To);

/// <summary>Shuttles on a grid. Planning moves them here one step at a time, and the board records the steps.</summary>
internal sealed class Board
{
    /// <summary>What a free cell holds. Shuttles are numbered from 1.</summary>
    public const int NoShuttle = 0;

    public const int Unreachable = int.MaxValue;

    private readonly int[] shuttles;

    // A count, since a cell may be closed for several reasons at once: a wall, a block, a pinned shuttle.
    private readonly byte[] closures;
    private readonly Dictionary<int, (byte[] Closures, int[] Steps)> keptSteps = [];

    public Board(Grid grid)
    {
        Grid = grid;
        shuttles = new int[grid.Size];
        closures = new byte[grid.Size];
        Reset();
    }

    public Grid Grid { get; }

    /// <summary>The steps made since the list was last cleared, in a sequence that is legal step by step.</summary>
    public List<Transition> Steps { get; } = [];

    public int this[int cell]
    {
        get => shuttles[cell];
        set => shuttles[cell] = value;
    }

    public bool IsFree(int cell) => shuttles[cell] == NoShuttle;

    /// <summary>The cell that a shuttle stands on, or -1.</summary>
    public int CellOf(int shuttle) => Array.IndexOf(shuttles, shuttle);

    /// <summary>Whether a shuttle may enter or leave the cell.</summary>
    public bool IsOpen(int cell) => closures[cell] == 0;

    /// <summary>Takes a cell out of the grid, with its shuttle if it has one, until the matching <see cref="Reopen"/>.</summary>
    public void Close(int cell) => closures[cell]++;

    public void Reopen(int cell) => closures[cell]--;

    /// <summary>Removes every shuttle, step and closure but the walls.</summary>
    public void Reset()
    {
        Array.Clear(shuttles);
        Steps.Clear();
        for (var cell = 0; cell < closures.Length; cell++)
        {
            closures[cell] = Grid.IsWall(cell) ? (byte)1 : (byte)0;
        }
    }

    public void Step(int from, int to)
    {
        if (!TryStep(from, to))
        {
            throw new InvalidOperationException($"No shuttle can step from {Grid.CellAt(from)} to {Grid.CellAt(to)}.");
        }
    }

    /// <summary>False, and nothing moves, unless a shuttle can make that step.</summary>
    public bool TryStep(int from, int to)
    {
        var distance = Math.Abs(to - from);
        if (IsFree(from) || !IsFree(to) || !IsOpen(from) || !IsOpen(to) || (distance != 1 && distance != Grid.Stride))
        {
            return false;
        }

        Steps.Add(new Transition(shuttles[from], from, to));
        (shuttles[to], shuttles[from]) = (shuttles[from], NoShuttle);
        return true;
    }

    /// <summary>Takes back every step after the first <paramref name="count"/>.</summary>
    public void UndoTo(int count)
    {
        for (var i = Steps.Count - 1; i >= count; i--)
        {
            (shuttles[Steps[i].From], shuttles[Steps[i].To]) = (Steps[i].Shuttle, NoShuttle);
        }

        Steps.RemoveRange(count, Steps.Count - count);
    }

    /// <summary>As <see cref="StepsFrom"/>, but the last answer for a source is kept while the same cells are closed. Do not change it.</summary>
    public int[] SharedStepsFrom(int source)
    {
        if (!keptSteps.TryGetValue(source, out var kept) || !kept.Closures.AsSpan().SequenceEqual(closures))
        {
            keptSteps[source] = kept = ([.. closures], StepsFrom(source));
        }

        return kept.Steps;
    }

    /// <summary>For each cell, the steps from the nearest open source over open cells, disregarding shuttles.</summary>
    public int[] StepsFrom(params ReadOnlySpan<int> sources)
    {
        var steps = new int[Grid.Size];
        Array.Fill(steps, Unreachable);
        var queue = ArrayPool<int>.Shared.Rent(Grid.Size + sources.Length);
        var end = 0;
        foreach (var source in sources)
        {
            if (IsOpen(source))
            {
                (steps[source], queue[end++]) = (0, source);
            }
        }

        for (var head = 0; head < end; head++)
        {
            foreach (var direction in Grid.Directions)
            {
                var next = queue[head] + direction;
                if (steps[next] == Unreachable && IsOpen(next))
                {
                    (steps[next], queue[end++]) = (steps[queue[head]] + 1, next);
                }
            }
        }

        ArrayPool<int>.Shared.Return(queue);
        return steps;
    }
}
