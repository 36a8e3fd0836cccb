using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>
/// Where a wanted bag leaves the area: by an output of its own if open cells lead there, and otherwise by the nearest of the
/// doors that the coordinator has given for that output.
/// </summary>
internal sealed class Exits(Draft draft)
{
    private readonly Dictionary<string, (int[] OutOfUse, Way Way, Side?[] ByCell)> known = [];

    /// <summary>
    /// A border, <see cref="Side.Here"/> for an output of the area, or null if no open cells lead from the cell to either.
    /// </summary>
    public Side? From(int cell, string output)
    {
        var (outOfUse, way) = (draft.Plan.OutOfUse, draft.State.WayTo(output));
        if (!known.TryGetValue(output, out var exits) || exits.OutOfUse != outOfUse || !ReferenceEquals(exits.Way, way))
        {
            known[output] = exits = (outOfUse, way, Find(output, way));
        }

        return cell > 0 ? exits.ByCell[cell] : null;
    }

    private Side?[] Find(string output, Way way)
    {
        var (shape, plan) = (draft.State.Shape, draft.Plan);
        int[] StepsToDoors(Side side) =>
            plan.LastingStepsFrom([.. way.Doors.Where(door => Borders.SideOf(door) == side).Select(shape.CellAtDoor)]);
        var (here, left, right) = (
            plan.LastingStepsFrom(shape.CellsOf(output)),
            StepsToDoors(Side.Left),
            StepsToDoors(Side.Right)
        );
        return
        [
            .. here.Select(Side? (steps, cell) =>
                steps != Board.Unreachable ? Side.Here
                : Math.Min(left[cell], right[cell]) == Board.Unreachable ? null
                : left[cell] <= right[cell] ? Side.Left
                : Side.Right
            ),
        ];
    }
}
