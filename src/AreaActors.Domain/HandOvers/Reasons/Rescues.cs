using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.HandOvers.Stages;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>Hands an owed bag that is cut off from its area's outputs to a neighbour, as a way out or as a way through.</summary>
internal sealed class Rescues(Draft draft, Sender sender, Needs needs, CutOffBags cutOffBags) : IHandOverReason
{
    /// <summary>The wait after every route has been refused.</summary>
    public const int RetryMs = 15_000;

    /// <summary>The nearer and the farther neighbour as a way out, and then each as a way through.</summary>
    private const int Routes = 4;
    private const int MostAtOnce = 3;

    private readonly AreaState state = draft.State;
    private readonly Board board = draft.Plan.Board;
    private readonly Grid grid = draft.State.Shape.Grid;
    private readonly Dictionary<int, (int Route, long RetryAtMs)> attemptsByRegion = [];
    private readonly Dictionary<int, int> regionByCell = [];

    public bool Covers(HandOverReason reason) => reason is HandOverReason.Rescue or HandOverReason.Transit;

    public void Reset()
    {
        attemptsByRegion.Clear();
        regionByCell.Clear();
    }

    public bool IsUnderWayFor(string flight) =>
        state.HandOvers.Outgoing.Exists(handOver =>
            handOver.Terms.IsRescue
            && !sender.IsOverdue(handOver)
            && state.Bags.GetValueOrDefault(handOver.Terms.Bag)?.Facts.Flight == flight
        );

    /// <summary>
    /// Asks for a room for the first of these bags that has a route left to try, unless a rescue waits for one.
    /// </summary>
    public void AskForOneOf(List<(AreaBag Bag, int Cell)> cutOff)
    {
        var underWay = state.HandOvers.Outgoing.FindAll(handOver => handOver.Terms.IsRescue && !sender.IsOverdue(handOver));
        if (underWay.Count < MostAtOnce && underWay.TrueForAll(sender.IsUsed))
        {
            _ = cutOff.Exists(found => TryAsk(found.Bag, found.Cell));
        }
    }

    public CrossingPlan PlanCrossing(OutgoingHandOver handOver)
    {
        if (handOver.Stage == SenderStage.Asked)
        {
            return CrossingPlan.NotYet;
        }

        var bag = state.Bags.GetValueOrDefault(handOver.Terms.Bag);
        var cell = bag is not null && cutOffBags.IsNeeded(bag) ? draft.CellOf(bag) : 0;
        if (cell <= 0 || !sender.TryCross(handOver, door => draft.Retrieval.TryThroughDoor(cell, door)))
        {
            return CrossingPlan.Abandoned;
        }

        needs.Demand.PassOver(bag!.Shuttle);
        attemptsByRegion.Clear();
        return CrossingPlan.Planned;
    }

    public void Failed(HandOver terms)
    {
        if (state.Bags.TryGetValue(terms.Bag, out var bag) && draft.CellOf(bag) is > 0 and var cell && board.IsOpen(cell))
        {
            NextRoute(RegionOf(cell));
        }
    }

    private bool TryAsk(AreaBag bag, int cell)
    {
        if (!board.IsOpen(cell))
        {
            return false;
        }

        var region = RegionOf(cell);
        if (attemptsByRegion.TryGetValue(region, out var tried) && draft.NowMs >= tried.RetryAtMs && IsHemmedIn(cell))
        {
            return false;
        }

        var x = grid.CellAt(cell).X;
        var nearerBorder = x - grid.FromX <= grid.ToX - x ? Side.Left : Side.Right;
        var nearer = bag.Heading != 0 ? (Side)bag.Heading : nearerBorder;
        while (attemptsByRegion.GetValueOrDefault(region) is var (route, retryAtMs) && draft.NowMs >= retryAtMs)
        {
            var side = route % 2 == 0 ? nearer : nearer.Opposite();
            var terms = HandOver.For(route < 2 ? HandOverReason.Rescue : HandOverReason.Transit);

            // A bag turns back for a mere way through only once, or it could wander for ever.
            var turnsBack = (Side)bag.Heading == side.Opposite();
            if (state.Shape.HasNeighbour(side) && (terms.Reason == HandOverReason.Rescue || !(turnsBack && bag.TurnedBack)))
            {
                // In a tight spot the bag can get past the others to some rows only. That is costly to find out, so the first
                // try skips it.
                terms.TurnedBack = turnsBack || bag.TurnedBack;
                sender.Ask(
                    terms,
                    bag,
                    cell,
                    [side],
                    attemptsByRegion.ContainsKey(region) ? door => sender.CanGetThrough(cell, door) : null
                );
                return true;
            }

            NextRoute(region);
        }

        draft.WakeBy(attemptsByRegion[region].RetryAtMs);
        return false;
    }

    /// <summary>
    /// Whether only other shuttles keep a bag from the borders. It must not use up the tries of those that can get there.
    /// </summary>
    private bool IsHemmedIn(int cell)
    {
        var steps = board.StepsFrom(cell);
        int[] doors =
        [
            .. from side in new[] { Side.Left, Side.Right }.Where(state.Shape.HasNeighbour)
            from y in Enumerable.Range(1, grid.Height)
            where steps[state.Shape.BorderCell(side, y)] != Board.Unreachable
            select state.Shape.BorderCell(side, y) + (int)side,
        ];
        return doors.Length > 0 && !sender.CanGetThrough(cell, doors);
    }

    private void NextRoute(int region)
    {
        var next = attemptsByRegion.GetValueOrDefault(region).Route + 1;
        attemptsByRegion[region] = next < Routes ? (next, 0) : (0, draft.NowMs + RetryMs);
    }

    /// <summary>Names the open cells connected to this one, since a neighbour that refuses one bag of them refuses all.</summary>
    private int RegionOf(int cell) =>
        regionByCell.TryGetValue(cell, out var region)
            ? region
            : regionByCell[cell] = Array.FindIndex(board.StepsFrom(cell), steps => steps != Board.Unreachable);
}
