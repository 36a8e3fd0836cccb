using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Escorts;

/// <summary>
/// The open cells connected to a root, and the sides into which a shuttle standing on any one of them cuts the rest.
/// Found for all cells at once by Hopcroft and Tarjan's search for cut vertices.
/// </summary>
internal sealed class Sides
{
    private const int RootSide = -1;

    private readonly int[] directions;

    // Cells are numbered from 1 as the search reaches them, so that a subtree is a range and 0 means not connected.
    private readonly int[] number;
    private readonly int[] subtreeSize;

    // The parent of each cell whose subtree hangs on that parent alone, or else 0.
    private readonly int[] hangsOn;

    public Sides(Board board, int root)
    {
        var size = board.Grid.Size;
        directions = board.Grid.Directions;
        (number, subtreeSize, hangsOn) = (new int[size], new int[size], new int[size]);
        var (lowest, tried) = (new int[size], new byte[size]);
        var stack = new Stack<int>();
        Enter(root);
        while (stack.TryPeek(out var cell))
        {
            if (tried[cell] < 4)
            {
                var next = cell + directions[tried[cell]++];
                if (number[next] > 0)
                {
                    lowest[cell] = Math.Min(lowest[cell], number[next]);
                }
                else if (board.IsOpen(next))
                {
                    Enter(next);
                }

                continue;
            }

            stack.Pop();
            subtreeSize[cell] = Cells.Count - number[cell] + 1;
            if (stack.TryPeek(out var parent))
            {
                lowest[parent] = Math.Min(lowest[parent], lowest[cell]);
                hangsOn[cell] = lowest[cell] >= number[parent] ? parent : 0;
            }
        }

        void Enter(int cell)
        {
            Cells.Add(cell);
            lowest[cell] = number[cell] = Cells.Count;
            stack.Push(cell);
        }
    }

    public List<int> Cells { get; } = [];

    public bool Contains(int cell) => number[cell] > 0;

    /// <summary>Whether a way that avoids <paramref name="cut"/> joins two other cells.</summary>
    public bool AreJoined(int cut, int first, int second) => SideOf(cut, first) == SideOf(cut, second);

    /// <summary>The number of cells on the side of <paramref name="cut"/> that holds <paramref name="cell"/>.</summary>
    public int SizeOf(int cut, int cell)
    {
        if (SideOf(cut, cell) is var side and not RootSide)
        {
            return subtreeSize[side];
        }

        var size = Cells.Count - 1;
        foreach (var direction in directions)
        {
            size -= hangsOn[cut + direction] == cut ? subtreeSize[cut + direction] : 0;
        }

        return size;
    }

    /// <summary>The number of cells that a shuttle, after this step, cuts off from the cell it came from.</summary>
    public int SizeAhead(int from, int to) => Cells.Count - 1 - SizeOf(to, from);

    /// <summary>The number of free cells on the side of <paramref name="cut"/> that holds <paramref name="cell"/>.</summary>
    public int FreeCells(Board board, int cut, int cell)
    {
        var (side, count) = (SideOf(cut, cell), 0);
        foreach (var other in Cells)
        {
            count += other != cut && board.IsFree(other) && SideOf(cut, other) == side ? 1 : 0;
        }

        return count;
    }

    private int SideOf(int cut, int cell)
    {
        foreach (var direction in directions)
        {
            var child = cut + direction;
            if (hangsOn[child] == cut && number[cell] >= number[child] && number[cell] < number[child] + subtreeSize[child])
            {
                return child;
            }
        }

        return RootSide;
    }
}
