using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>
/// Sends over one border the bags whose output lies beyond it. They line up in a <see cref="BorderQueue"/> and cross one after
/// another. Where there is no place to line up, and after a failure, one bag at a time asks from where it stands.
/// </summary>
internal sealed class Forwarding(Draft draft, Sender sender, Needs needs, Side side)
{
    private const int FirstRetryMs = 500;
    private const int LongestRetryMs = 16_000;
    private const int FailuresUntilClosed = 3;

    private readonly AreaState state = draft.State;
    private readonly Board board = draft.Plan.Board;
    private readonly BorderQueue queue = new(draft, side);
    private (int Count, long RetryAtMs) failures;
    private (int Count, long RetryAtMs) earlyFailures;
    private long giveUpAtMs;

    private OutgoingHandOver? UnderWay =>
        state.HandOvers.Outgoing.Find(handOver =>
            handOver.Terms.Reason == HandOverReason.Delivery
            && state.Shape.SideOf(handOver.Terms.Output) == side
            && !sender.IsOverdue(handOver)
        );

    /// <summary>
    /// After the plan is dropped. A bag whose crossing is released still counts for its share, unless a call has taken it from
    /// that. Otherwise the area would give back the bag's new share as often as it got it.
    /// </summary>
    public void Reset()
    {
        queue.Clear();
        if (UnderWay is { Stage: SenderStage.Crossing, Terms: var terms })
        {
            var bag = state.Bags[terms.Bag];
            draft.Of(bag).Share =
                state.FindShare(terms.Request) is { Cancelled: false } share && needs.BagsFor(share).Contains(bag) ? share : null;
        }
        else if (UnderWay is { } unused)
        {
            sender.GiveUp(unused);
        }
    }

    /// <param name="onLanesOnly">Whether to take only the bags that would otherwise be put into storage.</param>
    public void BringUp(bool onLanesOnly)
    {
        if (!queue.HasPlaces || failures.Count > 0)
        {
            AskFromWhereItStands();
            return;
        }

        foreach (var (need, bag, cell) in Candidates().Where(found => !onLanesOnly || !board.Grid.IsStorage(found.Cell)))
        {
            if (needs[need].Share.After != 0 && earlyFailures.Count > 0)
            {
                AskFromWhereItStands();
                return;
            }

            // Half of the places are kept for bags that are passing through.
            if (
                queue.IsFull
                || (
                    !onLanesOnly
                    && queue.Count >= BorderQueue.Length / 2
                    && needs[need].Share.Priority <= draft.Of(queue.Head.Bag).Share!.Priority
                )
            )
            {
                return;
            }

            if (!queue.TryAdd(bag, cell))
            {
                AskFromWhereItStands();
                return;
            }

            needs.Demand.Settle(need);
            (draft.Of(bag).Task, draft.Of(bag).Share) = (BagTask.QueueAtBorder, needs[need].Share);
        }
    }

    /// <summary>Asks for a room once the first bag is on its last move to the border. Any report may bring that about.</summary>
    public void AskWhenNear()
    {
        if (queue.Count > 0 && queue.Head is var (bag, cell) && UnderWay is null)
        {
            var bound = state.FindOrder(bag.OrderId)?.Order.To ?? board.Grid.CellAt(bag.Cell);
            if (bound == board.Grid.CellAt(cell))
            {
                board.Reopen(cell);
                Ask(bag, draft.Of(bag).Share!, cell, checksDoors: false);
                board.Close(cell);
            }
        }
    }

    public CrossingPlan PlanCrossing(OutgoingHandOver handOver)
    {
        if (handOver.Stage == SenderStage.Asked)
        {
            draft.WakeBy(giveUpAtMs);
            return draft.NowMs < giveUpAtMs ? CrossingPlan.NotYet : CrossingPlan.Abandoned;
        }

        bool Cross(int cell) => sender.TryCross(handOver, door => draft.Retrieval.TryThroughDoor(cell, door));
        if (queue.Count > 0 && queue.Head.Bag.Id == handOver.Terms.Bag)
        {
            return queue.TrySendHead(Cross) ? CrossingPlan.Planned : CrossingPlan.Abandoned;
        }

        var (need, bag, from) = Candidates()
            .FirstOrDefault(found =>
                found.Bag.Id == handOver.Terms.Bag && needs[found.Need].Share.Request == handOver.Terms.Request
            );
        if (bag is null || !Cross(from))
        {
            return CrossingPlan.Abandoned;
        }

        needs.Demand.Settle(need);
        draft.Of(bag).Share = needs[need].Share;
        return CrossingPlan.Planned;
    }

