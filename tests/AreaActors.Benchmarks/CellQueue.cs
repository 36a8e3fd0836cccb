namespace AreaActors.Benchmarks;

/// <summary>What <see cref="Planning.Grids.CellHeap"/> would be with the library's queue. Ties go the same way.</summary>
internal sealed class CellQueue
{
    private readonly PriorityQueue<int, long> queue = new(256);

    public void Clear() => queue.Clear();

    public void Push(int cell, int cost) => queue.Enqueue(cell, ((long)cost << 32) | (uint)cell);

    public bool TryPop(out int cell, out int cost)
    {
        var found = queue.TryDequeue(out cell, out var key);
        cost = (int)(key >> 32);
        return found;
    }
}
