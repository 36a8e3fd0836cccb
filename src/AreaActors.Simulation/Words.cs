using AreaActors.Planning;

namespace AreaActors.Simulation;

/// <summary>How results name and count things.</summary>
internal static class Words
{
    /// <summary>Such as "1 bag" or "1,200 bags".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>As the command line takes it.</summary>
    public static string Name(this StrategyKind strategy) => strategy.ToString().ToLowerInvariant();
}
