using AreaActors.Planning;
using AreaActors.Verification.Judging;

namespace AreaActors.Verification.Progress;

/// <summary>
/// Decides whether any sequence of moves takes one shuttle to an output, by trying every position that it can be in. The other
/// shuttles are alike and can be arranged at will within a connected part of the floor. So a position is the shuttle's cell,
/// and the number of free cells in each of the parts into which it cuts the floor.
/// </summary>
/// <param name="plan">The floor.</param>
/// <param name="isOpen">Whether a cell may be entered and left.</param>
/// <param name="taken">Where shuttles stand.</param>
/// <param name="outputs">Their cells, open or not.</param>
internal sealed class WaysOut(FloorPlan plan, Func<Cell, bool> isOpen, IReadOnlySet<Cell> taken, IEnumerable<Cell> outputs)
{
    // Nearest first, so that the search tries the straight way before any other.
    private readonly Dictionary<Cell, int> nearness = plan.Reach(outputs, isOpen)
        .Index()
        .ToDictionary(cell => cell.Item, cell => cell.Index);
    private readonly HashSet<Cell> goals = [.. outputs];
    private readonly Dictionary<Cell, List<HashSet<Cell>>> partsByCell = [];

    public bool CanLeave(Cell start)
    {
        if (!nearness.ContainsKey(start))
        {
            return false;
        }

        var seen = new HashSet<(Cell, int, int, int)>();
        var open = new PriorityQueue<(Cell Cell, int[] Free), int>();
        open.Enqueue((start, [.. PartsAround(start).Select(part => part.Count(cell => !taken.Contains(cell)))]), 0);
        while (open.TryDequeue(out var at, out _))
        {
            if (goals.Contains(at.Cell))
            {
                return true;
            }

            foreach (var next in plan.Around(at.Cell).Where(nearness.ContainsKey))
            {
                foreach (var free in AfterStep(at.Cell, at.Free, next))
                {
                    // The count of a fourth part follows from the other three.
                    if (seen.Add((next, free.ElementAtOrDefault(0), free.ElementAtOrDefault(1), free.ElementAtOrDefault(2))))
                    {
                        open.Enqueue((next, free), nearness[next]);
                    }
                }
            }
        }

        return false;
    }

    /// <summary>Every way to deal so many free cells out to the parts from one on, each within its limit.</summary>
    private static IEnumerable<int[]> Deal(int free, int[] limits, int part)
    {
        if (part == limits.Length)
        {
            return free == 0 ? [new int[limits.Length]] : [];
        }

        var least = Math.Max(0, free - limits.Skip(part + 1).Sum());
        return Enumerable
            .Range(least, Math.Max(0, Math.Min(free, limits[part]) - least + 1))
            .SelectMany(
                share => Deal(free - share, limits, part + 1),
                (share, dealt) =>
                {
                    dealt[part] = share;
                    return dealt;
                }
            );
    }

    /// <summary>
    /// The step takes one free cell of the part that it enters. That part's other free cells may first be put anywhere in it,
    /// and all the rest, with the cell just left, end up behind the shuttle.
    /// </summary>
    private IEnumerable<int[]> AfterStep(Cell from, int[] free, Cell to)
    {
        var (before, after) = (PartsAround(from), PartsAround(to));
        var entered = before.FindIndex(part => part.Contains(to));
        var behind = after.FindIndex(part => part.Contains(from));
        int[] limits = [.. after.Select(part => part.Count)];
        limits[behind] -= 1 + before.Sum(part => part.Count) - before[entered].Count;
        foreach (var dealt in free[entered] > 0 ? Deal(free[entered] - 1, limits, 0) : [])
        {
            dealt[behind] += 1 + free.Sum() - free[entered];
            yield return dealt;
        }
    }

    private List<HashSet<Cell>> PartsAround(Cell shuttle)
    {
        if (!partsByCell.TryGetValue(shuttle, out var parts))
        {
            partsByCell[shuttle] = parts = [];
            foreach (
                var next in plan.Around(shuttle)
                    .Where(next => nearness.ContainsKey(next) && !parts.Exists(part => part.Contains(next)))
            )
            {
                parts.Add([.. plan.Reach([next], cell => cell != shuttle && isOpen(cell))]);
            }
        }

        return parts;
    }
}
