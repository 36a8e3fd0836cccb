using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Plans;

/// <summary>
/// The planned actions as a dependency graph (Hönig et al., "Persistent and Robust Execution of MAPF Schedules in Warehouses"):
/// each waits for its shuttle's earlier actions, and for the shuttles planned into its cell before it. Actions are added in
/// a sequence that is legal step by step, so the graph has no cycle, and whatever does not depend on each other runs at once.
/// </summary>
/// <remarks>
/// Actions are indexes into one small array. That saves cache misses in a large store, where many areas share a thread.
/// </remarks>
internal sealed class ActionGraph(Grid grid)
{
    /// <summary>The index that stands for no action.</summary>
    public const int None = 0;

    /// <summary>In place of a cell: leave the grid from the output that the shuttle stands on.</summary>
    public const int Unload = -1;

    private readonly (int First, int Last)[] intoCell = new (int, int)[grid.Size];
    private Node[] nodes = new Node[64];
    private int[] lastOfShuttle = new int[64];
    private int used;
    private int firstSpare;

    /// <summary>
    /// The next action of each shuttle that has any, oldest plan first. <see cref="None"/> until <see cref="DropFinished"/>.
    /// </summary>
    public List<int> Due { get; } = [];

    public int ShuttleOf(int action) => nodes[action].Shuttle;

    /// <summary>The cell that it enters, or <see cref="Unload"/>. For <see cref="None"/>, a wall.</summary>
    public int CellOf(int action) => nodes[action].Cell;

    /// <summary>The same shuttle's action after this one.</summary>
    public int After(int action) => nodes[action].NextOfShuttle;

    /// <summary>The action that may enter the cell next.</summary>
    public int NextInto(int cell) => intoCell[cell].First;

    /// <summary>Whether no other action is planned into its cell before it.</summary>
    public bool HasRightOfWay(int action) => nodes[action].HasRightOfWay;

    /// <summary>Plans a step or a load into a cell, or <see cref="Unload"/>.</summary>
    public void Add(int shuttle, int cell)
    {
        var action = TakeSpare();
        nodes[action] = new Node { Shuttle = shuttle, Cell = cell };
        if (shuttle >= lastOfShuttle.Length)
        {
            Array.Resize(ref lastOfShuttle, shuttle * 2);
        }

        if (lastOfShuttle[shuttle] == None)
        {
            Due.Add(action);
        }
        else
        {
            nodes[lastOfShuttle[shuttle]].NextOfShuttle = action;
        }

        lastOfShuttle[shuttle] = action;
        if (cell != Unload)
        {
            JoinQueue(action, ref intoCell[cell]);
        }
    }

    /// <summary>Takes so many actions of a shuttle out of the graph, from its due one on. Each must have the right of way.</summary>
    public void Release(int action, int count = 1)
    {
        var place = Due.IndexOf(action);
        for (; count > 0; count--)
        {
            var node = nodes[action];
            if (node.Cell != Unload)
            {
                intoCell[node.Cell].First = node.NextIntoCell;
                nodes[node.NextIntoCell].HasRightOfWay = node.NextIntoCell != None;
            }

            if (node.NextOfShuttle == None)
            {
                lastOfShuttle[node.Shuttle] = None;
            }

            (nodes[action].NextOfShuttle, firstSpare) = (firstSpare, action);
            action = node.NextOfShuttle;
        }

        Due[place] = action;
    }

    public void DropFinished() => Due.RemoveAll(static action => action == None);

    public void Clear()
    {
        Array.Clear(intoCell);
        Array.Clear(lastOfShuttle);
        Due.Clear();
        (used, firstSpare) = (0, None);
    }

    private void JoinQueue(int action, ref (int First, int Last) queue)
    {
        if (queue.First == None)
        {
            (queue.First, nodes[action].HasRightOfWay) = (action, true);
        }
        else
        {
            nodes[queue.Last].NextIntoCell = action;
        }

        queue.Last = action;
    }

    private int TakeSpare()
    {
        if (firstSpare is not None and var spare)
        {
            firstSpare = nodes[spare].NextOfShuttle;
            return spare;
        }

        if (++used == nodes.Length)
        {
            Array.Resize(ref nodes, used * 2);
        }

        return used;
    }

    private record struct Node(int Shuttle, int Cell, int NextOfShuttle, int NextIntoCell, bool HasRightOfWay);
}
