using AreaActors.Planning.Grids;
using AreaActors.Planning.Text;

namespace AreaActors.Planning.Layouts;

/// <summary>An area or a deck as the file gives it.</summary>
internal sealed record ColumnRange(string Id, int FromX, int ToX, JsonPart Part);

/// <summary>
/// Judges whether a store can work. The JSON parts are those that the layout came from, so that mistakes have lines.
/// </summary>
internal sealed class LayoutChecks(Layout layout, JsonPart root, List<ColumnRange> areas, List<ColumnRange> decks)
{
    private const int MostWarnings = 20;

    /// <summary>Throws at the first mistake, and otherwise returns the warnings.</summary>
    public IReadOnlyList<string> Run()
    {
        if (areas.Count == 0)
        {
            throw root["areas"].Mistake("the store has no area. Add one that covers every column.");
        }

        CheckTiling("area", areas);
        CheckTiling("deck", decks);
        CheckDeckBorders();
        var taken = new Dictionary<Cell, Port>();
        CheckPorts("input", layout.Inputs, root["inputs"], taken);
        CheckPorts("output", layout.Outputs, root["outputs"], taken);
        CheckDeckInputs();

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
                    areas[index]
                        .Part.Mistake(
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

    private void CheckTiling(string kind, List<ColumnRange> ranges)
    {
        CheckIds(kind, ranges.Select(range => range.Id), ranges.ConvertAll(range => range.Part));
        ColumnRange? previous = null;
        foreach (var range in ranges)
        {
            var firstFree = (previous?.ToX ?? 0) + 1;
            if (range.ToX < range.FromX)
            {
                throw range.Part.Mistake(
                    $"{kind} {range.Id} ends at column {range.ToX}, before it starts at {range.FromX}. Swap \"fromX\" and \"toX\"."
                );
            }

            if (range.FromX < firstFree)
            {
                throw range.Part.Mistake(
                    $"{kind} {range.Id} overlaps {kind} {previous!.Id} from column {range.FromX}. Give each column to one {kind}."
                );
            }

            if (range.FromX > firstFree)
            {
                throw Gap(range.Part, firstFree, range.FromX - 1);
            }

            previous = range;
        }

        if (previous?.ToX < layout.Width)
        {
            throw Gap(previous.Part, previous.ToX + 1, layout.Width);
        }

        BadInputException Gap(JsonPart part, int fromX, int toX) =>
            part.Mistake(
                $"there is a gap: no {kind} has {(fromX == toX ? $"column {toX}" : $"columns {fromX} to {toX}")}. Give each column to one {kind}."
            );
    }

    private void CheckDeckBorders()
    {
        var areaIds = areas.Select(area => area.Id).ToHashSet();
        foreach (var deck in decks)
        {
            if (areas[layout.AreaAt(deck.ToX)] is var cut && cut.ToX != deck.ToX)
            {
                throw deck.Part.Mistake(
                    $"deck {deck.Id} ends at column {deck.ToX}, inside area {cut.Id}, which has columns {cut.FromX} to {cut.ToX}. End it where an area ends."
                );
            }

            // A pause names either by its id alone.
            if (areaIds.Contains(deck.Id))
            {
                throw deck.Part.Mistake($"an area is also called {Wording.Quote(deck.Id)}. Give the deck an id of its own.");
            }
        }
    }

    private void CheckDeckInputs()
    {
        if (decks.Where((_, index) => !layout.InputsByDeck.Contains(index)).FirstOrDefault() is { } deck)
        {
            throw deck.Part.Mistake($"deck {deck.Id} has no input. Add one on its edge, in columns {deck.FromX} to {deck.ToX}.");
        }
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
            var (cell, deck) = (port.Cell, layout.DecksOrWhole[layout.DeckAt(port.Cell.X)]);
            if (cell.X != deck.FromX && cell.X != deck.ToX && cell.Y != 1 && cell.Y != layout.Height)
            {
                throw part.Mistake(
                    $"{kind} {port.Id} at {cell} is not on the grid's edge. Move it to row 1 or {layout.Height}, or to column {deck.FromX} or {deck.ToX}."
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
            throw areas[shape.Index]
                .Part.Mistake(
                    $"area {shape.Id} has no output. Add one on the grid's edge in columns {span.FromX} to {span.ToX}."
                );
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
