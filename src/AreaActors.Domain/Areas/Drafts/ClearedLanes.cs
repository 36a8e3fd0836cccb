using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>
/// Makes lanes of cleared cells, as many as the area can spare and still keep its reserve. The planner then finds their bags a
/// place, as it does for any bag on a lane. While there are more bags than the remaining cells may store, the area counts as
/// full, and a few bags at a time are <i>leaving</i>: their cells are lanes too, and they get a place only next door.
/// </summary>
internal sealed class ClearedLanes(Draft draft)
{
    private readonly AreaState state = draft.State;
    private readonly Grid grid = draft.State.Shape.Grid;
    private readonly int[] storage = draft.State.Shape.Grid.StorageCells;
    private readonly int reserve = draft.State.Shape.Layout.Reserve;

    // More leaving bags would fill the plan with their pushes, and deliveries would wait behind those pushes.
    private readonly int mostLeaving = Math.Clamp(draft.State.Shape.Grid.Height / 3, 1, 8);

    private HashSet<int> cleared = [];
    private HashSet<int> emptied = [];
    private List<int> leaving = [];
    private (long UpTo, bool IsUnderWay) known;

    /// <summary>How many bags must go next door before every cleared cell can be a lane.</summary>
    public int Excess { get; private set; }

    /// <summary>
    /// Whether a bag that is bound for an area farther on may stop here. That is allowed when the layout or clearing has left
    /// this area no capacity, and so no bag of its own to push onward.
    /// </summary>
    public bool LetsABagPass => state.Shape.Capacity == 0 && state.OnGrid + draft.Rooms.Count < mostLeaving;

    private Board Board => draft.Plan.Board;

    public bool IsLeaving(int cell) => leaving.Contains(cell);

    /// <summary>Call it at the start of each round of planning, before space is counted.</summary>
    public void Reckon()
    {
        var clearing = state.Clearing;
        if (known != (clearing.UpTo, clearing.IsUnderWay))
        {
            known = (clearing.UpTo, clearing.IsUnderWay);
            cleared = [.. storage.Intersect(clearing.Cells.Values.Select(cell => grid.IndexOf(cell.Cell)))];
            emptied = [.. clearing.Cells.Values.Where(cell => cell.Empty).Select(cell => grid.IndexOf(cell.Cell))];
        }
        else if (cleared.Count == 0)
        {
            return;
        }

        // A bag on a cell that is out of use stays there, and needs no other place.
        var outOfUse = draft.Plan.OutOfUse.ToHashSet();
        var standing = storage.Where(cell => !Board.IsFree(cell) && !outOfUse.Contains(cell)).ToList();
        var places = storage.Count(cell => !cleared.Contains(cell) && !outOfUse.Contains(cell));
        Excess = cleared.Count == 0 ? 0 : Math.Max(0, standing.Count - Math.Max(0, places - reserve));
        leaving = Excess > 0 ? ChooseLeaving(standing) : [];

        // Cleared cells with a bag on them are the first to stay storage, so that no bag has to move twice.
        var kept = cleared
            .Where(cell => !emptied.Contains(cell) && !outOfUse.Contains(cell))
            .OrderBy(cell => (Board.IsFree(cell), state.Shape.StepsToOutput[cell], cell))
            .Take(Excess > 0 ? standing.Count + reserve - places : 0);
        var stuck = outOfUse.Where(cell => !Board.IsFree(cell));
        grid.UseAsLanes([.. cleared.Except(kept).Except(stuck), .. leaving]);
    }

    /// <summary>Tells the coordinator once every cleared cell is a lane, and no shuttle is on one or bound for one.</summary>
    public void TellIfEmpty()
    {
        var clearing = state.Clearing;
        if (clearing.IsUnderWay && known.UpTo == clearing.UpTo && clearing.Cells.Values.All(cell => cell.Empty || IsDone(cell)))
        {
            draft.Tell(new Note { EmptiedUpTo = clearing.UpTo });
        }
    }

    private bool IsDone(ClearedCell place) =>
        grid.IndexOf(place.Cell) is var cell && state.Claims[cell] == 0 && !grid.IsStorage(cell) && !draft.Rooms.Covers(cell);

    /// <summary>Bags that have asked for a room stay chosen. Then come those on cleared cells, nearest a border first.</summary>
    private List<int> ChooseLeaving(List<int> standing)
    {
        var overflows = state.HandOvers.Outgoing.FindAll(handOver => handOver.Terms.Reason == HandOverReason.Overflow);
        var asking = overflows.Where(handOver => handOver.Stage != SenderStage.Crossing).Select(one => one.Terms.Bag).ToHashSet();
        var owed = state.Shares.Where(share => !share.Cancelled).ToLookup(share => share.Flight);
        var steps = draft.Plan.LastingStepsFrom([.. BorderCells()]);
        var able =
            from cell in standing
            let bag = state.BagOn(Board[cell])
            where steps[cell] != Board.Unreachable && Board.IsOpen(cell) && bag.Stage == AreaBag.Types.Kind.Stored
            where draft.Of(bag).Task == BagTask.Stay && !owed[bag.Facts.Flight].Any(share => share.Accepts(bag))
            orderby asking.Contains(bag.Id) descending, cleared.Contains(cell) descending, steps[cell]
            select (Cell: cell, IsAsking: asking.Contains(bag.Id));
        var chosen = able.Take(Math.Min(Excess, mostLeaving)).ToList();
        var underWay = overflows.Count(one => state.Bags.GetValueOrDefault(one.Terms.Bag)?.Stage != AreaBag.Types.Kind.Queued);
        return [.. chosen.Take(chosen.Count(one => one.IsAsking) + Math.Max(0, mostLeaving - underWay)).Select(one => one.Cell)];
    }

    private IEnumerable<int> BorderCells() =>
        from side in new[] { Side.Left, Side.Right }
        where state.Shape.HasNeighbour(side)
        from y in Enumerable.Range(1, grid.Height)
        select state.Shape.BorderCell(side, y);
}
