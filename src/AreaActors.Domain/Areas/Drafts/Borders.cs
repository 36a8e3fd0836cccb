using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>
/// Finds the cells of an area's borders and outputs. A door is one row of a border. Its number is the row's y, negated on the
/// left border.
/// </summary>
internal static class Borders
{
    public static bool HasNeighbour(this AreaShape shape, Side side) =>
        shape.Layout.AreOnOneDeck(shape.Index, shape.Index + (int)side);

    public static int BorderCell(this AreaShape shape, Side side, int y) =>
        shape.Grid.IndexOf(new Cell(side == Side.Left ? shape.Grid.FromX : shape.Grid.ToX, y));

    /// <summary>The area's own cell at a door.</summary>
    public static int CellAtDoor(this AreaShape shape, int door) => shape.BorderCell(SideOf(door), Math.Abs(door));

    public static Side SideOf(int door) => (Side)Math.Sign(door);

    public static Side Opposite(this Side side) => (Side)(-(int)side);

    /// <summary>The cell of an output, or none if it is another area's. An empty id stands for all the area's outputs.</summary>
    public static int[] CellsOf(this AreaShape shape, string output) =>
        output.Length == 0 ? shape.OutputCells
        : shape.Layout.OutputsById[output].Cell is var cell && shape.Grid.Contains(cell) ? [shape.Grid.IndexOf(cell)]
        : [];
}
