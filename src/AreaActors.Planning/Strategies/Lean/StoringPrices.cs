using System.Runtime.CompilerServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;

namespace AreaActors.Planning.Strategies.Lean;

/// <summary>
/// What the push that stores one bag pays. Its search sees few of the cells, so each price is worked out when it is asked for.
/// <see cref="LeanWeights"/> says what each part is for.
/// </summary>
internal readonly struct StoringPrices(Board board, PushSearch search, LeanTerrain terrain, DueRanks ranks, WaitPrices waits) : IStepPrices
{
    /// <summary>Within so many steps of an input, bags that wait for a push soon back up onto it.</summary>
    private const int NearInputSteps = 7;

    /// <summary>A bag that stands this far from its label counts half as misplaced as any can.</summary>
    private const int HalfMisplaced = 4;

    private readonly Grid grid = board.Grid;

    /// <summary>That of the bag that the push stores.</summary>
    public required DueRank NewBag { get; init; }

    public required int Away { get; init; }

    public required int Toward { get; init; }

    public required int Sorting { get; init; }

    public required int Misplaced { get; init; }

    public required int Pushing { get; init; }

    public required int NearInput { get; init; }

    public required int AcrossGrain { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Step(int from, int to)
    {
        var (leaving, waited) = terrain.IsDoor[from] ? (0, 0) : (Leaving(from, to), waits.At(from));
        var entering = terrain.IsDoor[to] ? 0 : Entering(from, to) + Math.Max(0, waits.At(to) - waited);
        return Math.Max(PriceTable.LeastStep, leaving) + entering;
    }

    public int Landing(int cell) => grid.IsStorage(cell) ? 0 : IStepPrices.Forbidden;

    /// <summary>A step off a free cell is priced for the shuttle that drives over it, so a late bag goes far down a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Leaving(int from, int to)
    {
        var rank = search.DriverFrom(from) is not Board.NoShuttle and var driver ? ranks.OfShuttle(driver) : NewBag;
        var tooNear = rank.Label == 0 ? 0 : rank.Label - terrain.Label[from];
        var late = (int)((Sorting * rank.Lateness) + ((float)Misplaced * tooNear / (HalfMisplaced + Math.Abs(tooNear))));
        return (board.IsFree(from) ? 0 : Pushing) + (terrain.Depth[to] > terrain.Depth[from] ? Away - late : Toward + late);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Entering(int from, int to)
    {
        var (alongRow, isStorage) = (to - from is 1 or -1, grid.IsStorage(to));
        var near = isStorage && board[to] != Board.NoShuttle ? NearInput * Math.Max(0, NearInputSteps - terrain.FromInput(to)) : 0;
        return near + (alongRow == isStorage ? 0 : AcrossGrain);
    }
}
