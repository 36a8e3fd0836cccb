using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;
using Reason = AreaActors.Domain.Protocol.HandOver.Types.Reason;

namespace AreaActors.Domain.Areas;

/// <summary>
/// Sees to owed bags that cannot reach an output of their own area. Their shares first go back, so that other bags of the flight
/// can stand in. If none can, the bags are handed to a neighbour; and if none will take them, they wait and say why.
/// </summary>
internal sealed class Rescues(Area area, AreaPlanner planner, Deliveries deliveries, Crossings crossings, Retrieval retrieval)
{
    /// <summary>The nearer and the farther neighbour as a way out, and then each as a way through.</summary>
    private const int Routes = 4;
    private const int RetryMs = 15_000;
    private const int MostAtOnce = 3;

    /// <summary>Long enough for every route to be tried.</summary>
    private const int GiveUpMs = RetryMs + 5_000;

    private readonly AreaState state = area.State;
    private readonly AreaPlan plan = area.Plan;
    private readonly Grid grid = area.State.Shape.Grid;
    private readonly Dictionary<int, (int Route, long RetryAtMs)> attemptsByRegion = [];
    private readonly Dictionary<int, int> regionByCell = [];
    private Dictionary<string, long> giveUpAtMsByFlight = [];

    private bool MayHaveCutOffBags =>
        plan.OutOfUse.Length > 0 || deliveries.Stranded.Count > 0 || state.Shape.Layout.Obstacles.Count > 0;

    public void Reset()
    {
        attemptsByRegion.Clear();
        regionByCell.Clear();
    }

    public void Refused(HandOver terms)
    {
        if (
            terms.IsRescue
            && state.Bags.TryGetValue(terms.Bag, out var bag)
            && CellOf(bag) is > 0 and var cell
            && plan.Board.IsOpen(cell)
        )
        {
            NextRoute(RegionOf(cell));
        }
    }

    public void UseReadyRooms()
    {
        for (var i = state.Outgoing.Count - 1; i >= 0; i--)
        {
            if (state.Outgoing[i] is not { IsReady: true, IsUsed: false, Terms.IsRescue: true } handOver)
            {
                continue;
            }

            var bag = state.Bags.GetValueOrDefault(handOver.Terms.Bag);
            var cell = bag is not null && IsStillNeeded(bag) ? CellOf(bag) : 0;
            if (cell > 0 && crossings.TryCross(handOver, door => retrieval.TryThroughDoor(cell, door)))
            {
                plan.Adopt();
                deliveries.Demand.PassOver(bag!.Shuttle);
                attemptsByRegion.Clear();
            }
            else
            {
                crossings.GiveUp(handOver);
                Refused(handOver.Terms);
            }
        }
    }

    public void SeeToCutOffBags()
    {
        var earlier = giveUpAtMsByFlight;
        giveUpAtMsByFlight = earlier.Count > 0 ? [] : earlier;
        for (var claim = 0; claim < deliveries.Claims.Count && MayHaveCutOffBags; claim++)
        {
            var share = deliveries.Claims[claim];
            var (missing, cutOff) = Shortfall(claim);
            var lastResort = state
                .Shares.Where(other => Deliveries.IsPartOf(other, share) && other.CutOff)
                .Sum(other => other.Count);
            deliveries.GiveBack(share, missing - lastResort, cutOff: true);
            var count = Math.Min(missing, lastResort);
            if (count > 0 && MayStartRescue())
            {
                AskForOneRoom(cutOff);
            }

            if (count > 0 && !share.IsFetch)
            {
                GiveUpInTime(share, count, earlier.GetValueOrDefault(share.Flight, area.NowMs + GiveUpMs));
            }
        }
    }

    public IEnumerable<string> Waiting()
    {
        for (var claim = 0; claim < deliveries.Claims.Count && MayHaveCutOffBags; claim++)
        {
            var (missing, cutOff) = Shortfall(claim);
            foreach (var (bag, cell) in cutOff.Take(missing))
            {
                var reason =
                    state.Blocks.ContainsKey(cell) ? "its cell is blocked"
                    : plan.OutOfUse.Contains(cell) ? "its cell is on the way of an order that the floor has not reported over"
                    : deliveries.Stranded.Contains(bag.Shuttle) ? "there are too few free cells to get it past the others"
                    : $"it is cut off from every output of area {state.Shape.Id}, and no neighbour has taken it yet";
                yield return $"Bag {bag.Id} on {grid.CellAt(cell)} is owed to R{deliveries.Claims[claim].Request}, but {reason}.";
            }
        }
    }

    /// <summary>
    /// Only an area knows which of its bags can get out, so those that have any of the flight take turns to try.
    /// </summary>
    private void GiveUpInTime(Share claim, int count, long atMs)
    {
        bool RescuesFlight(AreaHandOver handOver) =>
            handOver.Terms.IsRescue && state.Bags.GetValueOrDefault(handOver.Terms.Bag)?.Facts.Flight == claim.Flight;

        if (area.NowMs >= atMs && !state.Outgoing.Exists(RescuesFlight))
        {
            deliveries.GiveBack(claim, count, cutOff: true, givenUp: true);
            atMs = area.NowMs + GiveUpMs;
        }

        giveUpAtMsByFlight[claim.Flight] = atMs;
        planner.WakeBy(atMs > area.NowMs ? atMs : Machine.Never);
    }

