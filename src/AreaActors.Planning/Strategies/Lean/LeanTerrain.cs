namespace AreaActors.Planning;

/// <summary>What the lean strategy knows of each cell before any bag comes.</summary>
internal sealed class LeanTerrain
{
    public LeanTerrain(AreaShape shape, int[] depth)
    {
        var grid = shape.Grid;
        Depth = depth;
        Tier = new int[grid.Size];
        Offset = new int[grid.Size];
        foreach (var cell in grid.StorageCells)
        {
            var place = grid.CellAt(cell);
            var output = shape.Outputs.MinBy(port => port.Cell.StepsTo(place))!.Cell;
            var (rows, columns) = (Math.Abs(place.Y - output.Y), Math.Abs(place.X - output.X));
            (Tier[cell], Offset[cell]) = output.Y == 1 || output.Y == grid.Height ? (rows, columns) : (columns, rows);
        }

        Tiers = Math.Max(1, Tier.Max());
    }

    /// <summary>Steps to the nearest output.</summary>
    public int[] Depth { get; }

    /// <summary>How far a storage cell is from the edge that its output stands on.</summary>
    public int[] Tier { get; }

    /// <summary>How far a storage cell is to the side of its output.</summary>
    public int[] Offset { get; }

    public int Tiers { get; }
}
