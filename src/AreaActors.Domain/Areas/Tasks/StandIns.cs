using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.HandOvers.Reasons;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>
/// Decides what happens to a share whose bags are cut off. It first goes back, so that bags elsewhere can stand in. If it
/// comes again as the last resort, its bags are rescued. Areas that have such bags of one flight try one after another.
/// </summary>
internal sealed class StandIns(Draft draft, Needs needs, CutOffBags cutOffBags, Rescues rescues)
{
    /// <summary>Long enough for every route of a rescue to be tried.</summary>
    private const int AttemptMs = Rescues.RetryMs + 5_000;

    // Each need has its own attempt. One that waits for a rescue would otherwise end another's attempt again and again.
    private Dictionary<NeedKind, long> attemptEndMsByNeed = [];

    public void SeeToCutOffBags()
    {
        var earlier = attemptEndMsByNeed;
        attemptEndMsByNeed = earlier.Count > 0 ? [] : earlier;
        for (var need = 0; need < needs.Count && cutOffBags.MayExist; need++)
        {
            var (share, lastResort) = (needs[need].Share, needs[need].LastResort);
            var (missing, cutOff) = cutOffBags.Shortfall(need);
            needs.GiveBack(share, missing - lastResort, cutOff: true);
            var count = Math.Min(missing, lastResort);
            if (count > 0 && share.Output.Length == 0)
            {
                rescues.AskForOneOf(cutOff);
            }

            if (count > 0 && !share.IsFetch)
            {
                EndAttemptInTime(share, count, earlier.GetValueOrDefault(KindOf(share), draft.NowMs + AttemptMs));
            }
        }
    }

    private static NeedKind KindOf(Share need) => new(need.Flight, need.Output, need.Priority, need.Sequence);

    private void EndAttemptInTime(Share need, int count, long atMs)
    {
        if (draft.NowMs >= atMs && !rescues.IsUnderWayFor(need.Flight))
        {
            needs.GiveBack(need, count, cutOff: true, givenUp: true);
            atMs = draft.NowMs + AttemptMs;
        }

        attemptEndMsByNeed[KindOf(need)] = atMs;
        draft.WakeBy(atMs > draft.NowMs ? atMs : Machine.Never);
    }

    private readonly record struct NeedKind(string Flight, string Output, int Priority, string Sequence);
}
