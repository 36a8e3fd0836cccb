using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>A request that is still owed bags.</summary>
/// <param name="Request">7 stands for R7.</param>
/// <param name="Owed">How many.</param>
/// <param name="Bags">
/// The bags that could serve it, on the grid or in a queue. Those that a hold keeps from it are left out.
/// </param>
internal sealed record OpenDebt(long Request, int Owed, IReadOnlyList<BagVisit> Bags)
{
    /// <summary>Empty for any.</summary>
    public string Output { get; init; } = "";

    public string Sequence { get; init; } = "";

    /// <summary>In seconds.</summary>
    public double Opens { get; init; }
}

/// <summary>Where a trace leaves a store that need not have finished its work.</summary>
/// <param name="Faults">The rules that the trace breaks on the way.</param>
/// <param name="Bags">Those that are on the grid or in a queue, in the order in which they came.</param>
/// <param name="Debts">Oldest first.</param>
internal sealed record UnfinishedWork(
    IReadOnlyList<TraceFault> Faults,
    IReadOnlyList<BagVisit> Bags,
    IReadOnlyList<OpenDebt> Debts
)
{
    /// <summary>The cells that are cleared and not refilled.</summary>
    public IReadOnlySet<Cell> Cleared { get; init; } = new HashSet<Cell>();

    public IEnumerable<BagVisit> OnClearedCells => Bags.Where(bag => bag.HasEntered && Cleared.Contains(bag.Cell));

    public IEnumerable<BagVisit> Queued => Bags.Where(bag => bag is { HasEntered: false, Input: not null });
}
