using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Layouts;

/// <summary>One area's part of a layout, as a grid of its own.</summary>
internal sealed class AreaShape
{
    public AreaShape(Layout layout, int index)
    {
        var span = layout.Areas[index];
        Layout = layout;
        Index = index;
        Inputs = [.. layout.InputsByArea[index]];
        Outputs = [.. layout.OutputsByArea[index]];

        var ports = Inputs.Concat(Outputs).Select(port => port.Cell).ToHashSet();
        CellKind KindOf(Cell cell) =>
            layout.Obstacles.Contains(cell) ? CellKind.Wall
            : layout.IsLane(cell) || ports.Contains(cell) ? CellKind.Lane
            : CellKind.Storage;

        var drawn = new Grid(span.FromX, span.ToX, layout.Height, KindOf);
        InputCells = [.. Inputs.Select(port => drawn.IndexOf(port.Cell))];
        OutputCells = [.. Outputs.Select(port => drawn.IndexOf(port.Cell))];
        StepsToOutput = layout.Tables.Share(new Board(drawn).StepsFrom(OutputCells));
        WalledOff = [.. drawn.StorageCells.Where(cell => StepsToOutput[cell] == Board.Unreachable).Select(drawn.CellAt)];

        // Storage cells with no way to an output become lanes: a bag stored there could not leave by its own area.
        Grid =
            WalledOff.Count == 0
                ? drawn
                : new Grid(span.FromX, span.ToX, layout.Height, cell =>
                    KindOf(cell) == CellKind.Storage && StepsToOutput[drawn.IndexOf(cell)] == Board.Unreachable
                        ? CellKind.Lane
                        : KindOf(cell)
                );
        Grid.ShareTables(layout.Tables);
    }

    public Layout Layout { get; }

    public int Index { get; }

    public string Id => Layout.Areas[Index].Id;

    public Grid Grid { get; }

    public IReadOnlyList<Port> Inputs { get; }

    public IReadOnlyList<Port> Outputs { get; }

    public int[] InputCells { get; }

    public int[] OutputCells { get; }

    /// <summary>For each cell, the steps to the nearest output with nothing blocked.</summary>
    public int[] StepsToOutput { get; }

    /// <summary>Storage cells that obstacles cut off from every output of the area. They are not used.</summary>
    public IReadOnlyList<Cell> WalledOff { get; }

    /// <summary>The bags that the area stores while keeping its reserve.</summary>
    public int Capacity => Math.Max(0, Grid.StorageCells.Length - Layout.Reserve);

    /// <summary>The storage cells that it keeps free: the layout's reserve, or all that it has.</summary>
    public int Reserve => Grid.StorageCells.Length - Capacity;
}
