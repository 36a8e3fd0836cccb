using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Roadmap;

/// <summary>
/// The point of reference in Hütter, "More Shuttles, Less Cost": a conventional store. Bags drive on roads alone, to the free
/// cell with the shortest way in and out, and stored shuttles do not make way. Where blocked cells leave no road, they may.
/// </summary>
internal sealed class RoadmapStrategy : Strategy
{
    private const int StepPrice = 100;

    /// <summary>Dearer than any way by road, so a choice with this price is the last resort.</summary>
    private const int LastResort = 100_000_000;

    /// <summary>Bags are sent to a neighbour only if it has at least this many more free places.</summary>
    private const int WorthwhilePlaces = 6;

    /// <summary>How long a bag that could only get in by a relay waits in its queue for a nearer place.</summary>
    private const int WaitBeforeRelayMs = 300_000;

    /// <summary>Longer than any wait between a queued bag's attempts.</summary>
    private const int RelayForgottenMs = 60_000;

    private readonly RoadNetwork network;
    private readonly RoadmapOutputs outputs;
    private readonly List<int> wayOff = [];
    private (long FirstMs, long LastMs)? relayAsked;

    public RoadmapStrategy(AreaPlan plan)
        : base(plan)
    {
        network = new RoadNetwork(plan.Shape);
        outputs = new RoadmapOutputs(plan, network);
    }

    public override int PriceOverStorage => 1000 * RoadSearch.Step;

    public override bool MakesWay => false;

    private bool HasBlocks => Plan.StepsToOutput != Plan.Shape.StepsToOutput;

    /// <summary>A way may begin or end on a storage cell, but not lead through one.</summary>
    public static bool IsDrivable(Board board, int from, int to) =>
        board.Grid.IsStorage(from)
            ? !board.IsFree(from) && !board.Grid.IsStorage(to)
            : !board.Grid.IsStorage(to) || board.IsFree(to);

    public override bool NeedsRoad(int output) => true;

    public override bool TryChooseRoad(int output, Demand demand, Road road) =>
        outputs.TryChoose(output, demand, road)
        || (HasBlocks && Plan.Unloads[output] == 0 && TryChooseOffRoad(output, demand, road));

    public override void Prepare(Demand demand) => outputs.FillBuffer(demand);

    public override void Quote(Side side, ICollection<int> prices) => prices.Add(Plan.Space);

    /// <summary>
    /// A nearly full area sends new bags to an emptier neighbour, so that the last free places are never far from an input.
    /// </summary>
    public override Side ChooseSide(int input, Neighbour left, Neighbour right)
    {
        var (leftSpace, rightSpace) = (left.Quote is [var onLeft] ? onLeft : 0, right.Quote is [var onRight] ? onRight : 0);
        return Plan.Space > Plan.Shape.Layout.Reserve || Math.Max(leftSpace, rightSpace) < Plan.Space + WorthwhilePlaces
                ? Side.Here
            : leftSpace > rightSpace ? Side.Left
            : Side.Right;
    }

    public override void FindRoadFromLane(int cell, int[] steps, Road road)
    {
        var byRoad = network.StepsFrom(Board, Plan.Exits);
        if (byRoad[cell] == Board.Unreachable)
        {
            base.FindRoadFromLane(cell, steps, road);
        }
        else
        {
            network.Descend(byRoad, cell, road);
        }
    }

    /// <summary>A road is free, unless the plan was dropped with bags on it. Those are stored.</summary>
    public override bool TryClear(ReadOnlySpan<int> cells)
    {
        var (stepsBefore, isClear) = (Board.Steps.Count, true);
        foreach (var cell in cells)
        {
            if (
                !Board.IsFree(cell)
                && !Grid.IsStorage(cell)
                && TryFindPush([new Start(cell, 0)], PushSearch.AnyLanding, AreaPlan.NoDue, wayOff)
            )
            {
                PushMove.Along(Board, CollectionsMarshal.AsSpan(wayOff));
            }
        }

        foreach (var cell in cells)
        {
            isClear &= Board.IsFree(cell);
        }

        if (isClear)
        {
            return true;
        }

        Board.UndoTo(stepsBefore);
        return Clearing.TryClear(Board, cells, new UnitPrices(Grid));
    }

    protected override bool TryFindPush(ReadOnlySpan<Start> starts, int goal, long dueMs, List<int> path)
    {
        if (goal != PushSearch.AnyLanding && Grid.IsStorage(starts[0].Cell) && !MayRelay())
        {
            return false;
        }

        // A gate that is held for another bag will soon be free again, which is better than coming in off the road.
        if (network.Gates.Any(gate => !Board.IsOpen(gate) && Plan.StepsToOutput[gate] != Board.Unreachable))
        {
            starts = Array.FindAll(starts.ToArray(), start => start.Price < LastResort);
        }

        return Search.Find(Board, starts, goal, new RoadPrices(Board, network), path) != PushSearch.NoPath
            || (HasBlocks && Search.Find(Board, starts, goal, new UnitPrices(Grid), path) != PushSearch.NoPath);
    }

    protected override int EntryPrice(int cell, int stepsSoFar) =>
        (stepsSoFar * StepPrice) + (network.Gates.Contains(cell) ? 0 : 2 * LastResort);

    /// <summary>
    /// A full area lets a push through by sending one of its own bags on. That is a stored shuttle making way, so it is done only
    /// when the input would otherwise stay shut.
    /// </summary>
    private bool MayRelay()
    {
        var firstMs = relayAsked is { } asked && Plan.NowMs - asked.LastMs < RelayForgottenMs ? asked.FirstMs : Plan.NowMs;
        relayAsked = (firstMs, Plan.NowMs);
        return Plan.NowMs - firstMs >= WaitBeforeRelayMs;
    }

    /// <summary>The oldest need's bag that blocks have cut off from the roads, by the shortest way through storage.</summary>
    private bool TryChooseOffRoad(int output, Demand demand, Road road)
    {
        var steps = StepsTo(output, out var toNearest);
        var nearest = Grid
            .StorageCells.Where(cell =>
                demand.NeedOf(Board[cell]) != Demand.NoNeed && steps[cell] != Board.Unreachable && steps[cell] == toNearest[cell]
            )
            .DefaultIfEmpty()
            .MinBy(cell => (demand.NeedOf(Board[cell]), steps[cell]));
        if (nearest > 0)
        {
            road.Descend(Grid, steps, nearest);
            road.PickRiders(Board, demand);
        }

        return nearest > 0;
    }

    /// <summary>The steps in and the steps out. Among equal cells, the one nearer to an output is got out sooner.</summary>
    private readonly struct RoadPrices(Board board, RoadNetwork network) : IStepPrices
    {
        public int Step(int from, int to) => IsDrivable(board, from, to) ? StepPrice : IStepPrices.Forbidden;

        public int Landing(int cell) =>
            !board.Grid.IsStorage(cell)
                ? IStepPrices.Forbidden
                : (network.Depth[cell] * (StepPrice + 1)) + (network.IsBuffer(cell) ? LastResort : 0);
    }
}
