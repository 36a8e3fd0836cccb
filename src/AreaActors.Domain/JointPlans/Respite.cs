using AreaActors.Domain.Machines;

namespace AreaActors.Domain.JointPlans;

/// <summary>
/// Spares the areas whose joint plans bring no bag in or out. A plan stops their own work, so one after another would starve it.
/// </summary>
internal sealed class Respite(Machine coordinator)
{
    private readonly Dictionary<int, (int[] Members, int Fruitless, long UntilMs)> byArea = [];

    public bool Covers(int area) => coordinator.NowMs < byArea.GetValueOrDefault(area).UntilMs;

    /// <summary>The first plan earns none, since its bag is yet to be unloaded.</summary>
    public void PlanWasDriven(int[] members)
    {
        var fruitless = members.Min(area => byArea.GetValueOrDefault(area).Fruitless);
        var lengthMs = Math.Min(
            JointPlanLimits.FirstAskMs * ((1L << Math.Min(fruitless, 16)) - 1),
            JointPlanLimits.LongestRespiteMs
        );
        Array.ForEach(members, area => byArea[area] = (members, fruitless + 1, coordinator.NowMs + lengthMs));
    }

    /// <summary>A bag has been loaded or unloaded there.</summary>
    public void Served(int area)
    {
        if (byArea.TryGetValue(area, out var last))
        {
            Array.ForEach(last.Members, member => byArea.Remove(member));
        }
    }
}
