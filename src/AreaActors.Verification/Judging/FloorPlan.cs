using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>The verifier's own flat view of a layout, for what it asks at every step.</summary>
internal sealed class FloorPlan
{
    private readonly int height;
    private readonly bool[] laneColumns;
    private readonly bool[] laneRows;
    private readonly int[] deckOfColumn;
    private readonly bool[] obstacles;
    private readonly bool[] ports;

    public FloorPlan(Layout layout)
    {
        height = layout.Height;
        (HasConvoys, RoundTripSeconds) = (layout.Convoys, 2 * layout.LatencySeconds);
        laneColumns = [.. Enumerable.Range(0, layout.Width + 1).Select(layout.LaneColumns.Contains)];
        laneRows = [.. Enumerable.Range(0, height + 1).Select(layout.LaneRows.Contains)];
        deckOfColumn = new int[layout.Width + 2];
        foreach (var (index, deck) in layout.Decks.Index())
        {
            deckOfColumn.AsSpan(deck.FromX..(deck.ToX + 1)).Fill(index);
        }

        (obstacles, ports) = (new bool[layout.Width * height], new bool[layout.Width * height]);
        foreach (var cell in layout.Obstacles)
        {
            obstacles[IndexOf(cell)] = true;
        }

        foreach (var port in layout.Inputs.Concat(layout.Outputs))
        {
            ports[IndexOf(port.Cell)] = true;
        }
    }

    public bool HasConvoys { get; }

    public double RoundTripSeconds { get; }

    public int CellCount => obstacles.Length;

    /// <summary>Cells are numbered column by column, from 0.</summary>
    public int IndexOf(Cell cell) => ((cell.X - 1) * height) + cell.Y - 1;

    public Cell CellAt(int index) => new((index / height) + 1, (index % height) + 1);

    public int DeckOf(Cell cell) => deckOfColumn[cell.X];

    /// <summary>The cells that are one step away, without those on another deck. Some may be off the grid.</summary>
    public IEnumerable<Cell> Around(Cell cell) =>
        new Cell[] { new(cell.X - 1, cell.Y), new(cell.X + 1, cell.Y), new(cell.X, cell.Y - 1), new(cell.X, cell.Y + 1) }.Where(
            next => DeckOf(next) == DeckOf(cell)
        );

    /// <summary>The cells that can be reached from any of the starts over cells that are allowed, nearest first.</summary>
    public IEnumerable<Cell> Reach(IEnumerable<Cell> starts, Func<Cell, bool> isAllowed)
    {
        var (seen, open) = (new HashSet<Cell>(), new Queue<Cell>(starts));
        while (open.TryDequeue(out var cell))
        {
            var isOnGrid = cell.X >= 1 && cell.X < laneColumns.Length && cell.Y >= 1 && cell.Y <= height;
            if (isOnGrid && !IsObstacle(cell) && seen.Add(cell) && isAllowed(cell))
            {
                yield return cell;
                foreach (var next in Around(cell))
                {
                    open.Enqueue(next);
                }
            }
        }
    }

    public bool IsObstacle(Cell cell) => obstacles[IndexOf(cell)];

    public bool IsLane(Cell cell) => laneColumns[cell.X] || laneRows[cell.Y];

    public bool IsStorage(Cell cell) => !IsLane(cell) && !ports[IndexOf(cell)];
}
