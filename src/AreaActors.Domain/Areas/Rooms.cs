using AreaActors.Domain.Protocol;
using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;
using Reason = AreaActors.Domain.Protocol.HandOver.Types.Reason;

namespace AreaActors.Domain.Areas;

/// <summary>
/// The receiver's half of a hand-over: frees a border cell and plans around it until the bag is admitted. A full area first
/// pushes one of its own bags onward, which is how a push crosses several borders.
/// </summary>
internal sealed class Rooms(Area area, Strategy strategy, Crossings crossings)
{
    private readonly AreaState state = area.State;
    private readonly AreaPlan plan = area.Plan;
    private readonly Board board = area.Plan.Board;
    private readonly Grid grid = area.State.Shape.Grid;
    private readonly Dictionary<long, int> cellByHandOver = [];

    public void Reset()
    {
        cellByHandOver.Clear();
        foreach (var handOver in state.Incoming.Where(handOver => handOver.IsReady))
        {
            Reserve(handOver, grid.IndexOf(handOver.Room));
        }
    }

    /// <summary>Gives the cell of a hand-over that has ended back to the plan.</summary>
    public void Close(long handOver)
    {
        if (cellByHandOver.Remove(handOver, out var cell))
        {
            board.Reopen(cell);
        }
    }

    public void OnwardRefused(HandOver onward)
    {
        if (
            state.Incoming.Find(handOver => handOver.Id == onward.Parent) is { Revoked: false } parent
            && !cellByHandOver.ContainsKey(parent.Id)
        )
        {
            Refuse(parent);
        }
    }

    /// <summary>Takes back the promise of a cell that has since been blocked.</summary>
    public void RefuseBlocked()
    {
        for (var i = 0; state.Blocks.Count > 0 && i < state.Incoming.Count; i++)
        {
            if (state.Incoming[i] is { Revoked: false, IsReady: true } handOver && state.IsOutOfUse(handOver.Room))
            {
                Refuse(handOver);
            }
        }
    }

    /// <summary>Also counts the plan's space. Neighbours that wait come before the area's own inputs.</summary>
    public void MakeRooms()
    {
        plan.Space = state.Shape.Capacity - state.OnGrid - cellByHandOver.Count;
        foreach (var queue in state.Queues)
        {
            plan.Space -= queue is [{ IsLoadPlanned: true }, ..] ? 1 : 0;
        }

        if (plan.OutOfUse.Length > 0)
        {
            plan.Space -= plan.OutOfUse.Count(cell => grid.IsStorage(cell) && board.IsFree(cell));
        }

        var waiting = 0;
        foreach (var handOver in state.Incoming)
        {
            if (!handOver.Revoked && !cellByHandOver.ContainsKey(handOver.Id))
            {
                waiting += MakeRoom(handOver) ? 0 : 1;
            }
        }

        plan.Space -= waiting;
        PushOnward();
    }

    /// <summary>A room is ready when the floor has shown its cell empty, and nothing is planned through it.</summary>
    public void AnnounceReady()
    {
        foreach (var handOver in state.Incoming)
        {
            if (
                handOver is { IsReady: false, Revoked: false }
                && cellByHandOver.TryGetValue(handOver.Id, out var cell)
                && state.Claims[cell] == 0
                && plan.Actions.NextInto(cell) == ActionGraph.None
            )
            {
                var room = grid.CellAt(cell);
                area.Tell(
                    new Note
                    {
                        RoomReady = new HandOverStage
                        {
                            Id = handOver.Id,
                            X = room.X,
                            Y = room.Y,
                        },
                    }
                );
            }
        }
    }

    /// <returns>False if it must wait for an onward push.</returns>
    private bool MakeRoom(AreaHandOver handOver)
    {
        var terms = handOver.Terms;
        var entries = Entries(terms);
        var space = plan.Space + (terms.IsRescue ? state.Shape.Reserve : 0);
        if (space <= 0 && terms.Onward && entries.Count > 0)
        {
            if (!state.Outgoing.Exists(onward => onward.Terms.Parent == terms.Id))
            {
                crossings.Want(
                    new HandOver { Parent = terms.Id },
                    null,
                    entries.MinBy(entry => entry.Price).Cell,
                    [terms.Heading]
                );
            }

            return false;
        }

        var dueMs = terms.HasDueMs ? terms.DueMs : AreaPlan.NoDue;
        var cell = space > 0 ? FreeOneOf(entries, dueMs) : 0;
        if (terms.Purpose == Reason.Rescue && (cell == 0 || !LeadsOut(cell)))
        {
            // A bag on its way out needs no storage cell.
            board.UndoTo(0);
            cell = entries
                .OrderBy(entry => entry.Price)
                .Select(entry => entry.Cell)
                .FirstOrDefault(entry => board.IsFree(entry) && LeadsOut(entry));
        }

        if (cell > 0)
        {
            plan.Adopt();
            plan.Space--;
            Reserve(handOver, cell);
        }
        else
        {
            Refuse(handOver);
        }

        return true;
    }

