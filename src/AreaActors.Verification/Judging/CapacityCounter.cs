using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>Counts the bags that a layout stores. The layout's own figure comes from the planner, so it is not used.</summary>
internal static class CapacityCounter
{
    /// <summary>For each area, its storage cells less the reserve.</summary>
    public static int Count(Layout layout, FloorPlan plan) =>
        Enumerable.Range(0, layout.Areas.Count).Sum(area => Math.Max(0, StorageOf(layout, plan, area).Count - layout.Reserve));

    /// <summary>The storage cells with a way to one of the area's outputs.</summary>
    public static List<Cell> StorageOf(Layout layout, FloorPlan plan, int index)
    {
        var area = layout.Areas[index];
        return plan.Reach(layout.OutputsByArea[index].Select(output => output.Cell), cell =>
                cell.X >= area.FromX && cell.X <= area.ToX
            )
            .Where(plan.IsStorage)
            .ToList();
    }
}
