using System.Runtime.CompilerServices;
using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>Prices that are filled in cell by cell before a search, in thousandths of a step.</summary>
internal readonly struct PriceTable(LeanTerrain terrain, CellPrices[] cells) : IStepPrices
{
    public const int Unit = 1000;

    /// <summary>Every step costs something, so that a search takes no needless detour.</summary>
    public const int LeastStep = 10;

    private readonly int[] depth = terrain.Depth;
    private readonly int[] label = terrain.Label;

    public CellPrices[] Cells => cells;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Step(int from, int to)
    {
        ref readonly var left = ref Cells[from];
        ref readonly var entered = ref Cells[to];
        var step = (depth[to] > depth[from] ? left.Away : left.Toward) + (left.Descent * (label[from] - label[to]));
        return Math.Max(LeastStep, step)
            + (to - from is 1 or -1 ? entered.AlongRow : entered.AlongColumn)
            + Math.Max(0, entered.Wait - left.Wait);
    }

    public int Landing(int cell) => Cells[cell].Land;
}

internal record struct CellPrices
{
    /// <summary>For the shuttle on this cell, a step that takes it farther from the output.</summary>
    public int Away { get; set; }

    /// <summary>For the shuttle on this cell, any other step.</summary>
    public int Toward { get; set; }

    /// <summary>
    /// Added for each unit of label that such a step goes down, since it uses up a cheap place; refunded going up.
    /// </summary>
    public int Descent { get; set; }

    /// <summary>Added for a step into this cell along its row.</summary>
    public int AlongRow { get; set; }

    public int AlongColumn { get; set; }

    /// <summary>For waiting until this cell is no longer busy. A path pays only for each rise, as its waits overlap.</summary>
    public int Wait { get; set; }

    public int Land { get; set; }
}
