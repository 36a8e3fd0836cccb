using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Text;

namespace AreaActors.Domain.Areas;

/// <summary>Says which of an area's cleared cells are empty, and why the others are not empty yet.</summary>
internal sealed class ClearingViews(Draft draft)
{
    private readonly AreaState state = draft.State;

    private readonly Dictionary<int, AreaBag> bagsByCell = draft
        .State.Bags.Values.Where(bag => bag.Stage != AreaBag.Types.Kind.Queued && draft.State.Claims[bag.Cell] > 0)
        .OrderByDescending(bag => bag.IsAtRest)
        .DistinctBy(bag => bag.Cell)
        .ToDictionary(bag => bag.Cell);

    /// <summary>The cells whose keys come after an offset.</summary>
    public Reply Page(long offset)
    {
        var cells = state.Clearing.Cells.Values.Where(cell => cell.Key > offset).Take(MachineSettings.PageSize);
        return new Reply { Cleared = { cells.Select(View) } };
    }

    /// <summary>One sentence for each cause that keeps bags on cleared cells.</summary>
    public IEnumerable<Holdup> Waiting() =>
        from place in state.Clearing.Cells.Values
        let bag = bagsByCell.GetValueOrDefault(state.Shape.Grid.IndexOf(place.Cell))
        where bag is not null && !IsMoving(bag)
        group (place.Cell, bag.Id) by WhyItStays(bag) into alike
        select new Holdup(
            $"The cleared cells of area {state.Shape.Id} still hold {Wording.Count(alike.Count(), "bag")}. "
                + $"Bag {alike.First().Id} stands on {alike.First().Cell}: {alike.Key}."
        );

    private ClearedCell View(ClearedCell place)
    {
        var (view, cell) = (ClearedCell.At(place.Cell), state.Shape.Grid.IndexOf(place.Cell));
        if (bagsByCell.TryGetValue(cell, out var bag))
        {
            view.Bag = bag.Id;
            view.Waiting = IsMoving(bag) ? $"Bag {bag.Id} is making way." : $"Bag {bag.Id} stands there: {WhyItStays(bag)}.";
        }
        else if (state.HandOvers.Incoming.Exists(handOver => handOver.HasLentRoom && handOver.Room == place.Cell))
        {
            view.Waiting = "It is lent to a bag from next door, which may be standing on it.";
        }
        else if (state.Orders.Find(open => draft.Overdue.Contains(open) && open.CellsAhead.Contains(place.Cell))?.Bag is { } lost)
        {
            view.Waiting = $"Bag {lost.Id} may be standing on it: the floor has not reported its order over.";
        }
        else if (draft.Cleared.Excess > 0 && state.Shape.Grid.IsStorage(cell))
        {
            var bags = Wording.Count(draft.Cleared.Excess, "more bag");
            view.Waiting = $"Area {state.Shape.Id} needs it for its reserve, until {bags} can go next door.";
        }

        view.Empty = view.Waiting.Length == 0;
        return view;
    }

    private bool IsMoving(AreaBag bag) =>
        !state.IsPaused && !draft.Plan.OutOfUse.Contains(bag.Cell) && (!bag.IsAtRest || draft.CellOf(bag) != bag.Cell);

    private string WhyItStays(AreaBag bag) =>
        state.Blocks.ContainsKey(bag.Cell) ? "its cell is blocked"
        : state.IsPaused ? $"area {state.Shape.Id} is paused"
        : draft.Plan.OutOfUse.Contains(bag.Cell) ? "its cell waits for a report from the floor, or for a correction"
        : state.Shares.Exists(share => !share.Cancelled && share.Flight == bag.Facts.Flight && share.Accepts(bag))
            ? "it waits to leave for a request"
        : draft.Cleared.Excess > 0 ? "its area has no place left for it, so it waits for space in another"
        : "no free storage cell can be reached from there";
}
