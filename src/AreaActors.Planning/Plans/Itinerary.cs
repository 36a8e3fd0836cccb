namespace AreaActors.Planning;

/// <summary>What is planned for one shuttle and not yet released: the cells that it will enter, in order.</summary>
internal sealed class Itinerary(int shuttle)
{
    /// <summary>In place of a cell: leave the grid from the output that it stands on.</summary>
    public const int Unload = -1;

    private readonly List<int> cells = [];
    private int released;

    public int Shuttle => shuttle;

    public int Count => cells.Count - released;

    public int this[int index] => cells[released + index];

    public void Add(int cell) => cells.Add(cell);

    public void Advance()
    {
        if (++released == cells.Count)
        {
            Clear();
        }
    }

    public void Clear()
    {
        cells.Clear();
        released = 0;
    }
}
