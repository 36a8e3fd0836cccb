using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.JointPlans;

/// <summary>What one area does next in a joint plan.</summary>
internal readonly record struct Leg(int Area, JointStep Step);

/// <summary>A joint plan: its legs in order, and the areas from the first to the last that it touches.</summary>
internal sealed record JointPlan(Queue<Leg> Legs, int FirstArea, int LastArea)
{
    /// <summary>The bag that it takes toward an output, if any.</summary>
    public LedgerBag? Bag { get; init; }

    /// <summary>Whether it ends with that bag on the output, or loads a bag.</summary>
    public bool Serves { get; init; }
}

/// <summary>Searches the areas' pictures for a joint plan.</summary>
internal static class JointSearch
{
    public const byte Closed = 0;
    public const byte Free = 1;
    public const byte Taken = 2;

    private const int MostStepsInLeg = 1_000;

    /// <summary>
    /// A plan for a task, or null if there is none. For a named output outside the window, the plan ends at the window's edge
    /// nearest that output.
    /// </summary>
    /// <param name="layout">The store.</param>
    /// <param name="task">What the plan is for.</param>
    /// <param name="window">The areas that were looked at.</param>
    /// <param name="pictures">The pictures by area. An area with no picture counts as a wall.</param>
    public static JointPlan? Find(
        Layout layout,
        JointTask task,
        (int First, int Last) window,
        IReadOnlyDictionary<int, AreaPicture> pictures
    )
    {
        if (pictures.Count == 0)
        {
            return null;
        }

        byte At(Cell cell)
        {
            var area = layout.AreaAt(cell.X);
            var span = layout.Areas[area];
            return pictures.GetValueOrDefault(area)?.Cells[((cell.Y - 1) * (span.ToX - span.FromX + 1)) + cell.X - span.FromX]
                ?? Closed;
        }

        var first = pictures.Keys.Min();
        var board = new JointBoard(
            [.. Enumerable.Range(first, pictures.Keys.Max() - first + 1).Select(area => new AreaShape(layout, area))],
            cell => At(cell) != Closed,
            cell => At(cell) == Taken
        );
        return task.Input.Length > 0 ? Store(layout, task, pictures, board) : Retrieve(layout, task, window, pictures, board);
    }

    private static JointPlan? Retrieve(
        Layout layout,
        JointTask task,
        (int First, int Last) window,
        IReadOnlyDictionary<int, AreaPicture> pictures,
        JointBoard board
    )
    {
        var bags = pictures
            .OrderBy(area => area.Key)
            .SelectMany(area => area.Value.Bags.Zip(area.Value.CutOff.Chunk(2), (id, xy) => (new Cell(xy[0], xy[1]), id)))
            .ToDictionary();
        var (fromX, toX) = (layout.Areas[window.First].FromX, layout.Areas[window.Last].ToX);
        var named = task.Output.Length > 0 ? layout.OutputsById[task.Output] : null;
        var isInWindow = named is null || (named.Cell.X >= fromX && named.Cell.X <= toX);
        var goals = isInWindow
            ? (named is null ? layout.Outputs : [named]).Select(port => port.Cell)
            : Enumerable.Range(1, layout.Height).Select(y => new Cell(Math.Clamp(named!.Cell.X, fromX, toX), y));
        return board.Retrieve(bags.Keys, goals) is var (origin, moves)
            ? Split(layout, layout.AreaAt(origin.X), moves, load: null) with
            {
                Bag = task.Bags.First(bag => bag.Facts.Id == bags[origin]),
                Serves = isInWindow,
            }
            : null;
    }

    private static JointPlan? Store(
        Layout layout,
        JointTask task,
        IReadOnlyDictionary<int, AreaPicture> pictures,
        JointBoard board
    )
    {
        if (pictures.GetValueOrDefault(task.Area)?.StuckInputs.Contains(task.Input) != true)
        {
            return null;
        }

        // A bag that already stands on the input is counted in its area's space.
        var input = layout.InputsByArea[task.Area].First(input => input.Id == task.Input);
        var mustLoad = board.IsFree(input.Cell);
        return
            board.Store(input.Cell, area => pictures[area.Index].Space > 0 || (area.Index == task.Area && !mustLoad))
                is { } push
            ? Split(layout, task.Area, push, mustLoad ? input : null) with { Serves = mustLoad }
            : null;
    }

    /// <summary>A leg is a run of steps in one area, and ends with the first that crosses a border.</summary>
    private static JointPlan Split(Layout layout, int start, List<JointMove> moves, Port? load)
    {
        var legs = new Queue<Leg>();
        Leg? open = null;
        Leg Begin(int area)
        {
            var leg = new Leg(area, new JointStep { Action = JointStep.Types.Kind.Run });
            legs.Enqueue(leg);
            return leg;
        }

        foreach (var (from, to) in moves)
        {
            // The load comes as late as it can, so that a plan that breaks off leaves the bag in its queue.
            if (from == load?.Cell)
            {
                Begin(start).Step.Input = load.Id;
                (open, load) = (null, null);
            }

            var area = layout.AreaAt(from.X);
            var leg =
                open is { } last && last.Area == area && last.Step.Steps.Count < 4 * MostStepsInLeg
                    ? last
                    : Begin(area);
            leg.Step.Steps.Add([from.X, from.Y, to.X, to.Y]);
            open = layout.AreaAt(to.X) == area ? leg : null;
        }

        int[] touched = [start, .. moves.SelectMany(move => new[] { layout.AreaAt(move.From.X), layout.AreaAt(move.To.X) })];
        return new JointPlan(legs, touched.Min(), touched.Max());
    }
}
