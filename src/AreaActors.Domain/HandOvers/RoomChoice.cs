using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers;

/// <summary>Chooses the border cell that a receiver empties as the room for a bag that it is to store.</summary>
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
            HandOverReason.JointPlan => null,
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

    /// <summary>
    /// Empties an entry on the board and gives its cell, or 0. A room may stand reserved for long, so an input's cell is the last
    /// choice.
    /// </summary>
    public int EmptyOneOf(List<Start> entries, HandOver terms)
    {
        var dueMs = terms.HasDueMs ? terms.DueMs : AreaPlan.NoDue;
        var others = entries.FindAll(entry => !shape.InputCells.Contains(entry.Cell));
        var isMade =
            draft.Strategy.TryMakeRoom(others, dueMs, out var cell)
            || (others.Count < entries.Count && draft.Strategy.TryMakeRoom(entries, dueMs, out cell));
        return isMade ? cell : 0;
    }

}
