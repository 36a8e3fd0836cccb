using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>Counts the bags that a layout stores. The layout's own figure comes from the planner, so it is not used.</summary>
internal static class CapacityCounter
{
    /// <summary>For each area, the storage cells with a way to one of its outputs, less the reserve.</summary>
    public static int Count(Layout layout, FloorPlan plan)
    {
        var (seen, open, capacity) = (new bool[plan.CellCount], new Stack<Cell>(), 0);
        foreach (var (index, area) in layout.Areas.Index())
        {
            var storage = 0;
            foreach (var output in layout.OutputsByArea[index])
            {
                open.Push(output.Cell);
            }

            while (open.TryPop(out var cell))
            {
                var isInArea = layout.Contains(cell) && cell.X >= area.FromX && cell.X <= area.ToX;
                if (isInArea && !plan.IsObstacle(cell) && !seen[plan.IndexOf(cell)])
                {
                    seen[plan.IndexOf(cell)] = true;
                    storage += plan.IsStorage(cell) ? 1 : 0;
                    open.Push(new Cell(cell.X - 1, cell.Y));
                    open.Push(new Cell(cell.X + 1, cell.Y));
                    open.Push(new Cell(cell.X, cell.Y - 1));
                    open.Push(new Cell(cell.X, cell.Y + 1));
                }
            }

            capacity += Math.Max(0, storage - layout.Reserve);
        }

        return capacity;
    }
}