    /// <summary>The two sides wait for different times, so that neighbours who are in each other's way do not try again together.</summary>
    public void Failed(HandOver terms)
    {
        ref var tries = ref terms.IsEarly ? ref earlyFailures : ref failures;
        var waitMs = Math.Min(FirstRetryMs << Math.Min(tries.Count + (terms.IsEarly ? 3 : 0), 8), LongestRetryMs);
        tries = (tries.Count + 1, draft.NowMs + (side == Side.Left ? 3 * waitMs / 2 : waitMs));
        if (failures.Count >= FailuresUntilClosed)
        {
            draft.ClosedBorders.Add(side);
        }

        draft.WakeBy(tries.RetryAtMs);
        if (queue.Count > 0)
        {
            draft.DropAfterThisRound();
        }
    }

    public void Crossed(HandOver terms)
    {
        (failures, earlyFailures) = (default, terms.IsEarly ? default : earlyFailures);
        draft.ClosedBorders.Remove(side);
        needs.LetShareFollow(terms);
    }

    private void AskFromWhereItStands()
    {
        if (queue.Count > 0 || UnderWay is not null)
        {
            return;
        }

        // Taking the bags in turn keeps one that is shut in from using up the tries of all.
        var candidates = Candidates().Where(found => needs[found.Need].Share.After == 0 || failures.Count == 0).ToList();
        if (candidates.Count > 0 && draft.NowMs >= failures.RetryAtMs)
        {
            var (need, bag, cell) = candidates[
                (needs[candidates[0].Need].Share.After == 0 ? failures.Count : earlyFailures.Count) % candidates.Count
            ];
            Ask(bag, needs[need].Share, cell, checksDoors: failures.Count + earlyFailures.Count > 0);
        }
        else if (candidates.Count > 0)
        {
            draft.WakeBy(failures.RetryAtMs);
        }
    }

    private void Ask(AreaBag bag, Share share, int cell, bool checksDoors)
    {
        var terms = HandOver.For(HandOverReason.Delivery);
        (terms.Request, terms.Output, terms.IsEarly) = (share.Request, share.Output, share.After != 0);
        giveUpAtMs = draft.NowMs + HandOverDeadlines.AwaitRoomMs;
        draft.WakeBy(giveUpAtMs);
        sender.Ask(terms, bag, cell, [side], checksDoors ? door => sender.CanGetThrough(cell, door) : null);
    }

    /// <summary>The bags to send, for each need the nearest first. Those whose turn has come go before the others.</summary>
    private IEnumerable<(int Need, AreaBag Bag, int Cell)> Candidates()
    {
        var wanted = Enumerable
            .Range(0, needs.HaveTerms ? needs.Count : 0)
            .Where(need => state.Shape.SideOf(needs[need].Share.Output) == side);
        foreach (var need in wanted.OrderBy(need => needs[need].Share.After != 0))
        {
            if (needs[need].Share.After != 0 && draft.NowMs < earlyFailures.RetryAtMs)
            {
                draft.WakeBy(earlyFailures.RetryAtMs);
                yield break;
            }

            var offered = new HashSet<int>();
            while (needs.Demand.Remaining(need) > 0 && Nearest(needs[need].Share, offered) is var (bag, cell))
            {
                offered.Add(bag.Shuttle);
                yield return (need, bag, cell);
            }
        }
    }

    private (AreaBag Bag, int Cell)? Nearest(Share share, HashSet<int> except)
    {
        var goal = state.Shape.Layout.OutputsById[share.Output].Cell;
        return needs
            .BagsFor(share)
            .Where(bag => draft.Of(bag).Task == BagTask.Stay && !except.Contains(bag.Shuttle))
            .Select(bag => (Bag: bag, Cell: draft.CellOf(bag)))
            .Where(found => found.Cell > 0 && board.IsOpen(found.Cell))
            .OrderBy(found => (board.Grid.IsStorage(found.Cell), board.Grid.CellAt(found.Cell).StepsTo(goal)))
            .Select(found => ((AreaBag, int)?)found)
            .FirstOrDefault();
    }
}
