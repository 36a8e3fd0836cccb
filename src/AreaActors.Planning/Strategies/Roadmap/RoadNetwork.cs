using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Text;

namespace AreaActors.Planning.Strategies.Roadmap;

/// <summary>An area seen as a conventional store: lanes are its roads, and its reserve is a buffer around the outputs.</summary>
internal sealed class RoadNetwork
{
    private readonly Grid grid;
    private readonly bool[] isBuffer;

    /// <exception cref="BadInputException">Some cell could only be reached by moving stored shuttles.</exception>
    public RoadNetwork(AreaShape shape)
    {
        grid = shape.Grid;
        var board = new Board(grid);
        Depth = StepsFrom(board, shape.OutputCells);
        bool IsGate(int cell) =>
            grid.CellAt(cell) is var place
            && Depth[cell] != Board.Unreachable
            && (
                (place.X == grid.FromX && IsRoad(shape.Layout, place with { X = place.X - 1 }))
                || (place.X == grid.ToX && IsRoad(shape.Layout, place with { X = place.X + 1 }))
            );
        Gates = [.. grid.LaneCells.Where(IsGate)];
        Check(shape);

        // The outputs take turns, so that each gets its part of the reserve.
        var buffer = shape
            .OutputCells.Select(output => StepsFrom(board, output))
            .SelectMany(steps =>
                grid.StorageCells.Where(cell => steps[cell] != Board.Unreachable).OrderBy(cell => steps[cell]).Index()
            )
            .OrderBy(ranked => ranked.Index)
            .Select(ranked => ranked.Item)
            .Distinct()
            .Take(shape.Layout.Reserve)
            .ToList();
        isBuffer = new bool[grid.Size];
        buffer.ForEach(cell => isBuffer[cell] = true);
        BufferDepth = buffer.Select(cell => Depth[cell]).DefaultIfEmpty().Max();
    }

    /// <summary>Steps by road to the nearest output with nothing blocked.</summary>
    public int[] Depth { get; }

    /// <summary>The steps to an output from the farthest cell of the buffer.</summary>
    public int BufferDepth { get; }

    /// <summary>The border cells where a road goes on into the next area.</summary>
    public int[] Gates { get; }

    public bool IsBuffer(int cell) => isBuffer[cell];

    /// <summary>For each cell, the steps from the nearest source along open roads. A storage cell can only be the last.</summary>
    public int[] StepsFrom(Board board, params ReadOnlySpan<int> sources)
    {
        var steps = new int[grid.Size];
        Array.Fill(steps, Board.Unreachable);
        var queue = new Queue<int>();
        foreach (var source in sources)
        {
            if (board.IsOpen(source))
            {
                steps[source] = 0;
                queue.Enqueue(source);
            }
        }

        while (queue.TryDequeue(out var cell))
        {
            foreach (var direction in grid.Directions)
            {
                var next = cell + direction;
                if (board.IsOpen(next) && steps[next] == Board.Unreachable)
                {
                    steps[next] = steps[cell] + 1;
                    if (!grid.IsStorage(next))
                    {
                        queue.Enqueue(next);
                    }
                }
            }
        }

        return steps;
    }

    /// <summary>Follows falling step counts from a cell down to zero, on roads alone and straight on where it can.</summary>
    public void Descend(int[] steps, int cell, Road road)
    {
        road.Cells.Clear();
        road.Cells.Add(cell);
        bool Leads(int direction) => steps[cell + direction] == steps[cell] - 1 && !grid.IsStorage(cell + direction);
        for (var heading = grid.Directions[0]; steps[cell] > 0; road.Cells.Add(cell += heading))
        {
            for (var i = 0; !Leads(heading); i++)
            {
                heading = grid.Directions[i];
            }
        }

        road.Cells.Reverse();
    }

    private static bool IsRoad(Layout layout, Cell cell) =>
        layout.Contains(cell) && layout.IsLane(cell) && !layout.Obstacles.Contains(cell);

    private string? FindMistake(AreaShape shape)
    {
        if (Array.Find(grid.StorageCells, cell => Depth[cell] == Board.Unreachable) is > 0 and var stored)
        {
            return $"storage cell {grid.CellAt(stored)} touches no road that leads to an output of its area";
        }

        if (Array.Find(shape.InputCells, cell => Depth[cell] == Board.Unreachable) is > 0 and var input)
        {
            return $"no road leads from the input on {grid.CellAt(input)} to an output of its area";
        }

        var isJoined = shape.Index == 0 || Gates.Any(gate => grid.CellAt(gate).X == grid.FromX);
        return isJoined ? null : $"no road crosses the border before column {grid.FromX}";
    }

    private void Check(AreaShape shape)
    {
        if (FindMistake(shape) is { } mistake)
        {
            throw new BadInputException(
                $"The roadmap strategy cannot run layout {Wording.Quote(shape.Layout.Name)}: {mistake}. "
                    + "Add lanes, make a layout with \"layout make --kind roadmap\", or choose another strategy."
            );
        }
    }
}
