using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas.Tasks;

/// <summary>
/// Moves the bags of requests that have not opened to storage cells near their output, the earliest to the nearest. It plans only
/// while the area has no open request to serve. Each bag is moved at most once, so none goes back and forth.
/// </summary>
internal sealed class Staging(Draft draft, Needs needs)
{
    /// <summary>
    /// Once an output has so many bags in line, requests that open later wait. The less time a bag stands near the output, the
    /// less often the pushes from the inputs move it away again.
    /// </summary>
    private const int EnoughBags = 10;

    /// <summary>A bag stays where it is unless the move saves more than one shuttle that would have to make way for it.</summary>
    private const int LeastGain = StagingMoves.StoragePrice + 2;

    /// <summary>The most moves that are planned and not yet released, so that new work never waits behind many.</summary>
    private const int MostUnderWay = 2;

    private const int LookAgainMs = 1_000;

    private readonly AreaState state = draft.State;
    private readonly AreaPlan plan = draft.Plan;
    private readonly StagingMoves moves = new(draft.Plan, draft.Strategy);
    private readonly HashSet<string> tried = [];
    private readonly List<AreaBag> underWay = [];

    public void MoveBagsNearer()
    {
        if (!state.Shares.Exists(static share => share.After == Share.NotOpen))
        {
            tried.Clear();
            return;
        }

        tried.RemoveWhere(id => !state.Bags.ContainsKey(id));
        if (plan.Queued > 1 || !needs.MayPrepare || plan.Unloads.Any(unloads => unloads > 0))
        {
            return;
        }

        underWay.RemoveAll(bag => !tried.Contains(bag.Id) || !HasUnreleasedSteps(bag));
        while (underWay.Count < MostUnderWay && TryNextBag()) { }

        if (underWay.Count > 0)
        {
            draft.WakeBy(draft.NowMs + LookAgainMs);
        }
    }

    private bool HasUnreleasedSteps(AreaBag bag) =>
        plan.Actions.Due.Exists(action => plan.Actions.ShuttleOf(action) == bag.Shuttle);

    /// <summary>Tries to move the first bag for which the best cell that no earlier bag keeps is much nearer.</summary>
    private bool TryNextBag()
    {
        var wanted = Wanted();
        List<int> kept = [.. wanted.Where(found => tried.Contains(found.Bag.Id)).Select(found => found.Cell)];
        foreach (var (bag, cell, prices) in wanted.Where(found => !tried.Contains(found.Bag.Id)))
        {
            var best = state
                .Shape.Grid.StorageCells.Where(place => moves.MayUse(place) && !kept.Contains(place))
                .DefaultIfEmpty(cell)
                .MinBy(place => prices[place]);
            if (prices[cell] - prices[best] >= LeastGain)
            {
                tried.Add(bag.Id);
                underWay.AddRange(moves.TryMove(cell, best, kept) ? [bag] : []);
                return true;
            }

            kept.Add(cell);
        }

        return false;
    }

    /// <summary>The stored bags that will leave first, in that order, each with the prices of the cells for its output.</summary>
    private List<(AreaBag Bag, int Cell, int[] Prices)> Wanted()
    {
        var wanted = new List<(AreaBag Bag, int Cell, int[] Prices)>();
        var pricesByOutput = new Dictionary<string, int[]>();
        var openings = state
            .Shares.Where(share => share is { After: Share.NotOpen, Cancelled: false })
            .GroupBy(share => share.Terms.NotBeforeMs)
            .OrderBy(opening => opening.Key)
            .TakeWhile(_ => wanted.Count < EnoughBags * plan.Unloads.Length);
        foreach (var share in openings.SelectMany(opening => opening))
        {
            if (!pricesByOutput.TryGetValue(share.Output, out var prices))
            {
                pricesByOutput[share.Output] = prices = moves.PricesTo(state.Shape.CellsOf(share.Output));
            }

            var nearestFirst =
                from bag in needs.BagsFor(share)
                where draft.Of(bag).Task == BagTask.Stay
                let cell = draft.CellOf(bag)
                where cell > 0 && state.Shape.Grid.IsStorage(cell) && prices[cell] != Board.Unreachable
                where !wanted.Exists(found => found.Cell == cell)
                orderby prices[cell]
                select (bag, cell, prices);
            wanted.AddRange([.. nearestFirst.Take(share.Count)]);
        }

        return wanted;
    }
}
