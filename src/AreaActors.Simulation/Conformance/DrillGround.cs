using AreaActors.Planning;

namespace AreaActors.Simulation.Conformance;

/// <summary>
/// Where in a layout the conformance check drives: a straight line from an input, and the ways from there to an output.
/// </summary>
internal sealed class DrillGround
{
    private const int LineLength = 5;

    private static readonly Cell[] Directions = [new(-1, 0), new(1, 0), new(0, 1), new(0, -1)];

    private readonly Layout layout;

    /// <exception cref="BadInputException">The layout has no such line.</exception>
    public DrillGround(Layout layout)
    {
        this.layout = layout;
        var lines =
            from input in layout.Inputs
            from direction in Directions
            let cells = Enumerable.Range(0, LineLength).Select(steps => Step(input.Cell, direction, steps)).ToArray()
            where cells.All(cell => IsOpen(cell, layout.AreaAt(input.Cell.X)))
            select (input, cells);
        (Input, Line) = lines.FirstOrDefault() is ({ }, { }) found
            ? found
            : throw new BadInputException(
                $"The check needs an input with {LineLength - 1} open cells in a line from it, in its own area, and {layout.Name} has none. Use another layout, or the check's own."
            );
    }

    public Port Input { get; }

    /// <summary>It begins on the input.</summary>
    public IReadOnlyList<Cell> Line { get; }

    /// <summary>The output of an area other than the input's, if there is one.</summary>
    public Cell? Elsewhere =>
        layout.Outputs.FirstOrDefault(output => layout.AreaAt(output.Cell.X) != layout.AreaAt(Input.Cell.X))?.Cell;

    /// <summary>
    /// The nearest output, and the cells on which a shuttle stops on its way there. Null if another shuttle bars it.
    /// </summary>
    public (Port Output, List<Cell> Stops)? WayOut(Cell from, Cell? taken)
    {
        var area = layout.AreaAt(from.X);
        var stopsTo = new Dictionary<Cell, List<Cell>> { [from] = [] };
        for (var reached = new Queue<Cell>([from]); reached.TryDequeue(out var cell);)
        {
            if (layout.Outputs.FirstOrDefault(port => port.Cell == cell) is { } output)
            {
                return (output, stopsTo[cell]);
            }

            foreach (var direction in Directions)
            {
                for (var next = Step(cell, direction, 1); IsOpen(next, area) && next != taken; next = Step(next, direction, 1))
                {
                    if (stopsTo.TryAdd(next, [.. stopsTo[cell], next]))
                    {
                        reached.Enqueue(next);
                    }
                }
            }
        }

        return null;
    }

    private static Cell Step(Cell from, Cell direction, int steps) =>
        new(from.X + (direction.X * steps), from.Y + (direction.Y * steps));

    private bool IsOpen(Cell cell, int area) =>
        layout.Contains(cell) && layout.AreaAt(cell.X) == area && !layout.Obstacles.Contains(cell);
}
