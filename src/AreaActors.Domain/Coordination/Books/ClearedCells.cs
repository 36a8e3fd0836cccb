using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using Topic = AreaActors.Domain.Protocol.Announcement.Types.Kind;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>The cells that are lanes until they are refilled. Like the blocked cells, they follow from announcements.</summary>
/// <param name="layout">The store.</param>
/// <param name="changeSpace">Is called with an area, and the change in that area's capacity.</param>
internal sealed class ClearedCells(Layout layout, Action<int, int> changeSpace)
{
    private readonly Dictionary<int, AreaShape> shapes = [];
    private readonly int[] clearedStorage = new int[layout.Areas.Count];

    public SortedDictionary<long, ClearedCell> All { get; } = [];

    public bool Contains(Cell cell) => All.ContainsKey(BlockedCell.KeyOf(cell.X, cell.Y));

    public IEnumerable<ClearedCell> In(int area) => All.Values.Where(cell => layout.AreaAt(cell.X) == area);

    public IEnumerable<Cell> StorageOf(int area) => ShapeOf(area).Grid.StorageCells.Select(ShapeOf(area).Grid.CellAt);

    public void Announced(Announcement announced)
    {
        if (announced.Topic == Topic.CellCleared)
        {
            Add(
                new ClearedCell
                {
                    X = announced.X,
                    Y = announced.Y,
                    By = announced.By,
                    Reason = announced.Text,
                    SinceMs = announced.TimeMs,
                    Number = announced.Number,
                }
            );
        }
        else if (announced.Topic == Topic.CellRefilled && All.Remove(BlockedCell.KeyOf(announced.X, announced.Y), out var cell))
        {
            Count(cell.Cell, -1);
        }
    }

    public void Add(ClearedCell cell)
    {
        All.Add(cell.Key, cell);
        Count(cell.Cell, +1);
    }

    /// <summary>Straight after a relayout, a cell may be off the grid.</summary>
    private void Count(Cell cell, int change)
    {
        var area = layout.AreaAt(cell.X);
        var shape = ShapeOf(area);
        if (layout.Contains(cell) && shape.Grid.IsStorage(shape.Grid.IndexOf(cell)))
        {
            var before = Math.Max(0, shape.Capacity - clearedStorage[area]);
            clearedStorage[area] += change;
            changeSpace(area, Math.Max(0, shape.Capacity - clearedStorage[area]) - before);
        }
    }

    private AreaShape ShapeOf(int area) => shapes.GetValueOrDefault(area) ?? (shapes[area] = new AreaShape(layout, area));
}
