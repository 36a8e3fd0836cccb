using System.Runtime.InteropServices;
using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies;

/// <summary>Gets bags out: along a cleared road if there are free cells enough, else in legs, and else by escort moves.</summary>
internal sealed class Retrieval(AreaPlan plan, Strategy strategy)
{
    private readonly Board board = plan.Board;
    private readonly Road road = new();
    private readonly RoadSearch roads = new(plan, strategy.PriceOverStorage);
    private readonly Legs legs = new(plan.Board, strategy);

    /// <summary>
    /// Plans the strategy's next road to an output. A bag that cannot be got out at all is added to <paramref name="stranded"/>.
    /// </summary>
    /// <returns>False if the strategy has nothing more for that output.</returns>
    public bool TryNextRoad(int output, Demand demand, ISet<int> stranded)
    {
        if (!strategy.TryChooseRoad(output, demand, road))
        {
            return false;
        }

        Deliver(output, demand, stranded);
        return true;
    }

    /// <summary>
    /// Plans the way out for a wanted bag that stands on a lane, and for those ahead of it, by the nearest output.
    /// </summary>
    public void FromLane(int cell, Demand demand, ISet<int> stranded)
    {
        var steps = board.StepsFrom(plan.Exits);
        if (steps[cell] == Board.Unreachable)
        {
            demand.PassOver(board[cell]);
            return;
        }

        strategy.FindRoadFromLane(cell, steps, road);
        road.PickRiders(board, demand);
        Deliver(Array.IndexOf(plan.Shape.OutputCells, road.Cells[0]), demand, stranded);
    }

    /// <summary>Plans the way out for a wanted bag that has come over a border, and for those on its road.</summary>
    public void FromBorder(int cell, Demand demand, ISet<int> stranded)
    {
        var shuttle = board[cell];
        if (!roads.TryFind(plan.Exits.Select(exit => new Start(exit, 0)), other => other == shuttle, road))
        {
            demand.PassOver(shuttle);
            return;
        }

        road.PickRiders(board, demand);
        Deliver(Array.IndexOf(plan.Shape.OutputCells, road.Cells[0]), demand, stranded);
    }

    /// <summary>
    /// Takes the cheapest of some shuttles to one of the goals, and gives that goal, or 0. Shuttles that no moves can get there
    /// are added to <paramref name="stranded"/>. The steps are left on the board.
    /// </summary>
    public int BringOneOf(IReadOnlySet<int> shuttles, IReadOnlyList<Start> goals, ISet<int> stranded)
    {
        while (roads.TryFind(goals, shuttle => shuttles.Contains(shuttle) && !stranded.Contains(shuttle), road))
        {
            var (cell, goal) = (road.Cells[^1], road.Cells[0]);
            if (TryClearRoad())
            {
                OutputBuffer.CloseUp(board, CollectionsMarshal.AsSpan(road.Cells));
                return goal;
            }

            if (legs.TryDrive(road) || EscortMoves.TryRetrieve(board, cell, [.. goals.Select(start => start.Cell)], out goal))
            {
                return goal;
            }

            stranded.Add(board[cell]);
        }

        stranded.UnionWith(shuttles);
        return 0;
    }

    private void Deliver(int output, Demand demand, ISet<int> stranded)
    {
        var cleared = TryClearRoad();
        if (!cleared && road.Riders.Count > 1)
        {
            // The riders stay put while the road is cleared, and can wall off the free cells. So try again with one rider.
            road.PickRiders(board, demand, demand.NeedOf(board[road.Riders[0]]), most: 1);
            cleared = TryClearRoad();
        }

        if (!cleared)
        {
            DeliverWithFewFreeCells(demand, stranded);
            return;
        }

        road.Riders.ForEach(rider => demand.Take(board[rider]));
        var cells = CollectionsMarshal.AsSpan(road.Cells);
        for (var waiting = OutputBuffer.CloseUp(board, cells); waiting > 0; waiting--)
        {
            plan.Unload(output);
            OutputBuffer.Refill(board, cells[..waiting]);
        }
    }

    private bool TryClearRoad()
    {
        var cleared = strategy.TryClear(road.Pin(board));
        road.Unpin(board);
        return cleared;
    }

    private void DeliverWithFewFreeCells(Demand demand, ISet<int> stranded)
    {
        var (cell, reached) = (road.Riders[0], road.Cells[0]);
        var shuttle = board[cell];
        int[] outputs = [.. plan.Exits.Where(board.IsOpen)];
        if (legs.TryDrive(road) || EscortMoves.TryRetrieve(board, cell, outputs, out reached))
        {
            demand.Take(shuttle);
            plan.Unload(Array.IndexOf(plan.Shape.OutputCells, reached));
        }
        else
        {
            demand.PassOver(shuttle);
            stranded.Add(shuttle);
        }
    }
}
