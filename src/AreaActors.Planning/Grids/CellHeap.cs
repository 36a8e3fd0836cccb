namespace AreaActors.Planning.Grids;

/// <summary>
/// Cells by least cost, ties going to the lower index so that every search is repeatable. Searches are slower with
/// PriorityQueue: see the heap benchmark in docs/measurements.md.
/// </summary>
internal sealed class CellHeap
{
    private long[] entries = new long[256];
    private int count;

    public void Clear() => count = 0;

    public void Push(int cell, int cost)
    {
        if (count == entries.Length)
        {
            Array.Resize(ref entries, count * 2);
        }

        var entry = ((long)cost << 32) | (uint)cell;
        var at = count++;
        for (; at > 0 && entries[(at - 1) >> 1] > entry; at = (at - 1) >> 1)
        {
            entries[at] = entries[(at - 1) >> 1];
        }

        entries[at] = entry;
    }

    public bool TryPop(out int cell, out int cost)
    {
        (cell, cost) = ((int)entries[0], (int)(entries[0] >> 32));
        if (count == 0)
        {
            return false;
        }

        // The last entry stays where it is, so a lone child may be compared with its neighbour too.
        var last = entries[--count];
        var at = 0;
        for (var child = 1; child < count; child = (2 * at) + 1)
        {
            child += entries[child + 1] < entries[child] ? 1 : 0;
            if (entries[child] >= last)
            {
                break;
            }

            entries[at] = entries[child];
            at = child;
        }

        entries[at] = last;
        return true;
    }
}
