using AreaActors.Planning.Text;

namespace AreaActors.Planning.Layouts;

/// <summary>Reads a layout file's keys and values. <see cref="LayoutChecks"/> then judges how they fit together.</summary>
internal static class LayoutReader
{
    public const int Version = 2;
    public const int MostMegabytes = 32;
    public const int MostColumns = 1_000_000;
    public const int MostRows = 1_000;
    public const int MostCells = 10_000_000;
    public const int LongestId = 100;

    private const double LeastMeasure = 0.001;
    private const double MostMeasure = 3600;
    private const double MostKilograms = 100_000;

    /// <summary>The waits of a hand-over and of an overdue order are made for a round trip of no more than a few seconds.</summary>
    private const double MostLatencySeconds = 2;

    public static Layout Read(ReadOnlySpan<byte> utf8, string sourceName)
    {
        var root = JsonPart.Parse(utf8, sourceName, "layout");

        // Before the keys are checked, since a newer version will have keys that this one does not know.
        if (root.Find("version") is { } version && version.AsWholeNumber(1, int.MaxValue) is var number and > Version)
        {
            throw version.Mistake(
                $"the layout is of version {number}, and this program reads version {Version}. Install a newer area-actors."
            );
        }

        root.AsObject(
            "$schema",
            "version",
            "name",
            "width",
            "height",
            "cell",
            "shuttle",
            "loadSeconds",
            "unloadSeconds",
            "areas",
            "decks",
            "inputs",
            "outputs",
            "lanes",
            "obstacles"
        );
        var (width, height) = (root["width"].AsWholeNumber(1, MostColumns), root["height"].AsWholeNumber(1, MostRows));
        if ((long)width * height > MostCells)
        {
            throw root["width"].Mistake($"{width} by {height} is more than the limit of {MostCells} cells.");
        }

        Cell CellOf(JsonPart part) => new(part["x"].AsWholeNumber(1, width), part["y"].AsWholeNumber(1, height));
        Port PortOf(JsonPart part) => new(IdOf(part.AsObject("id", "x", "y")), CellOf(part));
        ColumnRange RangeOf(JsonPart part) =>
            new(
                IdOf(part.AsObject("id", "fromX", "toX")),
                part["fromX"].AsWholeNumber(1, width),
                part["toX"].AsWholeNumber(1, width),
                part
            );
        List<ColumnRange> RangesOf(JsonPart? list) => [.. (list?.AsList() ?? []).Select(RangeOf).OrderBy(range => range.FromX)];

        var cell = root.Find("cell")?.AsObject("width", "depth");
        var shuttle = root.Find("shuttle")
            ?.AsObject("maxSpeed", "acceleration", "convoys", "latencySeconds", "massKg", "rollingFriction", "recovery");
        var lanes = root.Find("lanes")?.AsObject("rows", "columns");
        var (areas, decks) = (RangesOf(root["areas"]), RangesOf(root.Find("decks")));
        var usual = new Layout();
        var layout = new Layout
        {
            Name = root.Find("name")?.AsText() ?? usual.Name,
            Width = width,
            Height = height,
            CellWidthMetres = Measure(cell, "width") ?? usual.CellWidthMetres,
            CellDepthMetres = Measure(cell, "depth") ?? usual.CellDepthMetres,
            MaxSpeed = Measure(shuttle, "maxSpeed") ?? usual.MaxSpeed,
            Acceleration = Measure(shuttle, "acceleration") ?? usual.Acceleration,
            Convoys = shuttle?.Find("convoys")?.AsTruth() ?? usual.Convoys,
            LatencySeconds = shuttle?.Find("latencySeconds")?.AsNumber(0, MostLatencySeconds) ?? usual.LatencySeconds,
            MassKg = shuttle?.Find("massKg")?.AsNumber(LeastMeasure, MostKilograms) ?? usual.MassKg,
            RollingFriction = shuttle?.Find("rollingFriction")?.AsNumber(0, 1) ?? usual.RollingFriction,
            Recovery = shuttle?.Find("recovery")?.AsNumber(0, 1) ?? usual.Recovery,
            LoadSeconds = Measure(root, "loadSeconds") ?? usual.LoadSeconds,
            UnloadSeconds = Measure(root, "unloadSeconds") ?? usual.UnloadSeconds,
            Areas = [.. areas.Select(area => new AreaSpan(area.Id, area.FromX, area.ToX))],
            Decks = [.. decks.Select(deck => new DeckSpan(deck.Id, deck.FromX, deck.ToX))],
            Inputs = [.. root["inputs"].AsList().Select(PortOf)],
            Outputs = [.. root["outputs"].AsList().Select(PortOf)],
            LaneRows = SetOf(lanes, "rows", row => row.AsWholeNumber(1, height)),
            LaneColumns = SetOf(lanes, "columns", column => column.AsWholeNumber(1, width)),
            Obstacles = SetOf(root, "obstacles", obstacle => CellOf(obstacle.AsObject("x", "y"))),
        };
        layout.Warnings = new LayoutChecks(layout, root, areas, decks).Run();
        return layout;
    }

    private static double? Measure(JsonPart? parent, string key) => parent?.Find(key)?.AsNumber(LeastMeasure, MostMeasure);

    private static HashSet<T> SetOf<T>(JsonPart? parent, string key, Func<JsonPart, T> read) =>
        [.. (parent?.Find(key)?.AsList() ?? []).Select(read)];

    // Trimmed, as the names in a workload are.
    private static string IdOf(JsonPart part) =>
        part["id"].AsText().Trim() is { Length: > 0 and <= LongestId } id
            ? id
            : throw part["id"].Mistake($"\"id\" must have from 1 to {LongestId} characters.");
}
