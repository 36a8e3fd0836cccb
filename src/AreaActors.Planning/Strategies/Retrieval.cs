using System.Runtime.InteropServices;
using AreaActors.Planning.Escorts;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies;

/// <summary>Gets bags out: along a cleared road where there are free cells enough, and otherwise by escort moves.</summary>
internal sealed class Retrieval(AreaPlan plan, Strategy strategy)
{
    private readonly Board board = plan.Board;
    private readonly Road road = new();

    /// <summary>
    /// Plans the strategy's next road to an output. A bag that cannot be got out at all is added to the stranded.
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

    /// <summary>Takes one particular bag through an open door in the border. The steps are left on the board.</summary>
    public bool TryThroughDoor(int cell, int door) =>
        board.StepsFrom(door) is var steps
        && steps[cell] != Board.Unreachable
        && (TryDrive(cell, steps) || EscortMoves.TryRetrieve(board, cell, [door], out _));

    /// <summary>Takes one particular bag to a cell along a cleared road, round the ports if it can. The steps are left on the board.</summary>
    public bool TryBringTo(int cell, int goal)
    {
        int[] ports = [.. plan.Shape.InputCells.Concat(plan.Shape.OutputCells).Where(port => port != cell)];
        Array.ForEach(ports, board.Close);
        var steps = board.StepsFrom(goal);
        Array.ForEach(ports, board.Reopen);
        var direct = board.StepsFrom(goal);

        if (direct[cell] is 0 or Board.Unreachable)
        {
            return direct[cell] == 0;
        }

        // A way round through storage would cost more than waiting for the port.
        var goesRound = steps[cell] != Board.Unreachable && StorageOnTheWay(cell, steps) <= StorageOnTheWay(cell, direct);
        return TryDrive(cell, goesRound ? steps : direct);
    }

    private int StorageOnTheWay(int cell, int[] stepsToGoal)
    {
        road.Descend(board.Grid, stepsToGoal, cell);
        return road.Cells.Count(board.Grid.IsStorage);
    }

    private bool TryDrive(int cell, int[] stepsToGoal)
    {
        road.Descend(board.Grid, stepsToGoal, cell);
        road.Riders.Clear();
        road.Riders.Add(cell);
        if (!TryClearRoad())
        {
            return false;
        }

        road.Cells.Reverse();
        PushMove.Along(board, CollectionsMarshal.AsSpan(road.Cells));
        return true;
    }

    private void Deliver(int output, Demand demand, ISet<int> stranded)
    {
        var cleared = TryClearRoad();
        if (!cleared && road.Riders.Count > 1)
        {
            // Pinned riders can wall the free cells off, so one alone may do better.
            road.PickRiders(board, demand, demand.NeedOf(board[road.Riders[0]]), most: 1);
            cleared = TryClearRoad();
        }

        if (!cleared)
        {
            Escort(road.Riders[0], demand, stranded);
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

    private void Escort(int cell, Demand demand, ISet<int> stranded)
    {
        var shuttle = board[cell];
        int[] outputs = [.. plan.Exits.Where(board.IsOpen)];
        if (EscortMoves.TryRetrieve(board, cell, outputs, out var reached))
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
