using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Plans;

/// <summary>A rough guess at when the plan will be done with each cell. It steers choices; safety never rests on it.</summary>
internal sealed class Forecast(AreaShape shape)
{
    private readonly long[] busyUntilMs = new long[shape.Grid.Size];
    private readonly int[] lastDirection = new int[shape.Grid.Size];
    private readonly (int Hop, int Cruise) alongX = PaceMs(shape.Layout, new Cell(2, 1), shape.Layout.CellWidthMetres);
    private readonly (int Hop, int Cruise) alongY = PaceMs(shape.Layout, new Cell(1, 2), shape.Layout.CellDepthMetres);

    /// <summary>No cell is busy for longer.</summary>
    public long AllDoneMs { get; private set; }

    public long BusyUntilMs(int cell) => busyUntilMs[cell];

    public void Step(Transition step, long nowMs)
    {
        var direction = step.To - step.From;
        var (hop, cruise) = Math.Abs(direction) == 1 ? alongX : alongY;
        var ready = busyUntilMs[step.From];
        var open = busyUntilMs[step.To] - (shape.Layout.Convoys && lastDirection[step.To] == direction ? hop : 0);
        var start = Math.Max(nowMs, Math.Max(ready, open));
        var rolling = start == ready && lastDirection[step.From] == direction;
        busyUntilMs[step.From] = busyUntilMs[step.To] = start + (rolling ? cruise : hop);
        lastDirection[step.From] = lastDirection[step.To] = direction;
        AllDoneMs = Math.Max(AllDoneMs, busyUntilMs[step.To]);
    }

    public void Stand(int cell, double seconds, long nowMs)
    {
        (busyUntilMs[cell], lastDirection[cell]) = (Math.Max(busyUntilMs[cell], nowMs) + (long)(seconds * 1000), 0);
        AllDoneMs = Math.Max(AllDoneMs, busyUntilMs[cell]);
    }

    public void Clear() => Array.Clear(busyUntilMs);

    private static (int Hop, int Cruise) PaceMs(Layout layout, Cell next, double pitchMetres) =>
        ((int)(new Kinematics(layout, new Cell(1, 1), next).Seconds * 1000), (int)(pitchMetres / layout.MaxSpeed * 1000));
}
