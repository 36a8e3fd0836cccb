using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Escorts;

/// <summary>
/// Drives a target along an <see cref="EscortRoute"/>. Before each step it frees the next cell, and moves as few free cells
/// between that cell's sides as the rest of the route needs.
/// </summary>
internal sealed class EscortDrive(Board board, Sides sides, List<int> route)
{
    // A free cell on the route ahead will be wanted again, so one this much farther away is as good.
    private const int RouteCellPenalty = 3;

    private readonly int[] cameFrom = new int[board.Grid.Size];
    private readonly int[] lastVisit = new int[board.Grid.Size];
    private readonly int freeCells = sides.Cells.Count(board.IsFree);
    private readonly Queue<(int Cell, int Steps)> queue = new();
    private readonly List<int> path = [];

    /// <summary>Where a cell lies, seen from the target's next cell.</summary>
    private enum Region
    {
        Next,
        Behind,

        /// <summary>The side ahead into which the route goes on.</summary>
        Onward,
        Aside,
    }

    public void Run()
    {
        for (var i = 0; i < route.Count; i++)
        {
            lastVisit[route[i]] = i;
        }

        var needs = NeedsAhead();
        for (var i = 0; i + 1 < route.Count; i++)
        {
            if (SizeAhead(i) > 0)
            {
                ShareOut(i, needs);
            }
            else if (!board.IsFree(route[i + 1]))
            {
                Push(i, [route[i + 1]], _ => true);
            }

            board.Step(route[i], route[i + 1]);
        }
    }

    private int SizeAhead(int step) => sides.SizeAhead(route[step], route[step + 1]);

    private bool GoesOnAhead(int step) =>
        step + 2 < route.Count && !sides.AreJoined(route[step + 1], route[step], route[step + 2]);

    /// <summary>For each step, the numbers of free cells ahead of it with which the rest of the route can be driven.</summary>
    private CountRange[] NeedsAhead()
    {
        var needs = new CountRange[route.Count - 1];
        needs[^1] = new CountRange(0, SizeAhead(needs.Length - 1));
        for (var i = needs.Length - 2; i >= 0; i--)
        {
            needs[i] = GoesOnAhead(i)
                ? needs[i + 1].BeforeStep(SizeAhead(i), SizeAhead(i + 1))
                : needs[i + 1]
                    .BeforeStep(sides.SizeOf(route[i + 1], route[i]), SizeAhead(i + 1))
                    .RestOf(freeCells)
                    .Within(0, SizeAhead(i));
        }

        return needs;
    }

    private void ShareOut(int step, CountRange[] needs)
    {
        var (from, next, goesOn) = (route[step], route[step + 1], GoesOnAhead(step));
        Region RegionOf(int cell) =>
            cell == next ? Region.Next
            : sides.AreJoined(next, from, cell) ? Region.Behind
            : goesOn && sides.AreJoined(next, route[step + 2], cell) ? Region.Onward
            : Region.Aside;

        var pool = sides.Cells.FindAll(cell => cell != from && sides.AreJoined(from, next, cell));
        int FreeIn(Region region) => pool.Count(cell => board.IsFree(cell) && RegionOf(cell) == region);

        var free = pool.Count(board.IsFree);
        var ahead = new CountRange(free, free).AfterStep(pool.Count, SizeAhead(step)).Within(needs[step].Least, needs[step].Most);
        var onwardSize = goesOn ? sides.SizeOf(next, route[step + 2]) : 0;
        var asideSize = SizeAhead(step) - onwardSize;
        var onwardRange = (goesOn ? needs[step + 1].BeforeStep(onwardSize, SizeAhead(step + 1)) : default).Within(
            ahead.Least - asideSize,
            ahead.Most
        );
        if (!board.IsFree(next))
        {
            var onwardHasSpare = FreeIn(Region.Onward) > onwardRange.Least;
            Push(step, [next], cell => onwardHasSpare || RegionOf(cell) != Region.Onward);
        }

        int[] held = [1, FreeIn(Region.Behind), FreeIn(Region.Onward), FreeIn(Region.Aside)];
        var onward = onwardRange.NearestTo(held[(int)Region.Onward]);
        var aside = new CountRange(ahead.Least - onward, ahead.Most - onward)
            .Within(0, asideSize)
            .NearestTo(held[(int)Region.Aside]);
        int[] wanted = [1, free - 1 - onward - aside, onward, aside];
        int Surplus(int cell) => held[(int)RegionOf(cell)] - wanted[(int)RegionOf(cell)];
        while (!held.AsSpan().SequenceEqual(wanted))
        {
            Push(step, pool.FindAll(cell => !board.IsFree(cell) && Surplus(cell) < 0), cell => Surplus(cell) > 0);
            held[(int)RegionOf(path[0])]++;
            held[(int)RegionOf(path[^1])]--;
        }
    }

    /// <summary>
    /// Makes the cheapest push move, around the target, from any of the sources to a free cell that may be filled.
    /// </summary>
    private void Push(int step, List<int> sources, Func<int, bool> mayFill)
    {
        Array.Clear(cameFrom);
        queue.Clear();
        cameFrom[route[step]] = route[step];
        foreach (var source in sources)
        {
            cameFrom[source] = source;
            queue.Enqueue((source, 0));
        }

        var (landing, best) = (0, int.MaxValue);
        while (queue.TryDequeue(out var at) && at.Steps < best)
        {
            var price = at.Steps + (lastVisit[at.Cell] > step ? RouteCellPenalty : 0);
            if (price < best && board.IsFree(at.Cell) && mayFill(at.Cell))
            {
                (landing, best) = (at.Cell, price);
            }

            foreach (var direction in board.Grid.Directions)
            {
                if (sides.Contains(at.Cell + direction) && cameFrom[at.Cell + direction] == 0)
                {
                    cameFrom[at.Cell + direction] = at.Cell;
                    queue.Enqueue((at.Cell + direction, at.Steps + 1));
                }
            }
        }

        if (best == int.MaxValue)
        {
            throw new InvalidOperationException(
                $"The route counted on a free cell that cannot reach {board.Grid.CellAt(route[step + 1])}."
            );
        }

        path.Clear();
        for (path.Add(landing); cameFrom[path[^1]] != path[^1];)
        {
            path.Add(cameFrom[path[^1]]);
        }

        path.Reverse();
        PushMove.Along(board, CollectionsMarshal.AsSpan(path));
    }
}
