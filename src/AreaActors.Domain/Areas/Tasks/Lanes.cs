using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers;
using AreaActors.Domain.HandOvers.Reasons;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>Finds a place for each bag that the plan would leave standing on a lane.</summary>
internal sealed class Lanes(Draft draft, Sender sender, StoringNextDoor nextDoor, Overflow overflow)
{
    private readonly AreaState state = draft.State;
    private readonly Board board = draft.Plan.Board;

    /// <summary>Pushes each bag on a lane into storage, unless that bag waits for a room next door.</summary>
    public void Clear()
    {
        foreach (var cell in board.Grid.LaneCells)
        {
            if (
                BagOn(cell) is { } bag
                && !nextDoor.IsAwaitedBy(bag)
                && !draft.Cleared.IsLeaving(cell)
                && draft.Strategy.TryPush(cell)
            )
            {
                draft.Plan.Adopt();
            }
        }
    }

    /// <summary>
    /// Asks for a room next door for each bag that stays on a lane because no free storage cell can be reached.
    /// </summary>
    public void SendOffWhatHasNoPlace()
    {
        foreach (var cell in board.Grid.LaneCells)
        {
            if (BagOn(cell) is { Stage: AreaBag.Types.Kind.Stored } bag && sender.UnusedBy(bag) is null && !IsOwed(bag))
            {
                overflow.AskFromLane(cell, bag);
            }
        }
    }

    private AreaBag? BagOn(int cell) => !board.IsFree(cell) && board.IsOpen(cell) ? state.BagOn(board[cell]) : null;

    private bool IsOwed(AreaBag bag) =>
        state.Shares.Exists(share => !share.Cancelled && share.Flight == bag.Facts.Flight && share.Accepts(bag));
}
