using System.Collections.Immutable;
using AreaActors.Planning;

namespace AreaActors.Studies.Optimising;

/// <summary>A port of a sketch. One with no id may be taken away, and is named when the layout is built.</summary>
internal sealed record SketchPort(bool IsInput, string Id, Cell Cell, bool IsPinned = false);

/// <summary>What a search may change of a layout. It need not be sound: <see cref="SiteRules"/> judges that.</summary>
internal sealed record Sketch
{
    public ImmutableList<SketchPort> Ports { get; init; } = [];

    /// <summary>The last column of each area. The ends of decks need not be listed.</summary>
    public ImmutableSortedSet<int> Borders { get; init; } = [];

    public ImmutableSortedSet<int> LaneRows { get; init; } = [];

    public ImmutableSortedSet<int> LaneColumns { get; init; } = [];

    /// <summary>Each halfway between an output and the next.</summary>
    public IEnumerable<int> MidwayBorders
    {
        get
        {
            int[] columns = [.. Ports.Where(port => !port.IsInput).Select(port => port.Cell.X).Distinct().Order()];
            return columns.Zip(columns.Skip(1), (left, right) => (left + right) / 2);
        }
    }
}
