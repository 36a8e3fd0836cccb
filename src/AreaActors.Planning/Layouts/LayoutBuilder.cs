using System.Globalization;
using System.Text.RegularExpressions;

namespace AreaActors.Planning;

/// <summary>Makes a layout in code. It has a property for each key of a layout file, with the same default.</summary>
public sealed partial class LayoutBuilder
{
    private static readonly Layout Usual = new();

    /// <inheritdoc cref="Layout.Name"/>
    public string Name { get; set; } = Usual.Name;

    /// <inheritdoc cref="Layout.Width"/>
    public required int Width { get; set; }

    /// <inheritdoc cref="Layout.Height"/>
    public required int Height { get; set; }

    /// <summary>The areas, which must tile the grid.</summary>
    public IList<AreaSpan> Areas { get; init; } = [];

    /// <summary>The decks, if there are any. They must tile the grid on area borders.</summary>
    public IList<DeckSpan> Decks { get; init; } = [];

    /// <inheritdoc cref="Layout.Inputs"/>
    public IList<Port> Inputs { get; init; } = [];

    /// <inheritdoc cref="Layout.Outputs"/>
    public IList<Port> Outputs { get; init; } = [];

    /// <inheritdoc cref="Layout.CellWidthMetres"/>
    public double CellWidthMetres { get; set; } = Usual.CellWidthMetres;

    /// <inheritdoc cref="Layout.CellDepthMetres"/>
    public double CellDepthMetres { get; set; } = Usual.CellDepthMetres;

    /// <inheritdoc cref="Layout.MaxSpeed"/>
    public double MaxSpeed { get; set; } = Usual.MaxSpeed;

    /// <inheritdoc cref="Layout.Acceleration"/>
    public double Acceleration { get; set; } = Usual.Acceleration;

    /// <inheritdoc cref="Layout.Convoys"/>
    public bool Convoys { get; set; } = Usual.Convoys;

    /// <inheritdoc cref="Layout.LatencySeconds"/>
    public double LatencySeconds { get; set; }

    /// <inheritdoc cref="Layout.MassKg"/>
    public double MassKg { get; set; } = Usual.MassKg;

    /// <inheritdoc cref="Layout.RollingFriction"/>
    public double RollingFriction { get; set; } = Usual.RollingFriction;

    /// <inheritdoc cref="Layout.Recovery"/>
    public double Recovery { get; set; }

    /// <inheritdoc cref="Layout.LoadSeconds"/>
    public double LoadSeconds { get; set; } = Usual.LoadSeconds;

    /// <inheritdoc cref="Layout.UnloadSeconds"/>
    public double UnloadSeconds { get; set; } = Usual.UnloadSeconds;

    /// <inheritdoc cref="Layout.LaneRows"/>
    public IList<int> LaneRows { get; init; } = [];

    /// <inheritdoc cref="Layout.LaneColumns"/>
    public IList<int> LaneColumns { get; init; } = [];

    /// <inheritdoc cref="Layout.Obstacles"/>
    public IList<Cell> Obstacles { get; init; } = [];

    /// <summary>Checks the layout as a file is checked. Later changes to this builder do not reach it.</summary>
    /// <exception cref="BadInputException">It is not sound. The message names the part, by its keys in a file.</exception>
    public Layout Build()
    {
        var json = new Layout
        {
            Name = Name,
            Width = Width,
            Height = Height,
            Areas = [.. Areas],
            Decks = [.. Decks],
            Inputs = [.. Inputs],
            Outputs = [.. Outputs],
            CellWidthMetres = CellWidthMetres,
            CellDepthMetres = CellDepthMetres,
            MaxSpeed = MaxSpeed,
            Acceleration = Acceleration,
            Convoys = Convoys,
            LatencySeconds = LatencySeconds,
            MassKg = MassKg,
            RollingFriction = RollingFriction,
            Recovery = Recovery,
            LoadSeconds = LoadSeconds,
            UnloadSeconds = UnloadSeconds,
            LaneRows = LaneRows.ToHashSet(),
            LaneColumns = LaneColumns.ToHashSet(),
            Obstacles = Obstacles.ToHashSet(),
        }.ToJson();
        try
        {
            return Layout.Parse(json, "layout");
        }
        catch (BadInputException mistake) when (Place().Match(mistake.Message) is { Success: true } place)
        {
            // The caller has never seen this text, so a line is shown in place of its number. Each part has a line to itself.
            var line = json.Split('\n')[int.Parse(place.Groups["line"].Value, CultureInfo.InvariantCulture) - 1];
            var twin = place.Groups["twin"] is { Success: true } kind ? $"another {kind.Value} " : "";
            throw new BadInputException(
                $"The layout, at {line.Trim(' ', ',', ':', '[', ']')}: {twin}{mistake.Message[place.Length..]}"
            );
        }
    }

    /// <summary>Takes over all that is not the floor plan: the size of a cell, the shuttles and the times of the ports.</summary>
    internal LayoutBuilder WithHardwareOf(Layout other)
    {
        (CellWidthMetres, CellDepthMetres) = (other.CellWidthMetres, other.CellDepthMetres);
        (MaxSpeed, Acceleration, Convoys, LatencySeconds) = (other.MaxSpeed, other.Acceleration, other.Convoys, other.LatencySeconds);
        (MassKg, RollingFriction, Recovery) = (other.MassKg, other.RollingFriction, other.Recovery);
        (LoadSeconds, UnloadSeconds) = (other.LoadSeconds, other.UnloadSeconds);
        return this;
    }

    [GeneratedRegex(@"^layout, line (?<line>\d+): (the (?<twin>\w+) on line \d+ )?")]
    private static partial Regex Place();
}