    /// <summary>
    /// How many of a claim neither reachable bags nor those about to cross can cover, and the bags that are cut off.
    /// </summary>
    private (int Missing, List<(AreaBag Bag, int Cell)> CutOff) Shortfall(int claim)
    {
        var (share, missing) = (deliveries.Claims[claim], deliveries.Demand.Remaining(claim));
        var cutOff = new List<(AreaBag Bag, int Cell)>();
        foreach (
            var bag in state
                .StoredOf(share.Flight)
                .Where(bag => missing > 0 && bag.Fate != Fate.Unload && Deliveries.Serves(bag, share))
        )
        {
            if (bag.Fate == Fate.Stay && CellOf(bag) is > 0 and var cell && IsCutOff(bag, cell))
            {
                cutOff.Add((bag, cell));
            }
            else if (state.FindOrder(bag.OrderId) is not { IsOverdue: true })
            {
                missing--;
            }
        }

        return (missing, cutOff);
    }

    /// <summary>A room reserved for a neighbour can strand a bag for a moment, which is no reason to send it away.</summary>
    private bool IsCutOff(AreaBag bag, int cell) =>
        plan.StepsToOutput[cell] == Board.Unreachable || (state.Incoming.Count == 0 && deliveries.Stranded.Contains(bag.Shuttle));

    private bool IsStillNeeded(AreaBag bag) =>
        Enumerable
            .Range(0, deliveries.Claims.Count)
            .Any(claim =>
                deliveries.Claims[claim].Flight == bag.Facts.Flight
                && Shortfall(claim) is { Missing: > 0 } shortfall
                && shortfall.CutOff.Exists(found => found.Bag.Shuttle == bag.Shuttle)
            );

    private bool MayStartRescue()
    {
        var underWay = state.Outgoing.FindAll(handOver => handOver.Terms.IsRescue);
        return underWay.Count < MostAtOnce && underWay.TrueForAll(handOver => handOver.IsUsed);
    }

    private void AskForOneRoom(List<(AreaBag Bag, int Cell)> cutOff)
    {
        foreach (var (bag, cell) in cutOff)
        {
            if (TryAskForRoom(bag, cell))
            {
                return;
            }
        }
    }

    private bool TryAskForRoom(AreaBag bag, int cell)
    {
        if (!plan.Board.IsOpen(cell))
        {
            return false;
        }

        var region = RegionOf(cell);
        if (attemptsByRegion.TryGetValue(region, out var tried) && area.NowMs >= tried.RetryAtMs && IsHemmedIn(cell))
        {
            return false;
        }

        var x = grid.CellAt(cell).X;
        var nearerBorder = x - grid.FromX <= grid.ToX - x ? Side.Left : Side.Right;
        var nearer = bag.Heading != 0 ? (Side)bag.Heading : nearerBorder;
        while (attemptsByRegion.GetValueOrDefault(region) is var (route, retryAtMs) && area.NowMs >= retryAtMs)
        {
            var side = route % 2 == 0 ? nearer : (Side)(-(int)nearer);
            var purpose = route < 2 ? Reason.Rescue : Reason.Transit;

            // A bag turns back for a mere way through only once, or it could wander for ever.
            var turnsBack = bag.Heading == -(int)side;
            if (crossings.HasNeighbour(side) && (purpose == Reason.Rescue || !(turnsBack && bag.TurnedBack)))
            {
                // In a tight spot the bag can get past the others to some rows only. That is dear to find out, so the first try
                // skips it.
                var terms = new HandOver { Purpose = purpose, TurnedBack = turnsBack || bag.TurnedBack };
                crossings.Want(
                    terms,
                    bag,
                    cell,
                    [side],
                    attemptsByRegion.ContainsKey(region) ? door => CanGetThrough(cell, door) : null
                );
                return true;
            }

            NextRoute(region);
        }

        planner.WakeBy(attemptsByRegion[region].RetryAtMs);
        return false;
    }

    /// <summary>
    /// Whether only other shuttles keep a bag from the borders. It must not use up the tries of those that can get there.
    /// </summary>
    private bool IsHemmedIn(int cell)
    {
        var steps = plan.Board.StepsFrom(cell);
        int[] doors =
        [
            .. from side in new[] { Side.Left, Side.Right }.Where(crossings.HasNeighbour)
            from y in Enumerable.Range(1, grid.Height)
            where steps[crossings.BorderCell(side, y)] != Board.Unreachable
            select crossings.BorderCell(side, y) + (int)side,
        ];
        return doors.Length > 0 && !CanGetThrough(cell, doors);
    }

    private bool CanGetThrough(int cell, params int[] doors)
    {
        Array.ForEach(doors, plan.Board.Reopen);
        var isFound = EscortMoves.TryRetrieve(plan.Board, cell, doors, out _);
        plan.Board.UndoTo(0);
        Array.ForEach(doors, plan.Board.Close);
        return isFound;
    }

    private void NextRoute(int region)
    {
        var next = attemptsByRegion.GetValueOrDefault(region).Route + 1;
        attemptsByRegion[region] = next < Routes ? (next, 0) : (0, area.NowMs + RetryMs);
    }

    /// <summary>Names the open cells connected to this one, since a neighbour that refuses one bag of them refuses all.</summary>
    private int RegionOf(int cell) =>
        regionByCell.TryGetValue(cell, out var region)
            ? region
            : regionByCell[cell] = Array.FindIndex(plan.Board.StepsFrom(cell), steps => steps != Board.Unreachable);

    private int CellOf(AreaBag bag) => plan.Board.CellOf(bag.Shuttle);
}
