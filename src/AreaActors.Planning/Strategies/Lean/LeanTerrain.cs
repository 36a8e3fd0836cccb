using AreaActors.Planning.Layouts;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>What the lean strategy knows of each cell before any bag comes.</summary>
internal sealed class LeanTerrain
{
    public LeanTerrain(AreaShape shape, int[] depth)
    {
        var grid = shape.Grid;
        (Depth, Label, Tier) = (depth, new int[grid.Size], new int[grid.Size]);

        // The area's own inputs, and the nearest two beyond it.
        var inputs = shape
            .Layout.Inputs.OrderBy(input => Math.Max(0, Math.Max(grid.FromX - input.Cell.X, input.Cell.X - grid.ToX)))
            .Take(shape.Inputs.Count + 2)
            .ToArray();
        for (var cell = 0; cell < grid.Size; cell++)
        {
            var place = grid.CellAt(cell);
            var output = shape.Outputs.MinBy(port => port.Cell.StepsTo(place))!.Cell;
            Tier[cell] = output.Y == 1 || output.Y == grid.Height ? Math.Abs(place.Y - output.Y) : Math.Abs(place.X - output.X);
            Label[cell] = depth[cell] + inputs.Select(input => input.Cell.StepsTo(place)).DefaultIfEmpty().Min();
        }

        var tables = shape.Layout.Tables;
        (Cells, Label, Tier) = (tables.Share([.. grid.StorageCells, .. grid.LaneCells]), tables.Share(Label), tables.Share(Tier));
        IsDoor = [.. Enumerable.Range(0, grid.Size).Select(cell => !grid.Contains(grid.CellAt(cell)))];
        Tiers = Cells.Max(cell => Tier[cell]);
    }

    /// <summary>All but the walls.</summary>
    public int[] Cells { get; }

    /// <summary>Whether a cell lies beyond the border. Such a cell has no price.</summary>
    public bool[] IsDoor { get; }

    /// <summary>Steps to the nearest output.</summary>
    public int[] Depth { get; }

    /// <summary>The paper's label: steps from the nearest input, plus the depth.</summary>
    public int[] Label { get; }

    /// <summary>How far a cell is from the edge that its output stands on: its row, as a rule.</summary>
    public int[] Tier { get; }

    public int Tiers { get; }

    public int FromInput(int cell) => Label[cell] - Depth[cell];
}
