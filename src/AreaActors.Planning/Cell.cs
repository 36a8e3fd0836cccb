namespace AreaActors.Planning;

/// <summary>A place on the grid. Cells count from 1, and y = 1 is the bottom row.</summary>
/// <param name="X">The column.</param>
/// <param name="Y">The row.</param>
public readonly record struct Cell(int X, int Y)
{
    /// <summary>The cell as <c>(x,y)</c>.</summary>
    public override string ToString() => $"({X},{Y})";

    internal int StepsTo(Cell other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);

    /// <summary>The cell that lies so many steps along the straight line to another.</summary>
    internal Cell Toward(Cell other, int steps) =>
        new(X + (Math.Sign(other.X - X) * steps), Y + (Math.Sign(other.Y - Y) * steps));
}
