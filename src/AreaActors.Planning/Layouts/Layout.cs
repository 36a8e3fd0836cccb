using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;

namespace AreaActors.Planning;

/// <summary>A store's floor plan. Instances come from a file or a <see cref="LayoutBuilder"/>, and have passed the checks.</summary>
public sealed partial class Layout
{
    /// <summary>In place of an input's id: the store chooses.</summary>
    public const string AnyInput = "*";

    internal Layout() { }

    /// <summary>What the layout is called.</summary>
    public string Name { get; internal init; } = "store";

    /// <summary>The number of columns.</summary>
    public int Width { get; internal init; }

    /// <summary>The number of rows.</summary>
    public int Height { get; internal init; }

    /// <summary>The areas, from left to right.</summary>
    public IReadOnlyList<AreaSpan> Areas { get; internal init; } = [];

    /// <summary>The levels or halls, from left to right. Empty if the store is all one.</summary>
    public IReadOnlyList<DeckSpan> Decks { get; internal init; } = [];

    /// <summary>Where bags enter.</summary>
    public IReadOnlyList<Port> Inputs { get; internal init; } = [];

    /// <summary>Where bags leave.</summary>
    public IReadOnlyList<Port> Outputs { get; internal init; } = [];

    /// <summary>A cell's size along x.</summary>
    public double CellWidthMetres { get; internal init; } = 0.8;

    /// <summary>A cell's size along y.</summary>
    public double CellDepthMetres { get; internal init; } = 1.2;

    /// <summary>A shuttle's top speed, in metres a second.</summary>
    public double MaxSpeed { get; internal init; } = 2;

    /// <summary>A shuttle's, in metres a second squared. It brakes as hard.</summary>
    public double Acceleration { get; internal init; } = 1;

    /// <summary>Whether the floor can start shuttles together and keep them in step, so that one may follow another closely.</summary>
    public bool Convoys { get; internal init; } = true;

    /// <summary>How long an order takes to reach a shuttle, and a report to come back.</summary>
    public double LatencySeconds { get; internal init; }

    /// <summary>A shuttle's mass with its bag, in kilograms. Only the energy depends on it.</summary>
    public double MassKg { get; internal init; } = 200;

    /// <summary>The force that resists rolling, as a share of the weight.</summary>
    public double RollingFriction { get; internal init; } = 0.01;

    /// <summary>The share of the energy of braking that a shuttle wins back, from 0 to 1.</summary>
    public double Recovery { get; internal init; }

    /// <summary>How long a bag stands on its input.</summary>
    public double LoadSeconds { get; internal init; } = 3;

    /// <summary>How long a bag stands on its output.</summary>
    public double UnloadSeconds { get; internal init; } = 3;

    /// <summary>The rows that are driven on, and not stored on.</summary>
    public IReadOnlySet<int> LaneRows { get; internal init; } = new HashSet<int>();

    /// <summary>The columns that are driven on, and not stored on.</summary>
    public IReadOnlySet<int> LaneColumns { get; internal init; } = new HashSet<int>();

    /// <summary>The cells that are never entered.</summary>
    public IReadOnlySet<Cell> Obstacles { get; internal init; } = new HashSet<Cell>();

    /// <summary>The storage cells that each area keeps free.</summary>
    internal int Reserve => Height - 1;

    /// <summary>The bags that all areas store while keeping their reserves.</summary>
    public int Capacity
    {
        get => field > 0 ? field : field = Enumerable.Range(0, Areas.Count).Sum(index => new AreaShape(this, index).Capacity);
        internal set;
    }

    /// <summary>The inputs of each area, by its index.</summary>
    internal ILookup<int, Port> InputsByArea => field ??= Inputs.ToLookup(port => AreaAt(port.Cell.X));

    internal ILookup<int, Port> OutputsByArea => field ??= Outputs.ToLookup(port => AreaAt(port.Cell.X));

    internal int LatencyMs => (int)Math.Ceiling(LatencySeconds * 1000);

    internal SharedTables Tables { get; } = new();

    internal IReadOnlyDictionary<string, Port> OutputsById => field ??= Outputs.ToDictionary(port => port.Id);

    internal bool Contains(Cell cell) => cell.X >= 1 && cell.X <= Width && cell.Y >= 1 && cell.Y <= Height;

    internal bool IsLane(Cell cell) => LaneRows.Contains(cell.Y) || LaneColumns.Contains(cell.X);

    /// <summary>The index of the area with this id, or those of the deck with it. An empty id stands for all.</summary>
    internal int[] AreasNamed(string id)
    {
        var deck = DeckNamed(id);
        return
        [
            .. Enumerable.Range(0, Areas.Count).Where(area => id.Length == 0 || Areas[area].Id == id || DeckOf(area) == deck),
        ];
    }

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

/// <summary>A level or a hall: a range of whole areas that no shuttle leaves.</summary>
/// <param name="Id">Its name.</param>
/// <param name="FromX">Its first column.</param>
/// <param name="ToX">Its last column.</param>
public sealed record DeckSpan(string Id, int FromX, int ToX);

/// <summary>An input or an output.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Cell">Where it stands.</param>
public sealed record Port(string Id, Cell Cell);
