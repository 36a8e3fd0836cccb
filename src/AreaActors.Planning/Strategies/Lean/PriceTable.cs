namespace AreaActors.Planning;

/// <summary>Prices filled in cell by cell before a search, in thousandths of a step.</summary>
internal readonly struct PriceTable(int[] depth) : IStepPrices
{
    public const int Unit = 1000;

    public int[] Depth { get; } = depth;

    /// <summary>For the shuttle on a cell, a step that takes it farther from the output.</summary>
    public int[] Away { get; } = new int[depth.Length];

    /// <summary>For the shuttle on a cell, any other step.</summary>
    public int[] Toward { get; } = new int[depth.Length];

    /// <summary>Added for a step into a cell along its row.</summary>
    public int[] EnterAlongRow { get; } = new int[depth.Length];

    public int[] EnterAlongColumn { get; } = new int[depth.Length];

    public int[] Land { get; } = [.. depth.Select(_ => IStepPrices.Forbidden)];

    public int Step(int from, int to) =>
        (Depth[to] > Depth[from] ? Away[from] : Toward[from]) + (to - from is 1 or -1 ? EnterAlongRow[to] : EnterAlongColumn[to]);

    public int Landing(int cell) => Land[cell];
}
