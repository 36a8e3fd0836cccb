namespace AreaActors.Server.Routes;

// The shape of a layout file, for the OpenAPI document. The answer itself is the file's text.
internal sealed record LayoutAnswer(
    int Version,
    string Name,
    int Width,
    int Height,
    CellSize Cell,
    ShuttleKinematics Shuttle,
    double LoadSeconds,
    double UnloadSeconds,
    IReadOnlyList<LayoutArea> Areas,
    IReadOnlyList<LayoutPort> Inputs,
    IReadOnlyList<LayoutPort> Outputs,
    LayoutLanes Lanes,
    IReadOnlyList<LayoutObstacle> Obstacles,
    IReadOnlyList<LayoutDeck>? Decks = null
);

/// <summary>In metres: the width along x, and the depth along y.</summary>
internal sealed record CellSize(double Width, double Depth);

internal sealed record ShuttleKinematics(
    double MaxSpeed,
    double Acceleration,
    bool? Convoys = null,
    double? LatencySeconds = null,
    double? MassKg = null,
    double? RollingFriction = null,
    double? Recovery = null
);

internal sealed record LayoutArea(string Id, int FromX, int ToX);

internal sealed record LayoutDeck(string Id, int FromX, int ToX);

internal sealed record LayoutPort(string Id, int X, int Y);

internal sealed record LayoutLanes(IReadOnlyList<int> Rows, IReadOnlyList<int> Columns);

internal sealed record LayoutObstacle(int X, int Y);
