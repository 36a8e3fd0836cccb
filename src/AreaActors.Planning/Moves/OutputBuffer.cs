using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Moves;

/// <summary>
/// Hütter, "More Shuttles, Less Cost", "Output Preparation": connected cells around an output that hold only requested
/// shuttles, kept as a shortest-path tree rooted in the output.
/// </summary>
internal sealed class OutputBuffer(Board board, int output)
{
    // Each cell with its parent. A parent comes before its children, so the last cell is always a leaf.
    private readonly List<(int Cell, int Parent)> tree = [];
    private readonly List<int> path = [];

    public bool IsEmpty => tree.Count == 0;

    /// <summary>
    /// Closes up the shuttles on a cleared road, given from the output outward, as a branch of the tree. Shuttles that are
    /// already in the buffer stay where they are.
    /// </summary>
    public void AddBranch(ReadOnlySpan<int> road)
    {
        var filled = 0;
        for (var at = 0; at < road.Length; at++)
        {
            if (board.IsFree(road[at]))
            {
                continue;
            }

            for (var from = at; from > filled; from--)
            {
                board.Step(road[from], road[from - 1]);
            }

            if (IndexOf(road[filled]) < 0)
            {
                tree.Add((road[filled], filled == 0 ? output : road[filled - 1]));
            }

            filled++;
        }
    }

    /// <summary>After the shuttle on the output has left: pushes from a leaf to the output, and drops that leaf.</summary>
    public void Refill()
    {
        path.Clear();
        for (var cell = tree[^1].Cell; cell != output; cell = tree[IndexOf(cell)].Parent)
        {
            path.Add(cell);
        }

        path.Add(output);
        PushMove.Along(board, CollectionsMarshal.AsSpan(path));
        tree.RemoveAt(tree.Count - 1);
    }

    private int IndexOf(int cell)
    {
        var index = tree.Count - 1;
        while (index >= 0 && tree[index].Cell != cell)
        {
            index--;
        }

        return index;
    }
}
