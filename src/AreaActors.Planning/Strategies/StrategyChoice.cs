using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies.Lean;
using AreaActors.Planning.Strategies.Roadmap;

namespace AreaActors.Planning.Strategies;

/// <summary>The strategy that a store runs. The state machines see it only through this.</summary>
internal record StrategyChoice(StrategyKind Kind)
{
    /// <summary>Set only where the lean strategy's weights are tuned or measured.</summary>
    public LeanWeights? Weights { get; init; }

    /// <summary>Whether an area that stores more of a flight is asked for more of each of its requests.</summary>
    public bool LevelsShares => Kind == StrategyKind.Lean && Weights?.LevelShares != false;

    public static implicit operator StrategyChoice(StrategyKind kind) => new(kind);

    public virtual Strategy CreateFor(AreaPlan plan) =>
        Kind switch
        {
            StrategyKind.Paper => new PaperStrategy(plan),
            StrategyKind.Roadmap => new RoadmapStrategy(plan),
            _ => new LeanStrategy(plan, Weights ?? LeanWeights.For(plan.Shape.Layout)),
        };
}
