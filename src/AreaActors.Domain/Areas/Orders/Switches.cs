using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Areas.Orders;

/// <summary>
/// An area's answers to blocks and pauses. The coordinator lists what the areas say is blocked, so the two agree.
/// </summary>
internal sealed class Switches(Draft draft)
{
    private readonly AreaState state = draft.State;

    public void BlockSet(SetBlock block)
    {
        draft.Tell(new Note { BlocksSet = block });
        if (block.IsCalled)
        {
            Confirm(block.Ticket, room => block.Blocked && block.Cells.Contains(room));
        }
    }

    public void PauseSet(SetPause pause) => Confirm(pause.Ticket, _ => pause.Paused);

    /// <summary>Confirms the blocks and the pause as they now stand.</summary>
    public void ConfirmAgain(long ticket) =>
        Confirm(ticket, room => state.IsPaused || state.Blocks.GetValueOrDefault(state.Shape.Grid.IndexOf(room))?.Wanted == true);

    /// <summary>Tells of the cells that an alarm has blocked, or that were blocked before the coordinator kept a list.</summary>
    public void ListBlocks(string? alarm)
    {
        Cell[] cells =
        [
            .. state
                .Blocks.Values.Where(block => block is { Wanted: true, Listed: false })
                .Select(block => new Cell(block.X, block.Y)),
        ];
        foreach (var some in cells.Chunk(MachineSettings.MostCellsInOneCall))
        {
            var block = SetBlock.Of(some, blocked: true);
            (block.By, block.Reason) = alarm is null ? ("", "") : (BlockedCell.ByTheStore, alarm);
            draft.Tell(new Note { BlocksSet = block });
        }
    }

    /// <summary>
    /// Confirms a ticket, and names the neighbours whose rooms are on closed cells. Those neighbours must confirm too, since each
    /// could send a shuttle onto its room until it hears of the refusal.
    /// </summary>
    public void Confirm(long ticket, Func<Cell, bool> isClosed)
    {
        var confirmed = new Confirmed { Ticket = ticket, LastUnloadStartedMs = long.MinValue };
        confirmed.PromisedTo.Add(
            state
                .HandOvers.Incoming.Where(handOver => handOver.HasLentRoom && isClosed(handOver.Room))
                .Select(handOver => handOver.Terms.Sender)
                .Distinct()
        );
        draft.Tell(new Note { Confirmed = confirmed });
    }
}
