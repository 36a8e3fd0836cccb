using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers;
using AreaActors.Domain.HandOvers.Reasons;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>Plans the storage task: loads the head of each queue and pushes it to its place, here or next door.</summary>
internal sealed class Loading(Draft draft, Sender sender, StoringNextDoor nextDoor, Balancing balancing, Overflow overflow)
{
    private readonly AreaState state = draft.State;
    private readonly AreaPlan plan = draft.Plan;
    private readonly Board board = draft.Plan.Board;
    private readonly bool[] wasTaken = new bool[draft.State.Queues.Length];

    public void LoadQueues()
    {
        for (var input = 0; input < state.Queues.Length; input++)
        {
            var (queue, cell) = (state.Queues[input], state.Shape.InputCells[input]);
            wasTaken[input] = !board.IsFree(cell);
            if (queue is [] or [{ Facts.Stop: not 0 }, ..] || plan.OutOfUse.Contains(cell) || StuckOn(input) is not null)
            {
                continue;
            }

            var planned = PlanLoads(input);

            // Rooms are asked for a few bags down the queue, so that hand-overs overlap.
            var ahead =
                planned > 0 || sender.UnusedBy(queue[0]) is not null ? Math.Min(draft.Strategy.RoomsAhead, queue.Count) : 0;
            for (var place = Math.Max(1, planned); place < ahead; place++)
            {
                AskForRoom(input, queue[place], plan.Space > (planned > 0 ? 0 : 1));
            }
        }
    }

    /// <summary>Plans again at once if a later task of this round has moved the bag that kept a queue waiting.</summary>
    public void WakeForFreedInputs()
    {
        for (var input = 0; input < wasTaken.Length; input++)
        {
            if (wasTaken[input] && WaitingHead(input) is not null && board.IsFree(state.Shape.InputCells[input]))
            {
                draft.WakeBy(draft.NowMs + 1);
            }
        }
    }

    /// <summary>The first bag of a queue, if its load is not planned.</summary>
    public AreaBag? WaitingHead(int input) =>
        state.Queues[input] is [var head, ..] && !draft.Of(head).IsLoadPlanned ? head : null;

    /// <summary>The bag that the plan leaves on an input for want of a place.</summary>
    public AreaBag? StuckOn(int input)
    {
        var cell = state.Shape.InputCells[input];
        return board.IsFree(cell) || nextDoor.IsAwaitedBy(state.BagOn(board[cell])) ? null : state.BagOn(board[cell]);
    }

    /// <summary>Plans as many loads as it can, and returns how many bags at the queue's head have a planned load.</summary>
    private int PlanLoads(int input)
    {
        var (queue, cell) = (state.Queues[input], state.Shape.InputCells[input]);
        var place = 0;
        for (; place < Math.Min(draft.Strategy.LoadsAhead, queue.Count) && queue[place] is { Facts.Stop: 0 } bag; place++)
        {
            if (draft.Of(bag).IsLoadPlanned)
            {
                continue;
            }

            // The coordinator never keeps the hand-over of an owed bag waiting. So if this bag's hand-over is still unanswered,
            // PassThrough may be out of date.
            var isOwed = bag.PassThrough && sender.UnusedBy(bag) is not { Stage: SenderStage.Asked };
            AskForRoom(input, bag, plan.Space > 0);

            // Only the head is loaded before its room is ready, since a bag that waits on the input delays the bags behind it.
            if (place > 0 && (sender.UnusedBy(bag) is { Stage: SenderStage.Asked } || bag.PassThrough))
            {
                break;
            }

            if (!TryLoad(input, bag, isOwed))
            {
                if (place == 0 && board.IsFree(cell))
                {
                    AskForRoom(input, bag, hasSpace: false);
                }

                break;
            }
        }

        return place;
    }

    /// <summary>Asks next door if the bag has no space here, or if the strategy likes it better there.</summary>
    private void AskForRoom(int input, AreaBag bag, bool hasSpace)
    {
        if (sender.UnusedBy(bag) is not null)
        {
            return;
        }

        if (hasSpace)
        {
            balancing.Consider(input, bag);
        }
        else
        {
            overflow.AskFromInput(input, bag);
        }
    }

    /// <summary>
    /// A bag is loaded only when it has a place to go, so that a full store leaves it in the queue and not on the input.
    /// </summary>
    private bool TryLoad(int input, AreaBag bag, bool isOwed)
    {
        var cell = state.Shape.InputCells[input];
        if (!board.IsFree(cell) || !board.IsOpen(cell))
        {
            return false;
        }

        board[cell] = bag.Shuttle;
        plan.SetDue(bag.Shuttle, bag.DueMs);
        var handOver = sender.UnusedBy(bag);

        // The reserve is used only if no unloading is about to make space. An area with no storage cell lets one bag through at a
        // time.
        var mayPass = isOwed && plan.Space + Math.Max(state.Shape.Reserve, 1) > 0 && !plan.Unloads.AsSpan().ContainsAnyExcept(0);
        var hasPlace =
            (handOver is { Stage: SenderStage.RoomReady } && sender.TryPushOut(handOver, cell))
            || (handOver is { Stage: SenderStage.Asked, Terms.Reason: HandOverReason.Balance } && plan.Space > 0)
            || ((plan.Space > 0 || mayPass) && draft.Strategy.TryPush(cell))
            || (mayPass && plan.StepsToOutput[cell] != Board.Unreachable);
        if (!hasPlace)
        {
            board[cell] = Board.NoShuttle;
            return false;
        }

        plan.Load(bag.Shuttle, cell);
        plan.Space--;
        draft.Of(bag).IsLoadPlanned = true;
        overflow.Reset(input);
        return true;
    }
}
