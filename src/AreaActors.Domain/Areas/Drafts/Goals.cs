using AreaActors.Planning.Layouts;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>Where an area must take the bags of a share.</summary>
internal static class Goals
{
    /// <summary>The border that leads to an output, or <see cref="Side.Here"/>. An empty id stands for any.</summary>
    public static Side SideOf(this AreaShape shape, string output) =>
        output.Length == 0
            ? Side.Here
            : (Side)Math.Sign(shape.Layout.AreaAt(shape.Layout.OutputsById[output].Cell.X) - shape.Index);

    /// <summary>The cells of the area at which a bag for an output is done with: outputs, or a border.</summary>
    public static int[] CellsToward(this AreaShape shape, string output) =>
        shape.SideOf(output) switch
        {
            Side.Here when output.Length == 0 => shape.OutputCells,
            Side.Here => [shape.Grid.IndexOf(shape.Layout.OutputsById[output].Cell)],
            var side => [.. Enumerable.Range(1, shape.Grid.Height).Select(y => shape.BorderCell(side, y))],
        };
}
