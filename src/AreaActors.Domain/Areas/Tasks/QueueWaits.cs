using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers;
using AreaActors.Domain.HandOvers.Reasons;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>Says why a queue does not move.</summary>
internal sealed class QueueWaits(Draft draft, Sender sender, Loading loading, Overflow overflow)
{
    private readonly AreaState state = draft.State;

    public static Holdup Paused(AreaState state)
    {
        var queues = Enumerable.Range(0, state.Queues.Length).Where(input => state.Queues[input].Count > 0).Take(5);
        var waiting = string.Concat(
            queues.Select(input => $" {state.Queues[input].Count} bags wait at input {state.Shape.Inputs[input].Id}.")
        );
        return new($"Area {state.Shape.Id} is paused.{waiting}") { StopsTheArea = true };
    }

    public IEnumerable<Holdup> Waiting()
    {
        for (var input = 0; input < state.Queues.Length; input++)
        {
            if (loading.WaitingHead(input) is { } head && Why(input, head) is { } reason)
            {
                var id = state.Shape.Inputs[input].Id;
                yield return new($"{state.Queues[input].Count} bags wait at input {id}, {head.Id} first: {reason}.")
                {
                    Input = id,
                };
            }
        }
    }

    /// <summary>Why the queue stands still, or null while its head only waits for a room that is on its way.</summary>
    private string? Why(int input, AreaBag head)
    {
        if (state.Blocks.ContainsKey(state.Shape.InputCells[input]))
        {
            return $"its cell {state.Shape.Inputs[input].Cell} is blocked";
        }

        if (draft.Plan.OutOfUse.Contains(state.Shape.InputCells[input]))
        {
            return "its cell is on the way of an order that the floor has not reported over";
        }

        if (draft.IsDropped)
        {
            return null;
        }

        if (loading.StuckOn(input) is { } stuck)
        {
            return $"bag {stuck.Id} stands on it, and no free storage cell can be reached from there";
        }

        var handOver = sender.UnusedBy(head);
        if (handOver is { Terms.Reason: HandOverReason.Balance } or { Stage: SenderStage.RoomReady })
        {
            return null;
        }

        if (draft.Plan.Space <= 0)
        {
            return $"area {state.Shape.Id} is full and no other has made room yet";
        }

        return overflow.WasRefused(input) || handOver is not null ? "it is cut off from every free storage cell" : null;
    }
}
