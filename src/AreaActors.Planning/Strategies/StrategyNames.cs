namespace AreaActors.Planning.Strategies;

internal static class StrategyNames
{
    /// <summary>As the command line takes it.</summary>
    public static string Name(this StrategyKind strategy) => strategy.ToString().ToLowerInvariant();
}
