namespace AreaActors.Planning;

/// <summary>
/// The planned actions as a dependency graph (Hönig et al., "Persistent and Robust Execution of MAPF Schedules in Warehouses"):
/// each waits for its shuttle's earlier actions, and for the shuttles planned into its cell before it. Actions are added in
/// an order that is legal one by one, so the graph has no cycle, and whatever does not depend on each other runs at once.
/// </summary>
internal sealed class ActionGraph(Grid grid)
{
    private readonly Queue<int>?[] entering = new Queue<int>?[grid.Size];
    private readonly List<Itinerary?> itineraries = [];

    /// <summary>The itineraries that are not empty, oldest first. <see cref="DropFinished"/> keeps it so.</summary>
    public List<Itinerary> Active { get; } = [];

    /// <summary>The shuttle that may enter the cell next, or <see cref="Board.NoShuttle"/>.</summary>
    public int NextInto(int cell) => entering[cell] is { Count: > 0 } queue ? queue.Peek() : Board.NoShuttle;

    public Itinerary Of(int shuttle)
    {
        while (itineraries.Count <= shuttle)
        {
            itineraries.Add(null);
        }

        return itineraries[shuttle] ??= new Itinerary(shuttle);
    }

    /// <summary>Plans a step or a load into a cell, or <see cref="Itinerary.Unload"/>.</summary>
    public void Add(int shuttle, int cell)
    {
        var itinerary = Of(shuttle);
        if (itinerary.Count == 0)
        {
            Active.Add(itinerary);
        }

        itinerary.Add(cell);
        if (cell != Itinerary.Unload)
        {
            (entering[cell] ??= new Queue<int>()).Enqueue(shuttle);
        }
    }

    /// <summary>Takes a shuttle's next action out of the graph, as it is released.</summary>
    public void Release(Itinerary itinerary)
    {
        if (itinerary[0] != Itinerary.Unload)
        {
            entering[itinerary[0]]!.Dequeue();
        }

        itinerary.Advance();
    }

    public void DropFinished() => Active.RemoveAll(static itinerary => itinerary.Count == 0);

    public void Clear()
    {
        Active.ForEach(static itinerary => itinerary.Clear());
        Active.Clear();
        foreach (var queue in entering)
        {
            queue?.Clear();
        }
    }
}
