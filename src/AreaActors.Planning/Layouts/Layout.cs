using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;

namespace AreaActors.Planning;

/// <summary>A store's floor plan. Instances come from a layout file and have passed its checks.</summary>
public sealed partial class Layout
{
    /// <summary>In place of an input's id: the store chooses.</summary>
    public const string AnyInput = "*";

    internal Layout() { }

    /// <summary>What the layout is called.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The number of columns.</summary>
    public int Width { get; internal init; }

    /// <summary>The number of rows.</summary>
    public int Height { get; internal init; }

    /// <summary>The areas, from left to right.</summary>
    public IReadOnlyList<AreaSpan> Areas { get; internal init; } = [];

    /// <summary>Where bags enter.</summary>
    public IReadOnlyList<Port> Inputs { get; internal init; } = [];

    /// <summary>Where bags leave.</summary>
    public IReadOnlyList<Port> Outputs { get; internal init; } = [];

    internal double CellWidthMetres { get; init; } = 0.8;

    internal double CellDepthMetres { get; init; } = 1.2;

    /// <summary>Metres a second.</summary>
    internal double MaxSpeed { get; init; } = 2;

    /// <summary>Metres a second squared.</summary>
    internal double Acceleration { get; init; } = 1;

    internal double LoadSeconds { get; init; } = 3;

    internal double UnloadSeconds { get; init; } = 3;

    internal IReadOnlySet<int> LaneRows { get; init; } = new HashSet<int>();

    internal IReadOnlySet<int> LaneColumns { get; init; } = new HashSet<int>();

    internal IReadOnlySet<Cell> Obstacles { get; init; } = new HashSet<Cell>();

    /// <summary>The storage cells that each area keeps free.</summary>
    internal int Reserve => Height - 1;

    /// <summary>The bags that all areas store while keeping their reserves.</summary>
    internal int Capacity
    {
        get => field > 0 ? field : field = Enumerable.Range(0, Areas.Count).Sum(index => new AreaShape(this, index).Capacity);
        set;
    }

    /// <summary>The inputs of each area, by its index.</summary>
    internal ILookup<int, Port> InputsByArea => field ??= Inputs.ToLookup(port => AreaAt(port.Cell.X));

    internal ILookup<int, Port> OutputsByArea => field ??= Outputs.ToLookup(port => AreaAt(port.Cell.X));

    internal SharedTables Tables { get; } = new();

    internal IReadOnlyDictionary<string, Port> OutputsById => field ??= Outputs.ToDictionary(port => port.Id);

    internal bool Contains(Cell cell) => cell.X >= 1 && cell.X <= Width && cell.Y >= 1 && cell.Y <= Height;

    internal bool IsLane(Cell cell) => LaneRows.Contains(cell.Y) || LaneColumns.Contains(cell.X);

    /// <summary>The index of the area with this id, if there is one. An empty id stands for all.</summary>
    internal int[] AreasNamed(string id) => [.. Enumerable.Range(0, Areas.Count).Where(area => id.Length == 0 || Areas[area].Id == id)];

    /// <summary>The index in <see cref="Areas"/> of the area that holds a column of the grid.</summary>
    internal int AreaAt(int x)
    {
        var (low, high) = (0, Areas.Count - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = x > Areas[middle].ToX ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}

/// <summary>An area: a range of whole columns.</summary>
/// <param name="Id">Its name.</param>
/// <param name="FromX">Its first column.</param>
/// <param name="ToX">Its last column.</param>
public sealed record AreaSpan(string Id, int FromX, int ToX);

/// <summary>An input or an output.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Cell">Where it stands.</param>
public sealed record Port(string Id, Cell Cell);
