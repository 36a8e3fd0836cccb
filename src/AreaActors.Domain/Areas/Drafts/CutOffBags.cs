using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Text;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>Finds the owed bags that cannot reach an output of their own area, or get nearer to the one that is named for them.</summary>
internal sealed class CutOffBags(Draft draft, Needs needs)
{
    private readonly AreaState state = draft.State;
    private readonly AreaPlan plan = draft.Plan;

    /// <summary>False where no bag can be cut off, which spares the search on an ordinary day.</summary>
    public bool MayExist =>
        plan.OutOfUse.Length > 0
        || needs.AnyIsStranded
        || draft.ClosedBorders.Count > 0
        || state.Shape.Layout.Obstacles.Count > 0;

    /// <summary>
    /// How many of a need neither reachable bags nor those about to cross can cover, and the bags that are cut off.
    /// </summary>
    public (int Missing, List<(AreaBag Bag, int Cell)> CutOff) Shortfall(int need)
    {
        var share = needs[need].Share;
        var missing = share.After == 0 ? needs.Demand.Remaining(need) : 0;
        var cutOff = new List<(AreaBag Bag, int Cell)>();
        var steps = share.Output.Length > 0 && missing > 0 ? StepsToward(share.Output) : plan.StepsToOutput;
        foreach (var bag in needs.BagsFor(share).Where(bag => missing > 0 && draft.Of(bag).Share is null))
        {
            if (draft.Of(bag).Task == BagTask.Stay && draft.CellOf(bag) is > 0 and var cell && IsCutOff(bag, share, steps[cell]))
            {
                cutOff.Add((bag, cell));
            }
            else if (!draft.Overdue.Contains(bag.OrderId))
            {
                missing--;
            }
        }

        return (missing, cutOff);
    }

    /// <summary>Whether the bag is cut off from every output, and no other here can stand in for it.</summary>
    public bool IsNeeded(AreaBag bag) =>
        Enumerable
            .Range(0, needs.Count)
            .Any(need =>
                needs[need].Share is { Output: "" }
                && needs[need].Share.Flight == bag.Facts.Flight
                && needs[need].Share.Accepts(bag)
                && Shortfall(need) is { Missing: > 0 } shortfall
                && shortfall.CutOff.Exists(found => found.Bag.Shuttle == bag.Shuttle)
            );

    /// <summary>One sentence for each such bag.</summary>
    public IEnumerable<Holdup> Waiting()
    {
        for (var need = 0; need < needs.Count && MayExist; need++)
        {
            var (missing, cutOff) = Shortfall(need);
            long[] requests = missing > 0 ? [.. needs.RequestsOf(needs[need].Share)] : [];
            if (requests.Length == 0)
            {
                continue;
            }

            Holdup Owed(AreaBag bag, string where, string why) =>
                new(
                    $"Bag {bag.Id}{where} is owed to {string.Join(" and ", requests.Take(20).Select(RequestNames.Of))}, but {why}."
                )
                {
                    Bag = bag.Id,
                    Requests = requests,
                };

            foreach (var (bag, cell) in cutOff.Take(missing))
            {
                yield return Owed(bag, $" on {state.Shape.Grid.CellAt(cell)}", Why(bag, needs[need].Share, cell));
            }

            foreach (var bag in needs.BagsFor(needs[need].Share).Where(IsOffBoard).Take(missing - cutOff.Count))
            {
                yield return Owed(bag, "", $"the floor has not reported its order {bag.OrderId} over");
            }
        }
    }

    private bool IsOffBoard(AreaBag bag) => draft.Overdue.Contains(bag.OrderId) && draft.CellOf(bag) < 0;

    private string Why(AreaBag bag, Share share, int cell) =>
        state.Blocks.ContainsKey(cell) ? "its cell is blocked"
        : bag.Facts.Stop != 0 ? "it is being relocated"
        : plan.OutOfUse.Contains(cell) ? "its cell is on the way of an order that the floor has not reported over"
        : needs.StrandedFor(share).Contains(bag.Shuttle) ? "there are too few free cells to get it past the others"
        : share.Output.Length > 0 ? $"it has found no way on toward output {share.Output}"
        : $"it is cut off from every output of area {state.Shape.Id}, and no neighbour has taken it yet";

    /// <summary>A room in use can strand a bag for a moment, which is no reason to send it away.</summary>
    private bool IsCutOff(AreaBag bag, Share share, int steps) =>
        steps == Board.Unreachable
        || draft.ClosedBorders.Contains(state.Shape.SideOf(share.Output))
        || (!draft.Rooms.AreInUse && needs.AnyIsStranded && needs.StrandedFor(share).Contains(bag.Shuttle));

    private int[] StepsToward(string output) => plan.LastingStepsFrom(state.Shape.CellsToward(output));
}
