using System.Collections.Immutable;
using AreaActors.Planning;
using AreaActors.Simulation;

namespace AreaActors.Studies.Optimising;

/// <summary>Makes a sketch's neighbours at random. A change that cannot be made gives null.</summary>
internal sealed class SketchChanges(SiteRules rules, SeededRandom random)
{
    private int Gap => rules.Wishes.PortGap;

    /// <summary>One change, and often a second or a third, since a port's move may pay only with its border's.</summary>
    public Sketch? Of(Sketch sketch) => Change(sketch) is { } changed ? random.Chance(0.35) ? Of(changed) : changed : null;

    private static ImmutableSortedSet<int> Toggle(ImmutableSortedSet<int> set, int member) => set.SymmetricExcept([member]);

    private Sketch? Change(Sketch sketch)
    {
        var (port, other) = (Any(sketch.Ports), Any(sketch.Ports));
        var without = sketch with { Ports = sketch.Ports.Remove(port) };
        return random.Next(20) switch
        {
            < 3 => Shift(sketch, [port]),
            < 7 => Shift(sketch, sketch.Ports.FindAll(near => near.Cell.StepsTo(port.Cell) <= (2 * Gap) + 2 && IsOnDeckOf(port, near))),
            7 when !port.IsPinned && IsOnDeckOf(port, other) => rules.Place(without, port, Near(other.Cell, Gap)),
            8 when !port.IsPinned => rules.Place(without, port, AnySite(port)),
            9 => SwapWithNearest(sketch, port),
            10 when !port.IsInput || rules.Wishes.VariesInputs =>
                rules.Place(sketch, port with { Id = "", IsPinned = false }, random.Chance(0.5) ? AnySite(port) : Near(other.Cell, Gap)),
            11 when port.Id.Length == 0 && without.Ports.Count > 1 => without,
            12 when port.Id.Length == 0 && rules.Wishes.VariesInputs =>
                rules.Place(without, port with { IsInput = !port.IsInput }, port.Cell),
            13 => sketch with { Borders = [.. sketch.MidwayBorders] },
            14 when sketch.MidwayBorders.ToList() is [_, ..] midway => sketch with { Borders = sketch.Borders.Add(Any(midway)) },
            < 18 when sketch.Borders.Count > 0 => MoveBorder(sketch, Any(sketch.Borders)),
            18 => sketch with { LaneRows = Toggle(sketch.LaneRows, random.Chance(0.7) ? port.Cell.Y : random.Next(rules.Like.Height) + 1) },
            _ => sketch with { LaneColumns = Toggle(sketch.LaneColumns, AnyLaneColumn(sketch, port)) },
        };
    }

    private int AnyLaneColumn(Sketch sketch, SketchPort port) =>
        sketch.LaneColumns.Count > 0 && random.Chance(0.4) ? Any(sketch.LaneColumns)
        : random.Chance(0.7) ? port.Cell.X
        : Math.Clamp(port.Cell.X + Distance(), 1, rules.Like.Width);

    private Sketch MoveBorder(Sketch sketch, int border) =>
        sketch with { Borders = random.Chance(0.25) ? sketch.Borders.Remove(border) : sketch.Borders.Remove(border).Add(border + Distance()) };

    /// <summary>Moves ports along their wall together. A lane column moves with its port.</summary>
    private Sketch? Shift(Sketch sketch, ImmutableList<SketchPort> ports)
    {
        var (distance, loose) = (Distance(), ports.FindAll(port => !port.IsPinned));
        Sketch? shifted = sketch with { Ports = sketch.Ports.RemoveRange(loose) };
        foreach (var port in loose)
        {
            shifted = rules.Place(shifted, port, Along(port.Cell, distance));
            if (shifted is not null && sketch.LaneColumns.Contains(port.Cell.X))
            {
                shifted = shifted with { LaneColumns = shifted.LaneColumns.Remove(port.Cell.X).Add(shifted.Ports[^1].Cell.X) };
            }
        }

        return shifted;
    }

    private Sketch? SwapWithNearest(Sketch sketch, SketchPort port) =>
        sketch.Ports.Where(other => other.IsInput != port.IsInput && IsOnDeckOf(port, other)).MinBy(other => other.Cell.StepsTo(port.Cell))
            is { IsPinned: false } nearest && !port.IsPinned
            ? rules.Place(rules.Place(sketch with { Ports = sketch.Ports.Remove(port).Remove(nearest) }, port, nearest.Cell), nearest, port.Cell)
            : null;

    private bool IsOnDeckOf(SketchPort port, SketchPort other) => rules.DeckOf(port) == rules.DeckOf(other);

    private Cell AnySite(SketchPort port) => Any([port.Cell, .. rules.Sites(rules.DeckOf(port), port.IsInput)]);

    private Cell Near(Cell cell, int steps) => Along(cell, random.Chance(0.5) ? steps : -steps);

    private Cell Along(Cell cell, int steps) =>
        WallStretch.WallOf(rules.Like, cell) is Wall.Bottom or Wall.Top ? cell with { X = cell.X + steps } : cell with { Y = cell.Y + steps };

    /// <summary>Mostly short, and either way.</summary>
    private int Distance() => (1 + (int)(Math.Pow(random.NextDouble(), 2) * 8)) * (random.Chance(0.5) ? 1 : -1);

    private T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
