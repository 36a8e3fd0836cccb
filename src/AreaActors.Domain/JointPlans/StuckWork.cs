using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.JointPlans;

/// <summary>Watches for work that neither the area nor a plain hand-over gets done, and asks for a joint plan.</summary>
internal sealed class StuckWork(Draft draft, Needs needs, CutOffBags cutOffBags)
{
    private readonly AreaState state = draft.State;

    // The bag at the head of each queue whose load is not planned, and since when.
    private readonly (AreaBag? Head, long SinceMs)[] waiting = new (AreaBag?, long)[draft.State.Queues.Length];

    // When each request was first cut off, or last was so at an ask. One that takes turns could otherwise miss every ask.
    private readonly Dictionary<long, long> askedMsByRequest = [];
    private List<(string Bag, Share Share)> lastSeenCutOff = [];
    private long cutOffSinceMs = Machine.Never;
    private long askAgainAtMs;
    private bool needsJointPlans;
    private int backOffMs = JointPlanLimits.FirstAskMs;

    /// <summary>The owed bags that are this area's last resort, if their own cells are open, each with its share.</summary>
    /// <param name="standsStill">An area that has dropped its plan for that no longer knows who is hemmed in, so it goes by the last look.</param>
    public IEnumerable<(Cell Cell, Share Share)> CutOffCells(bool standsStill)
    {
        lastSeenCutOff = standsStill ? lastSeenCutOff : [.. CutOffBags().Select(found => (found.Bag.Id, found.Share))];
        return from seen in lastSeenCutOff
               let cell = state.Bags.TryGetValue(seen.Bag, out var bag) ? draft.CellOf(bag) : 0
               where cell > 0 && draft.Plan.Board.IsOpen(cell)
               select (state.Shape.Grid.CellAt(cell), seen.Share);
    }

    public IEnumerable<string> StuckInputs() =>
        Enumerable
            .Range(0, waiting.Length)
            .Where(input => WaitingHead(input) is not null)
            .Select(input => state.Shape.Inputs[input].Id);

    /// <summary>
    /// A plan that only cleared an input does not hasten the next, which would keep stopping the work that it made way for.
    /// </summary>
    public void PlanEnded(bool succeeded)
    {
        if (succeeded && (cutOffSinceMs != Machine.Never || HasAQueueMoved()))
        {
            (needsJointPlans, backOffMs, askAgainAtMs) = (
                true,
                JointPlanLimits.FirstAskMs,
                draft.NowMs + JointPlanLimits.AskAgainMs
            );
        }
    }

    /// <summary>Call it after each round of planning.</summary>
    public void AskInTime()
    {
        long[] requests = cutOffBags.MayExist ? [.. CutOffBags().Select(found => found.Share.Request).Distinct()] : [];
        var hasCutOffBags = requests.Length > 0;
        cutOffSinceMs = hasCutOffBags ? Math.Min(cutOffSinceMs, draft.NowMs) : Machine.Never;
        var queuedSinceMs = OldestWaitingHeadMs();
        var dueMs = Math.Min(
            After(cutOffSinceMs, JointPlanLimits.CutOffGraceMs),
            After(queuedSinceMs, JointPlanLimits.QueueGraceMs)
        );
        if (dueMs == Machine.Never)
        {
            needsJointPlans = false;
            askedMsByRequest.Clear();
            return;
        }

        dueMs = Math.Min(Math.Max(dueMs, askAgainAtMs), LatestAskMs(requests));
        if (draft.NowMs >= dueMs)
        {
            // Trouble that comes after a quiet spell is new, and gets the short wait again.
            var isNew = draft.NowMs > askAgainAtMs + JointPlanLimits.LongestAskMs;
            backOffMs = isNew ? JointPlanLimits.FirstAskMs : Math.Min(2 * backOffMs, JointPlanLimits.LongestAskMs);
            (needsJointPlans, askAgainAtMs) = (false, dueMs = draft.NowMs + backOffMs);
            NoteAsk(requests);
            if (!draft.IsCoordinatorAway)
            {
                draft.Tell(new Note { JointPlanWanted = new JointPlanWanted { HasCutOffBags = hasCutOffBags } });
            }
        }

        draft.WakeBy(dueMs);
    }

    private long LatestAskMs(long[] requests)
    {
        var latestMs = Machine.Never;
        foreach (var request in requests)
        {
            askedMsByRequest.TryAdd(request, draft.NowMs);
            latestMs = Math.Min(latestMs, askedMsByRequest[request] + JointPlanLimits.LongestAskMs);
        }

        return latestMs;
    }

    private void NoteAsk(long[] requests)
    {
        Array.ForEach(requests, request => askedMsByRequest[request] = draft.NowMs);
        foreach (var (request, askedMs) in askedMsByRequest)
        {
            if (askedMs < draft.NowMs - JointPlanLimits.ForgetAskMs)
            {
                askedMsByRequest.Remove(request);
            }
        }
    }

    private IEnumerable<(AreaBag Bag, Share Share)> CutOffBags() =>
        from need in Enumerable.Range(0, cutOffBags.MayExist ? needs.Count : 0)
        where needs[need].LastResort > 0
        let shortfall = cutOffBags.Shortfall(need)
        where shortfall.Missing > 0
        from found in shortfall.CutOff
        where draft.Plan.Board.IsOpen(found.Cell)
        select (found.Bag, needs[need].Share);

    /// <summary>Work that is still stuck straight after a joint plan gets no new grace.</summary>
    private long After(long sinceMs, int graceMs) => sinceMs == Machine.Never || needsJointPlans ? sinceMs : sinceMs + graceMs;

    private bool HasAQueueMoved() =>
        waiting
            .Where((queue, input) => queue.Head is not null && !ReferenceEquals(queue.Head, state.Queues[input].FirstOrDefault()))
            .Any();

    private long OldestWaitingHeadMs()
    {
        var oldestMs = Machine.Never;
        for (var input = 0; input < waiting.Length; input++)
        {
            var head = WaitingHead(input);
            if (!ReferenceEquals(head, waiting[input].Head))
            {
                waiting[input] = (head, draft.NowMs);
            }

            oldestMs = head is null ? oldestMs : Math.Min(oldestMs, waiting[input].SinceMs);
        }

        return oldestMs;
    }

    private AreaBag? WaitingHead(int input) =>
        state.Queues[input] is [var head, ..]
        && !draft.Of(head).IsLoadPlanned
        && !draft.Plan.OutOfUse.Contains(state.Shape.InputCells[input])
            ? head
            : null;
}
