using AreaActors.Planning;

namespace AreaActors.Vda5050.Sites;

/// <summary>Room for one vehicle: a cell of the grid, or a square of the same size outside it.</summary>
/// <param name="Deck">The index of its deck. The squares outside two decks may have the same column and row.</param>
/// <param name="X">The column, counted as the grid's are.</param>
/// <param name="Y">The row.</param>
internal readonly record struct Spot(int Deck, int X, int Y)
{
    public Cell Cell => new(X, Y);

    public Spot Toward((int X, int Y) direction, int steps) => new(Deck, X + (direction.X * steps), Y + (direction.Y * steps));
}

/// <summary>A place as vehicles know it, in metres.</summary>
internal sealed record Position(string MapId, double X, double Y)
{
    /// <summary>Which way the vehicle faces, in radians from the x axis.</summary>
    public double Theta { get; init; }

    /// <summary>The same between -π and π, for vehicles that count up to 2π.</summary>
    internal double Turn => Math.IEEERemainder(Theta, Math.Tau);
}

/// <summary>Columns that no vehicle leaves, with a map and a loop of their own.</summary>
internal sealed record Deck(int Index, string MapId, int FromX, int ToX)
{
    public static IReadOnlyList<Deck> AllOf(Layout layout) =>
        [
            .. layout.DecksOrWhole.Select(
                (deck, index) => new Deck(index, deck.Id.Length > 0 ? deck.Id : "floor", deck.FromX, deck.ToX)
            ),
        ];

    public bool HasColumn(int x) => x >= FromX && x <= ToX;
}
