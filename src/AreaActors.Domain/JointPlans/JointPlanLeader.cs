using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Kind = AreaActors.Domain.Protocol.JointStep.Types.Kind;

namespace AreaActors.Domain.JointPlans;

/// <summary>
/// The coordinator's part in a joint plan: the last resort for work that needs other areas to make way. It first looks while
/// the areas work on, and stops only those that a plan would touch. One plan runs at a time. Nothing here is stored, and
/// safety does not rest on it: each area checks its legs on its own board, and each crossing is an ordinary hand-over.
/// </summary>
internal sealed class JointPlanLeader(Machine coordinator, Layout layout, Ledger ledger, Presence presence)
{
    private readonly List<int> askers = [];
    private readonly Respite respite = new(coordinator);
    private readonly SortedSet<int> awaited = [];
    private readonly Dictionary<int, AreaPicture> pictures = [];
    private Queue<Leg> legs = [];
    private int[] members = [];
    private Stage stage;
    private long plan;
    private long deadlineMs;
    private long keepStillAtMs;

    private enum Stage
    {
        Idle,
        Looking,
        ComingToRest,
        Running,
    }

    public long WakeAtMs => stage == Stage.Idle ? Machine.Never : Math.Min(deadlineMs, keepStillAtMs);

    /// <param name="area">It has work that it cannot do alone, and asks again if no plan comes of it.</param>
    /// <param name="hasCutOffBags">Otherwise only a queue waits, which no plan helps on a deck that is full.</param>
    public void Asked(int area, bool hasCutOffBags)
    {
        if (!askers.Contains(area) && (hasCutOffBags || ledger.HasSpaceOn(layout.DeckOf(area)) || presence.Away.Count > 0))
        {
            askers.Add(area);
        }
    }

    /// <inheritdoc cref="Respite.Served"/>
    public void Served(int area) => respite.Served(area);

    public void Answered(int area, JointAnswer answer)
    {
        if (answer.Plan != plan || stage == Stage.Idle)
        {
            return;
        }

        if (answer.Failed && stage != Stage.Looking)
        {
            End(succeeded: false);
        }
        else if (awaited.Remove(area) && answer.Picture is { } picture)
        {
            pictures[area] = picture;
        }
    }

    public void Decide()
    {
        if (stage != Stage.Idle && (coordinator.NowMs >= deadlineMs || members.Any(presence.IsOutOfService)))
        {
            End(succeeded: false);
        }
        else if (stage != Stage.Idle && !awaited.Any(area => !presence.IsAway(area)))
        {
            GoOn();
        }
        else if (stage != Stage.Idle && coordinator.NowMs >= keepStillAtMs)
        {
            keepStillAtMs = coordinator.NowMs + JointPlanLimits.KeepStillMs;
            TellEach(members, new JointStep { Action = Kind.KeepStill });
        }

        while (stage == Stage.Idle && askers.Count > 0)
        {
            Look(askers[0]);
        }
    }

    private void Look(int asker)
    {
        if (presence.IsOutOfService(asker))
        {
            askers.RemoveAt(0);
            return;
        }

        // Plans are numbered by the clock, so that a new coordinator takes no late answer for its own.
        plan = Math.Max(plan + 1, coordinator.NowMs);
        keepStillAtMs = Machine.Never;
        var (first, last) = presence.WorkingAround(asker);
        (first, last) = (Math.Max(first, asker - JointPlanLimits.Reach), Math.Min(last, asker + JointPlanLimits.Reach));
        AskForPictures(Stage.Looking, [.. Enumerable.Range(first, last - first + 1)], Kind.Look);
    }

    private void GoOn()
    {
        var found = stage == Stage.Running ? null : JointSearch.Find(layout, askers[0], pictures);
        if (stage == Stage.Looking && found is not null)
        {
            int[] touched = [.. Enumerable.Range(found.FirstArea, found.LastArea - found.FirstArea + 1)];
            if (touched.Any(respite.Covers))
            {
                End(succeeded: false);
                return;
            }

            members = touched;
            keepStillAtMs = coordinator.NowMs + JointPlanLimits.KeepStillMs;
            AskForPictures(Stage.ComingToRest, members, Kind.StandStill);
            return;
        }

        (stage, legs) = found is null ? (stage, legs) : (Stage.Running, found.Legs);
        if (stage == Stage.Running && legs.TryDequeue(out var leg))
        {
            deadlineMs = coordinator.NowMs + JointPlanLimits.LegMs + (leg.Step.Steps.Count / 4 * JointPlanLimits.LegMsPerStep);
            awaited.Add(leg.Area);
            TellEach([leg.Area], leg.Step);
        }
        else
        {
            End(succeeded: stage == Stage.Running);
        }
    }

    private void AskForPictures(Stage next, int[] areas, Kind how)
    {
        (stage, deadlineMs) = (next, coordinator.NowMs + JointPlanLimits.PicturesMs);
        pictures.Clear();
        awaited.Clear();
        awaited.UnionWith(areas);
        TellEach(areas, new JointStep { Action = how });
    }

    private void End(bool succeeded)
    {
        TellEach(members, new JointStep { Action = Kind.End, Succeeded = succeeded });
        if (succeeded)
        {
            respite.PlanWasDriven(members);
        }

        askers.RemoveAt(0);
        (stage, members) = (Stage.Idle, []);
    }

    private void TellEach(int[] areas, JointStep step)
    {
        step.Plan = plan;
        Array.ForEach(areas, area => coordinator.Tell(area, new Note { JointStep = step }));
    }
}