    /// <summary>A room may stand reserved for half a minute, so an input is the last choice.</summary>
    private int FreeOneOf(List<Start> entries, long dueMs)
    {
        var others = entries.FindAll(entry => !state.Shape.InputCells.Contains(entry.Cell));
        var isMade =
            strategy.TryMakeRoom(others, dueMs, out var cell)
            || (others.Count < entries.Count && strategy.TryMakeRoom(entries, dueMs, out cell));
        return isMade ? cell : 0;
    }

    /// <summary>Whether a bag on this free cell could be got to an output. One that could not would only be sent back.</summary>
    private bool LeadsOut(int cell)
    {
        var before = board.Steps.Count;
        board[cell] = int.MaxValue;
        var isFound = EscortMoves.TryRetrieve(board, cell, [.. state.Shape.OutputCells.Where(board.IsOpen)], out _);
        board.UndoTo(before);
        board[cell] = Board.NoShuttle;
        return isFound;
    }

    /// <summary>The border cells that the sender can reach and that serve its purpose, each with the sender's steps.</summary>
    private List<Start> Entries(HandOver terms)
    {
        var (rows, side) = terms.Heading == Side.Left ? (terms.LeftSteps, Side.Right) : (terms.RightSteps, Side.Left);
        var wayOn = terms.Purpose switch
        {
            Reason.Overflow => state.Shape.StepsToOutput,
            Reason.Transit => board.StepsFrom([
                .. Enumerable
                    .Range(1, rows.Count)
                    .Where(_ => crossings.HasNeighbour(terms.Heading))
                    .Select(y => crossings.BorderCell(terms.Heading, y)),
                .. Enumerable
                    .Range(1, rows.Count)
                    .Where(y => rows[y - 1] == HandOver.WayBack)
                    .Select(y => crossings.BorderCell(side, y)),
            ]),
            _ => plan.StepsToOutput,
        };
        var entries = new List<Start>();
        for (var y = 1; y <= rows.Count; y++)
        {
            var cell = crossings.BorderCell(side, y);
            if (rows[y - 1] >= 0 && board.IsOpen(cell) && wayOn[cell] != Board.Unreachable)
            {
                entries.Add(new Start(cell, rows[y - 1]));
            }
        }

        return entries;
    }

    /// <summary>Pushes from the shuttle nearest the incoming border through each onward room that is ready.</summary>
    private void PushOnward()
    {
        for (var i = state.Outgoing.Count - 1; i >= 0; i--)
        {
            if (state.Outgoing[i] is not { IsUsed: false, Terms.Parent: not 0 } onward)
            {
                continue;
            }

            var parent = state.Incoming.Find(handOver => handOver.Id == onward.Terms.Parent);
            if (parent is null || parent.Revoked || cellByHandOver.ContainsKey(parent.Id))
            {
                crossings.GiveUp(onward);
            }
            else if (
                onward.IsReady
                && NearestShuttle(Entries(parent.Terms)) is > 0 and var cell
                && crossings.TryPushOut(onward, cell)
            )
            {
                plan.Adopt();
            }
            else if (onward.IsReady)
            {
                crossings.GiveUp(onward);
                Refuse(parent);
            }
        }
    }

    private int NearestShuttle(List<Start> entries)
    {
        var steps = board.StepsFrom(entries.Count > 0 ? [entries.MinBy(entry => entry.Price).Cell] : []);
        return grid
            .StorageCells.Where(cell => !board.IsFree(cell) && steps[cell] != Board.Unreachable)
            .DefaultIfEmpty()
            .MinBy(cell => steps[cell]);
    }

    private void Reserve(AreaHandOver handOver, int cell)
    {
        cellByHandOver[handOver.Id] = cell;
        board.Close(cell);
    }

    private void Refuse(AreaHandOver handOver) => area.Tell(new Note { RoomRefused = new HandOverStage { Id = handOver.Id } });
}
