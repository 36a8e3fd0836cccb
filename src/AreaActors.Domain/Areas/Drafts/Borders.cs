using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>An area's first and last columns. A border cell's door is the neighbour's cell beside it.</summary>
internal static class Borders
{
    public static bool HasNeighbour(this AreaShape shape, Side side) =>
        shape.Layout.AreOnOneDeck(shape.Index, shape.Index + (int)side);

    public static int BorderCell(this AreaShape shape, Side side, int y) =>
        shape.Grid.IndexOf(new Cell(side == Side.Left ? shape.Grid.FromX : shape.Grid.ToX, y));

    public static Side Opposite(this Side side) => (Side)(-(int)side);
}
