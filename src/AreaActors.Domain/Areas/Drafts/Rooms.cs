namespace AreaActors.Domain.Areas.Drafts;

/// <summary>The cells that the plan keeps empty for bags from next door, by their hand-overs.</summary>
internal sealed class Rooms
{
    private readonly Dictionary<long, int> cells = [];
    private readonly HashSet<long> overdue = [];

    /// <summary>The number of rooms. Each room takes up as much of the area's space as a stored bag.</summary>
    public int Count => cells.Count;

    /// <summary>Whether any room will soon be filled or given back.</summary>
    public bool AreInUse => cells.Count > overdue.Count;

    public bool Has(long handOver) => cells.ContainsKey(handOver);

    /// <summary>The cell of a hand-over's room, or 0 if the hand-over has no room.</summary>
    public int CellOf(long handOver) => cells.GetValueOrDefault(handOver);

    public bool Covers(int cell) => cells.ContainsValue(cell);

    public bool IsInUse(int cell) => cells.Count > 0 && cells.Any(room => room.Value == cell && !IsOverdue(room.Key));

    /// <summary>Whether the sender has been silent for so long that the room counts as a blocked cell.</summary>
    public bool IsOverdue(long handOver) => overdue.Contains(handOver);

    public void MarkOverdue(long handOver) => overdue.Add(handOver);

    public void Add(long handOver, int cell) => cells[handOver] = cell;

    /// <returns>The cell of the hand-over's room, or 0 if it had no room.</returns>
    public int Remove(long handOver)
    {
        overdue.Remove(handOver);
        return cells.Remove(handOver, out var cell) ? cell : 0;
    }

    /// <summary>Forgets the cells, but not which hand-overs are overdue.</summary>
    public void ClearCells() => cells.Clear();
}
