namespace AreaActors.Planning.Moves;

/// <summary>The times that a layout's waits and look-ahead are measured in.</summary>
internal readonly struct Pace(Layout layout)
{
    private static readonly Cell Corner = new(1, 1);

    /// <summary>A move of one cell, with its order and its report.</summary>
    public double MoveSeconds { get; } =
        ((new Kinematics(layout, Corner, new Cell(2, 1)).Seconds + new Kinematics(layout, Corner, new Cell(1, 2)).Seconds) / 2)
        + (2 * layout.LatencySeconds);

    /// <summary>From one load to the next at a busy input.</summary>
    public double InputSeconds => layout.LoadSeconds + MoveSeconds;

    public double OutputSeconds => layout.UnloadSeconds + MoveSeconds;

    /// <summary>How many bags an input takes in the time of so many moves.</summary>
    public int LoadsIn(double moves) => (int)Math.Round(moves * MoveSeconds / InputSeconds);

    public int UnloadsIn(double moves) => (int)Math.Round(moves * MoveSeconds / OutputSeconds);

    /// <summary>The time of one load and so many moves.</summary>
    public long LoadAndMovesMs(double moves) => (long)(1000 * (layout.LoadSeconds + (moves * MoveSeconds)));
}
