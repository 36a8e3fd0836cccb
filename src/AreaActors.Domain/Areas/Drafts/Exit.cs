using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>A border of the area, or one of its outputs by number.</summary>
internal readonly record struct Exit(Side Side, int Output)
{
    public static Exit Border(Side side) => new(side, 0);

    public static Exit Here(int output) => new(Side.Here, output);
}
