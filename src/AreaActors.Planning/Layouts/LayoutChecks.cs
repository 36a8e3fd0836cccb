using AreaActors.Planning.Grids;
using AreaActors.Planning.Text;

namespace AreaActors.Planning.Layouts;

/// <summary>
/// Judges whether a store can work. The JSON parts are those that the layout came from, so that mistakes have lines.
/// </summary>
internal sealed class LayoutChecks(Layout layout, JsonPart root, IReadOnlyList<JsonPart> areaParts)
{
    private const int MostWarnings = 20;

    /// <summary>Throws at the first mistake, and otherwise returns the warnings.</summary>
    public IReadOnlyList<string> Run()
    {
        CheckIds("area", layout.Areas.Select(area => area.Id), areaParts);
        CheckTiling();
        var taken = new Dictionary<Cell, Port>();
        CheckPorts("input", layout.Inputs, root["inputs"], taken);
        CheckPorts("output", layout.Outputs, root["outputs"], taken);

        var warnings = new List<string>();
        var capacity = 0;
        for (var index = 0; index < layout.Areas.Count; index++)
        {
            var shape = new AreaShape(layout, index);
            CheckWaysOut(shape);
            capacity += shape.Capacity;
            if (shape.WalledOff.Count > 0)
            {
                warnings.Add(
                    areaParts[index]
                        .Mistake(
                            $"obstacles cut storage cells of area {shape.Id} off from its outputs: "
                                + $"{shape.WalledOff.Count} in all, first {shape.WalledOff[0]}. They are not used."
                        )
                        .Message
                );
            }
        }

        if (capacity == 0)
        {
            throw root["areas"]
                .Mistake(
                    $"the store has no space for a bag: each area keeps {layout.Reserve} storage cells free, and none has more. Widen an area or remove lanes."
                );
        }

        layout.Capacity = capacity;
        return warnings.Count <= MostWarnings
            ? warnings
            :
            [
                .. warnings.Take(MostWarnings),
                $"{warnings.Count - MostWarnings} more areas have storage cells that are cut off.",
            ];
    }

    private static void CheckIds(string kind, IEnumerable<string> ids, IReadOnlyList<JsonPart> parts)
    {
        var lines = new Dictionary<string, int>();
        foreach (var (id, part) in ids.Zip(parts))
        {
            if (!lines.TryAdd(id, part.Line))
            {
                throw part.Mistake($"the {kind} on line {lines[id]} is also called {Wording.Quote(id)}. Give each its own id.");
            }
        }
    }

    private void CheckTiling()
    {
        if (layout.Areas.Count == 0)
        {
            throw root["areas"].Mistake("the store has no area. Add one that covers every column.");
        }

        AreaSpan? previous = null;
        foreach (var (area, part) in layout.Areas.Zip(areaParts))
        {
            var firstFree = (previous?.ToX ?? 0) + 1;
            if (area.ToX < area.FromX)
            {
                throw part.Mistake(
                    $"area {area.Id} ends at column {area.ToX}, before it starts at {area.FromX}. Swap \"fromX\" and \"toX\"."
                );
            }

            if (area.FromX < firstFree)
            {
                throw part.Mistake(
                    $"area {area.Id} overlaps area {previous!.Id} from column {area.FromX}. Give each column to one area."
                );
            }

            if (area.FromX > firstFree)
            {
                throw Gap(part, firstFree, area.FromX - 1);
            }

            previous = area;
        }

        if (layout.Areas[^1].ToX < layout.Width)
        {
            throw Gap(areaParts[^1], layout.Areas[^1].ToX + 1, layout.Width);
        }

        static BadInputException Gap(JsonPart part, int fromX, int toX) =>
            part.Mistake(
                $"there is a gap: no area has {(fromX == toX ? $"column {toX}" : $"columns {fromX} to {toX}")}. Give each column to one area."
            );
    }

    private void CheckPorts(string kind, IReadOnlyList<Port> ports, JsonPart list, Dictionary<Cell, Port> taken)
    {
        if (ports.Count == 0)
        {
            throw list.Mistake($"the store has no {kind}. Add one on the grid's edge.");
        }

        CheckIds(kind, ports.Select(port => port.Id), list.AsList());
        foreach (var (port, part) in ports.Zip(list.AsList()))
        {
            var cell = port.Cell;
            if (cell.X != 1 && cell.X != layout.Width && cell.Y != 1 && cell.Y != layout.Height)
            {
                throw part.Mistake(
                    $"{kind} {port.Id} at {cell} is not on the grid's edge. Move it to row 1 or {layout.Height}, or to column 1 or {layout.Width}."
                );
            }

            if (layout.Obstacles.Contains(cell))
            {
                throw part.Mistake($"{kind} {port.Id} stands on the obstacle at {cell}. Move one of them.");
            }

            if (!taken.TryAdd(cell, port))
            {
                throw part.Mistake($"{kind} {port.Id} shares {cell} with {taken[cell].Id}. Give each port its own cell.");
            }
        }
    }

    private void CheckWaysOut(AreaShape shape)
    {
        if (shape.Outputs.Count == 0)
        {
            var span = layout.Areas[shape.Index];
            throw areaParts[shape.Index]
                .Mistake($"area {shape.Id} has no output. Add one on the grid's edge in columns {span.FromX} to {span.ToX}.");
        }

        foreach (var (input, cell) in shape.Inputs.Zip(shape.InputCells))
        {
            if (shape.StepsToOutput[cell] == Board.Unreachable)
            {
                var part = layout.Inputs.Zip(root["inputs"].AsList()).First(pair => pair.First == input).Second;
                throw part.Mistake(
                    $"input {input.Id} cannot reach an output of its area {shape.Id}. Move it, or open a way through the obstacles."
                );
            }
        }
    }
}
