namespace AreaActors.Planning;

internal enum SearchOutcome
{
    Found,

    /// <summary>It is proven that there is none.</summary>
    NoSolution,

    /// <summary>The search stopped at its limit of expansions, and proves nothing.</summary>
    BudgetSpent,
}
