using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers;

/// <summary>Which border cell a receiver makes the room.</summary>
internal sealed class RoomChoice(Draft draft)
{
    private readonly AreaShape shape = draft.State.Shape;
    private readonly Board board = draft.Plan.Board;

    /// <summary>The border cells that the sender can reach and that serve its reason, each with the sender's steps.</summary>
    public List<Start> Entries(HandOver terms)
    {
        var (rows, side) = (terms.Heading == Side.Left ? terms.LeftSteps : terms.RightSteps, terms.Heading.Opposite());
        var wayOn = terms.Reason switch
        {
            HandOverReason.Overflow or HandOverReason.Onward => shape.StepsToOutput,
            HandOverReason.Transit => board.StepsFrom([
                .. Enumerable
                    .Range(1, rows.Count)
                    .Where(_ => shape.HasNeighbour(terms.Heading))
                    .Select(y => shape.BorderCell(terms.Heading, y)),
                .. Enumerable
                    .Range(1, rows.Count)
                    .Where(y => rows[y - 1] == HandOver.WayBack)
                    .Select(y => shape.BorderCell(side, y)),
            ]),
            HandOverReason.JointPlan => null,
            HandOverReason.Delivery => StepsToward(terms.Output),
            _ => draft.Plan.StepsToOutput,
        };
        var entries = new List<Start>();
        for (var y = 1; y <= rows.Count; y++)
        {
            var cell = shape.BorderCell(side, y);
            if (rows[y - 1] >= 0 && board.IsOpen(cell) && wayOn?[cell] != Board.Unreachable)
            {
                entries.Add(new Start(cell, rows[y - 1]));
            }
        }

        return entries;
    }

    /// <summary>The entry from which an onward push starts: the sender's cheapest of those that lead to the far border.</summary>
    public int CheapestThatLeadsOn(List<Start> entries, HandOver terms)
    {
        var farBorder = Enumerable.Range(1, shape.Grid.Height).Select(y => shape.BorderCell(terms.Heading, y));
        var steps = draft.Plan.OutOfUse.Length > 0 ? board.StepsFrom([.. farBorder]) : null;
        return entries.MinBy(entry => (steps?[entry.Cell] == Board.Unreachable, entry.Price)).Cell;
    }

    /// <summary>Empties an entry on the board and gives its cell, or 0.</summary>
    public int EmptyOneOf(List<Start> entries, HandOver terms, bool hasSpace)
    {
        if (terms.Reason == HandOverReason.Delivery)
        {
            return EmptyOneForDelivery(entries, terms, hasSpace);
        }

        var cell = hasSpace ? PushIntoStorage(entries, terms.HasDueMs ? terms.DueMs : AreaPlan.NoDue) : 0;
        if (terms.Reason == HandOverReason.Rescue && (cell == 0 || !LeadsOut(cell, shape.OutputCells)))
        {
            // A bag on its way out needs no storage cell.
            board.UndoTo(0);
            cell = entries
                .OrderBy(entry => entry.Price)
                .Select(entry => entry.Cell)
                .FirstOrDefault(entry => board.IsFree(entry) && LeadsOut(entry, shape.OutputCells));
        }

        return cell;
    }

    /// <summary>
    /// The bag drives on, so it needs no storage cell. With no space it is taken only if it can get through at once, and not onto
    /// an input while the next border is closed, since it would stay there.
    /// </summary>
    private int EmptyOneForDelivery(List<Start> entries, HandOver terms, bool hasSpace)
    {
        const int MakingWay = 6;
        var onward = StepsToward(terms.Output);
        var mayNotGetOn = !hasSpace && draft.ClosedBorders.Contains(shape.SideOf(terms.Output));
        var ranked = entries.OrderBy(entry =>
            entry.Price
            + onward[entry.Cell]
            + (board.IsFree(entry.Cell) ? 0 : MakingWay)
            + (shape.InputCells.Contains(entry.Cell) ? MakingWay : 0)
        );
        return ranked
            .Select(entry => entry.Cell)
            .Where(cell => !(mayNotGetOn && shape.InputCells.Contains(cell)))
            .FirstOrDefault(cell =>
                hasSpace
                    ? board.IsFree(cell) || draft.Strategy.TryClear([cell])
                    : !terms.IsEarly && board.IsFree(cell) && LeadsOut(cell, shape.CellsToward(terms.Output))
            );
    }

    private int[] StepsToward(string output) => board.StepsFrom(shape.CellsToward(output));

    /// <summary>A room may stand reserved for half a minute, so an input is the last choice.</summary>
    private int PushIntoStorage(List<Start> entries, long dueMs)
    {
        var others = entries.FindAll(entry => !shape.InputCells.Contains(entry.Cell));
        var isMade =
            draft.Strategy.TryMakeRoom(others, dueMs, out var cell)
            || (others.Count < entries.Count && draft.Strategy.TryMakeRoom(entries, dueMs, out cell));
        return isMade ? cell : 0;
    }

    /// <summary>Whether a bag on this free cell could be got to an output. One that could not would only be sent back.</summary>
    private bool LeadsOut(int cell, int[] goals)
    {
        var before = board.Steps.Count;
        board[cell] = int.MaxValue;
        var isFound = EscortMoves.TryRetrieve(board, cell, [.. goals.Where(board.IsOpen)], out _);
        board.UndoTo(before);
        board[cell] = Board.NoShuttle;
        return isFound;
    }
}
