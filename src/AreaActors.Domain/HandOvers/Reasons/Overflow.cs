using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>
/// Asks for a room for a bag that has no place in this area. Both sides are tried together, then each alone, and then all
/// again after a wait that doubles.
/// </summary>
internal sealed class Overflow(Draft draft, Sender sender)
{
    private static readonly Side[][] SidesByAttempt =
    [
        [Side.Left, Side.Right],
        [Side.Left],
        [Side.Right],
    ];

    private readonly List<AreaBag>[] queues = draft.State.Queues;

    // One for each input, and the last for the bags on lanes. FirstId is the first hand-over of the present attempt.
    private readonly (int Refusals, long RetryAtMs, long FirstId)[] attempts = new (int, long, long)[draft.State.Queues.Length + 1];

    // For each input, when the bags behind its first may ask again.
    private readonly long[] followersAskAtMs = new long[draft.State.Queues.Length];

    public void Reset() => Array.Clear(attempts);

    public void Reset(int input) => attempts[input] = default;

    public bool WasRefused(int input) => attempts[input].Refusals > 0;

    /// <summary>
    /// While the first bag is being refused, those behind it do not ask, since they could take the one room that it needs.
    /// </summary>
    public void AskFromInput(int input, AreaBag bag)
    {
        if (IsFirst(input, bag.Id) || (!WasRefused(input) && draft.NowMs >= followersAskAtMs[input]))
        {
            Ask(input, bag, draft.State.Shape.InputCells[input]);
        }
    }

    public void AskFromLane(int cell, AreaBag bag) => Ask(queues.Length, bag, cell);

    public void Failed(HandOver terms)
    {
        var input = Array.FindIndex(queues, queue => queue.Take(draft.Strategy.RoomsAhead).Any(bag => bag.Id == terms.Bag));
        if (input >= 0 && !IsFirst(input, terms.Bag))
        {
            followersAskAtMs[input] = draft.NowMs + draft.Waits.RetryMs(1);
            return;
        }

        ref var attempt = ref attempts[input >= 0 ? input : queues.Length];
        if (terms.Id < attempt.FirstId)
        {
            // Several bags on lanes ask at once. If each refusal counted, they could skip a side every time.
            return;
        }

        attempt.FirstId = draft.State.HandOvers.NextId;
        if (++attempt.Refusals % SidesByAttempt.Length != 0)
        {
            return;
        }

        attempt.RetryAtMs = draft.NowMs + draft.Waits.RetryMs(attempt.Refusals / SidesByAttempt.Length);
        if (input >= 0 && queues[input][0].Id == terms.Bag)
        {
            // The bags behind cannot use their rooms yet, and one may be the very room that the head needs.
            foreach (var behind in queues[input].Take(draft.Strategy.RoomsAhead).Skip(1))
            {
                if (sender.UnusedBy(behind) is { Stage: SenderStage.RoomReady } handOver)
                {
                    sender.GiveUp(handOver);
                }
            }
        }
    }

    private bool IsFirst(int input, string bag) => queues[input].Find(queued => !draft.Of(queued).IsLoadPlanned)?.Id == bag;

    private void Ask(int source, AreaBag bag, int cell)
    {
        if (draft.NowMs < attempts[source].RetryAtMs)
        {
            draft.WakeBy(attempts[source].RetryAtMs);
            return;
        }

        var attempt = attempts[source].Refusals % SidesByAttempt.Length;
        var terms = HandOver.For(HandOverReason.Overflow);
        terms.MayWait = attempt == 0;
        sender.Ask(terms, bag, cell, SidesByAttempt[attempt]);
    }
}
