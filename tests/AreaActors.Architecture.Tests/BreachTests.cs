namespace AreaActors.Architecture.Tests;

/// <summary>Each rule can fail: a file that breaks it is compiled with the product, and must be found.</summary>
public sealed class BreachTests
{
    [Theory]
    [InlineData("Planning/Grids", "Planning.Plans.Demand.NoNeed", "Planning/Grids may not use Planning/Plans")]
    [InlineData("Planning/Grids", "Planning.StrategyKind.Lean", "Planning/Grids may not use Planning/Strategies")]
    [InlineData("Planning/Novel", "new Planning.Cell(1, 1)", "Planning/Novel may not use Planning/top")]
    [InlineData("Verification/Judging", "new Domain.Protocol.Query()", "Verification may not use Domain")]
    public void The_map_refuses(string folder, string expression, string breach) =>
        Assert.StartsWith(
            $"{breach}: {folder}/Breach.cs:1 uses ",
            Assert.Single(ArchitectureTests.Map.Breaches(UsesOf(folder, expression)))
        );

    [Fact]
    public void A_map_with_a_cycle_is_refused() =>
        Assert.Equal(["P/A names B, which is not above it"], new Map("P\n  A: B\n  B: A").Mistakes);

    [Theory]
    [InlineData("new Planning.Moves.Kinematics().Seconds", "Kinematics")]
    [InlineData("layout.Capacity", "AreaShape")]
    [InlineData("layout.Tables", "SharedTables")]
    public void Verification_may_not_reach(string expression, string reached) =>
        Assert.Contains(
            Rules.PlannerReachedByVerification([.. Sources.Product.Uses, .. UsesOf("Verification/Judging", expression)]),
            way => way.StartsWith("Verification/Judging/Breach.cs", StringComparison.Ordinal) && way.Contains(reached)
        );

    [Theory]
    [InlineData("File.Exists(\"\")")]
    [InlineData("Planning.Layout.Read(\"\")")]
    [InlineData("DateTime.UtcNow")]
    [InlineData("System.Diagnostics.Stopwatch.GetTimestamp()")]
    [InlineData("new Random()")]
    [InlineData("Guid.NewGuid()")]
    [InlineData("Task.Delay(1)")]
    [InlineData("Akka.Actor.PoisonPill.Instance")]
    public void Domain_may_not_use(string expression) =>
        Assert.NotEmpty(Rules.SideEffectsInDomain(UsesOf("Domain/Machines", expression)));

    [Theory]
    [InlineData("namespace AreaActors.Planning; internal class Breach;", "AreaActors.Planning.Grids")]
    [InlineData("namespace AreaActors.Planning.Grids; public class Breach;", "AreaActors.Planning")]
    public void A_wrong_namespace_is_found(string code, string expected) =>
        Assert.Equal(
            [$"Planning/Grids/Breach.cs: Breach belongs in the namespace {expected}"],
            Rules.WrongNamespaces(Sources.Added("Planning/Grids/Breach.cs", code))
        );

    /// <summary>The expression stands in an async lambda, which the compiler moves out of its method.</summary>
    private static IEnumerable<Use> UsesOf(string folder, string expression)
    {
        var parameter = expression.StartsWith("layout", StringComparison.Ordinal) ? "Planning.Layout layout" : "";
        var code = $"namespace AreaActors; class Breach {{ object Run({parameter}) => async () => (object){expression}; }}";
        return Sources.Added($"{folder}/Breach.cs", code).Uses;
    }
}
