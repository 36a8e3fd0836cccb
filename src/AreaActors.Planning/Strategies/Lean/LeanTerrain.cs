using AreaActors.Planning.Layouts;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>What the lean strategy knows of each cell before any bag comes.</summary>
internal sealed class LeanTerrain
{
    public LeanTerrain(AreaShape shape, int[] depth)
    {
        var grid = shape.Grid;
        (Depth, Label) = (depth, new int[grid.Size]);

        // The area's own inputs, and the nearest two beyond it.
        var inputs = shape
            .Layout.Inputs.OrderBy(input => Math.Max(0, Math.Max(grid.FromX - input.Cell.X, input.Cell.X - grid.ToX)))
            .Take(shape.Inputs.Count + 2)
            .ToArray();
        for (var cell = 0; cell < grid.Size; cell++)
        {
            var place = grid.CellAt(cell);
            Label[cell] = depth[cell] + inputs.Select(input => input.Cell.StepsTo(place)).DefaultIfEmpty().Min();
        }

        var tables = shape.Layout.Tables;
        (Cells, Label) = (tables.Share([.. grid.StorageCells, .. grid.LaneCells]), tables.Share(Label));
        StorageLabels = tables.Share([.. grid.StorageCells.Select(cell => Label[cell]).Order()]);
        IsDoor = [.. Enumerable.Range(0, grid.Size).Select(cell => !grid.Contains(grid.CellAt(cell)))];
    }

    /// <summary>All but the walls.</summary>
    public int[] Cells { get; }

    /// <summary>Whether a cell lies beyond the border. Such a cell has no price.</summary>
    public bool[] IsDoor { get; }

    /// <summary>Steps to the nearest output.</summary>
    public int[] Depth { get; }

    /// <summary>The paper's label: steps from the nearest input, plus the depth.</summary>
    public int[] Label { get; }

    /// <summary>Those of all storage cells, from the least up.</summary>
    public int[] StorageLabels { get; }

    public int FromInput(int cell) => Label[cell] - Depth[cell];
}
