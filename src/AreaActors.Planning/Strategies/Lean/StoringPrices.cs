using System.Runtime.CompilerServices;
using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// What the push that stores one bag pays. Its search sees few of the cells, so each price is worked out when it is asked for.
/// <see cref="LeanWeights"/> says what each part is for.
/// </summary>
internal readonly struct StoringPrices(Board board, LeanTerrain terrain, DueRanks ranks, WaitPrices waits) : IStepPrices
{
    /// <summary>Within so many steps of an input, bags that wait for a push soon back up onto it.</summary>
    private const int NearInputSteps = 7;

    private readonly Grid grid = board.Grid;

    public required int Toward { get; init; }

    public required int Sorting { get; init; }

    public required int Pushing { get; init; }

    public required int NearInput { get; init; }

    public required int AcrossGrain { get; init; }

    /// <summary>The row that suits the bag's due time.</summary>
    public required double FittingTier { get; init; }

    /// <summary>For each row by which the bag lands short of that.</summary>
    public required int TooNear { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Step(int from, int to)
    {
        var (leaving, waited) = terrain.IsDoor[from] ? (0, 0) : (Leaving(from, to), waits.At(from));
        var entering = terrain.IsDoor[to] ? 0 : Entering(from, to) + Math.Max(0, waits.At(to) - waited);
        return Math.Max(PriceTable.LeastStep, leaving) + entering;
    }

    public int Landing(int cell) =>
        grid.IsStorage(cell) ? (int)(TooNear * Math.Max(0, FittingTier - terrain.Tier[cell])) : IStepPrices.Forbidden;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Leaving(int from, int to)
    {
        var (late, pushed) = board[from] is not Board.NoShuttle and var shuttle ? ((int)(Sorting * ranks.LatenessOfShuttle(shuttle)), Pushing) : (0, 0);
        return pushed + (terrain.Depth[to] > terrain.Depth[from] ? (2 * PriceTable.Unit) - late : Toward + late);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Entering(int from, int to)
    {
        var (alongRow, isStorage) = (to - from is 1 or -1, grid.IsStorage(to));
        var near = isStorage && board[to] != Board.NoShuttle ? NearInput * Math.Max(0, NearInputSteps - terrain.FromInput(to)) : 0;
        return near + (alongRow == isStorage ? 0 : AcrossGrain);
    }
}
