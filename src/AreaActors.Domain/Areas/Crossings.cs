using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;
using Reason = AreaActors.Domain.Protocol.HandOver.Types.Reason;

namespace AreaActors.Domain.Areas;

/// <summary>
/// The sender's half of a hand-over. A crossing is planned only once its room is ready, so no plan ever waits on another
/// area, and two areas pushing toward each other cannot deadlock.
/// </summary>
internal sealed class Crossings(Area area, AreaPlanner planner, Strategy strategy)
{
    /// <summary>How long a loaded bag waits on its input for a cheaper place next door.</summary>
    private const int WaitOnInputMs = 9_000;

    /// <summary>How long a neighbour's cell is kept reserved for a bag that has not come.</summary>
    private const int KeepRoomMs = 30_000;

    private readonly AreaState state = area.State;
    private readonly AreaPlan plan = area.Plan;
    private readonly Board board = area.Plan.Board;
    private readonly Grid grid = area.State.Shape.Grid;

    /// <summary>The hand-over that this bag asked for and has not used.</summary>
    public AreaHandOver? For(AreaBag bag)
    {
        foreach (var handOver in state.Outgoing)
        {
            if (!handOver.IsUsed && handOver.Terms.Bag == bag.Id)
            {
                return handOver;
            }
        }

        return null;
    }

    /// <summary>
    /// A cheaper place is worth a short wait on the input, but not once the bag is loaded and others queue behind it.
    /// </summary>
    public bool IsAwaitedBy(AreaBag bag) =>
        For(bag) is { Terms.Purpose: Reason.Balance } handOver
        && (handOver.GiveUpMs == 0 || area.NowMs < handOver.GiveUpMs)
        && (bag.Stage != AreaBag.Types.Kind.Stored || plan.Queued == 0);

    public bool IsReleased(AreaHandOver handOver) =>
        handOver.IsReady && state.Orders.Exists(open => open.Order.To == handOver.Room);

    public bool HasNeighbour(Side side)
    {
        var index = state.Shape.Index + (int)side;
        return index >= 0 && index < state.Shape.Layout.Areas.Count;
    }

    public int BorderCell(Side side, int y) => grid.IndexOf(new Cell(side == Side.Left ? grid.FromX : grid.ToX, y));

    /// <summary>After the plan is dropped. A wish that is still open may name rows that have since been cut off.</summary>
    public void Reset()
    {
        foreach (var handOver in state.Outgoing.ToArray())
        {
            handOver.IsUsed = IsReleased(handOver);
            if (!handOver.IsReady)
            {
                GiveUp(handOver);
            }
        }
    }

    /// <summary>
    /// Asks for a room, offering the rows of each side's border that can be reached from a cell, and whose doors pass a test if
    /// one is given.
    /// </summary>
    public void Want(HandOver terms, AreaBag? bag, int from, ReadOnlySpan<Side> sides, Func<int, bool>? isUsableDoor = null)
    {
        var steps = board.StepsFrom(from);
        int StepsToDoor(int cell, Side side)
        {
            if (steps[cell] != Board.Unreachable)
            {
                return isUsableDoor is null || isUsableDoor(cell + (int)side) ? steps[cell] : HandOver.NoWay;
            }

            return terms.Purpose == Reason.Transit && plan.StepsToOutput[cell] != Board.Unreachable
                ? HandOver.WayBack
                : HandOver.NoWay;
        }

        foreach (var side in sides)
        {
            var rows = side == Side.Left ? terms.LeftSteps : terms.RightSteps;
            for (var y = 1; y <= grid.Height && HasNeighbour(side); y++)
            {
                rows.Add(StepsToDoor(BorderCell(side, y), side));
            }

            if (rows.All(count => count < 0))
            {
                // A cell reserved for a neighbour may hide a side for a moment. Such a wish must be made again, not kept waiting.
                terms.Patient &= rows.Count == 0 || state.Incoming.Count == 0;
                rows.Clear();
            }
        }

        (terms.Id, terms.Bag) = (state.NextHandOverId, bag?.Id ?? "");
        if (bag?.Facts.HasDueMs == true)
        {
            terms.DueMs = bag.DueMs;
        }

        area.Tell(new Note { RoomWanted = terms });
    }

    public void GiveUp(AreaHandOver handOver) => area.Tell(new Note { RoomUnused = new HandOverStage { Id = handOver.Id } });

    /// <summary>Pushes from a taken cell through the room's door. The last shuttle on the path is the one that crosses.</summary>
    public bool TryPushOut(AreaHandOver handOver, int cell) => TryCross(handOver, door => strategy.TryPush(cell, door));

    /// <summary>Opens the room's door on the board for one task, which leaves its steps there.</summary>
    public bool TryCross(AreaHandOver handOver, Func<int, bool> task)
    {
        var door = grid.IndexOf(handOver.Room);
        board.Reopen(door);
        handOver.IsUsed = task(door);
        board.Close(door);
        if (handOver.IsUsed)
        {
            state.BagOn(board[door]).Fate = Fate.Cross;
        }

        return handOver.IsUsed;
    }

    /// <summary>Sends on the loaded bags whose rooms have become ready.</summary>
    public void UseReadyRooms()
    {
        for (var i = state.Outgoing.Count - 1; i >= 0; i--)
        {
            if (
                state.Outgoing[i] is { IsReady: true, IsUsed: false, Terms: { IsRescue: false, Parent: 0 } } handOver
                && LaneCellOf(handOver) is > 0 and var cell
            )
            {
                if (board.IsOpen(cell) && TryPushOut(handOver, cell))
                {
                    plan.Adopt();
                }
                else
                {
                    planner.Refused(handOver);
                }
            }
        }
    }

    /// <summary>Gives back the rooms of bags that have found another place, or that have waited too long.</summary>
    public void GiveUpIdleRooms()
    {
        for (var i = state.Outgoing.Count - 1; i >= 0; i--)
        {
            if (state.Outgoing[i] is not { IsUsed: false, Terms: { IsRescue: false, Parent: 0 } } handOver)
            {
                continue;
            }

            var isQueued =
                state.Bags.GetValueOrDefault(handOver.Terms.Bag) is { Stage: AreaBag.Types.Kind.Queued, IsLoadPlanned: false };
            if (handOver.GiveUpMs == 0 && (isQueued ? handOver.IsReady : handOver.Terms.Purpose == Reason.Balance))
            {
                handOver.GiveUpMs = area.NowMs + (isQueued ? KeepRoomMs : WaitOnInputMs);
            }

            if ((!isQueued && LaneCellOf(handOver) == 0) || (handOver.GiveUpMs != 0 && area.NowMs >= handOver.GiveUpMs))
            {
                GiveUp(handOver);
                planner.WakeBy(isQueued ? area.NowMs + 1 : Machine.Never);
            }
            else if (handOver.GiveUpMs != 0)
            {
                planner.WakeBy(handOver.GiveUpMs);
            }
        }
    }

    /// <summary>The lane cell on which the plan leaves the hand-over's bag, or 0.</summary>
    private int LaneCellOf(AreaHandOver handOver)
    {
        var cell = state.Bags.TryGetValue(handOver.Terms.Bag, out var bag) ? board.CellOf(bag.Shuttle) : 0;
        return cell > 0 && !grid.IsStorage(cell) ? cell : 0;
    }
}
