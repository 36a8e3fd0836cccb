using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;

namespace AreaActors.Planning.Strategies.Roadmap;

/// <summary>
/// How a conventional store feeds its outputs. A bag drives straight there if it will find the output free. Otherwise it
/// drives to the buffer and waits there, off the road, until its turn is near.
/// </summary>
internal sealed class RoadmapOutputs(AreaPlan plan, RoadNetwork network)
{
    /// <summary>
    /// With fewer bags bound for an output it would stand idle while the next drives up, and with more they would queue on the
    /// road.
    /// </summary>
    private const int BagsAhead = 2;

    /// <summary>A bag that is due at the output no earlier than this before it is free does not go by the buffer.</summary>
    private const int SlackMs = 4_000;

    /// <summary>A bag this few steps beyond the buffer waits where it is stored.</summary>
    private const int NearSteps = 3;

    /// <summary>
    /// This many bags near an output keep it busy. More only crowd the roads around it, so the rest stay where they are stored.
    /// </summary>
    private const int BagsWaiting = 3;

    private readonly Board board = plan.Board;
    private readonly Grid grid = plan.Shape.Grid;
    private readonly Road candidate = new();
    private readonly List<(int Need, int Rank, int Cell)> picks = [];
    private readonly List<int> path = [];
    private readonly long startAndStopMs = (long)(1000 * plan.Shape.Layout.MaxSpeed / plan.Shape.Layout.Acceleration);

    /// <summary>
    /// Of the bags that can be at the output by the time it is free, the one of the oldest need; or else the first to get there.
    /// </summary>
    public bool TryChoose(int output, Demand demand, Road road)
    {
        var outputs = plan.Shape.OutputCells;
        var steps = network.StepsFrom(board, outputs[output]);
        var toNearest = plan.Exits.Length == 1 ? steps : network.StepsFrom(board, plan.Exits);
        var freeAtMs = plan.Forecast.BusyUntilMs(outputs[output]);
        (long StartMs, int Need, long ArrivalMs) best = (long.MaxValue, 0, 0);
        Pick(demand, toNearest);
        foreach (var (need, _, cell) in picks)
        {
            if (steps[cell] == toNearest[cell])
            {
                network.Descend(steps, cell, candidate);
                var arrivalMs = ArrivalMs(candidate.Cells);
                var rank = (Math.Max(arrivalMs, freeAtMs), need, arrivalMs);
                if (rank.CompareTo(best) < 0)
                {
                    best = rank;
                    road.CopyFrom(candidate);
                }
            }
        }

        if (
            best.StartMs == long.MaxValue
            || (plan.Unloads[output] >= BagsAhead && (IsNear(road.Cells[^1], steps) || DriveMs(road.Cells) + SlackMs < freeAtMs))
        )
        {
            return false;
        }

        road.Riders.Clear();
        road.Riders.Add(road.Cells[^1]);
        return true;
    }

    /// <summary>Sends the bags that are next, and still far away, to free cells of the buffer.</summary>
    public void FillBuffer(Demand demand)
    {
        var steps = network.StepsFrom(board, plan.Exits);
        Pick(demand, steps);
        var waiting = picks.Count(pick => IsNear(pick.Cell, steps));
        foreach (var (_, _, cell) in picks)
        {
            if (waiting >= BagsWaiting * plan.Unloads.Length)
            {
                return;
            }

            if (
                !IsNear(cell, steps)
                && SearchScratch
                    .For(grid)
                    .Search.Find(board, [new Start(cell, 0)], PushSearch.AnyLanding, new BufferPrices(plan, network, steps), path)
                    != PushSearch.NoPath
            )
            {
                PushMove.Along(board, CollectionsMarshal.AsSpan(path));
                plan.Adopt();
                waiting++;
            }
        }
    }

    private bool IsNear(int cell, int[] steps) => network.IsBuffer(cell) || steps[cell] <= network.BufferDepth + NearSteps;

    /// <summary>Lists the bags that will serve each need: those in the buffer, and then the nearest.</summary>
    private void Pick(Demand demand, int[] steps)
    {
        picks.Clear();
        foreach (var cell in grid.StorageCells)
        {
            if (demand.NeedOf(board[cell]) is not Demand.NoNeed and var need && steps[cell] != Board.Unreachable)
            {
                picks.Add((need, steps[cell] - (network.IsBuffer(cell) ? grid.Size : 0), cell));
            }
        }

        picks.Sort();
        var (kept, ofNeed) = (0, 0);
        for (var (i, need) = (0, Demand.NoNeed); i < picks.Count; i++)
        {
            (ofNeed, need) = (picks[i].Need == need ? ofNeed + 1 : 1, picks[i].Need);
            if (ofNeed <= demand.Remaining(need))
            {
                picks[kept++] = picks[i];
            }
        }

        picks.RemoveRange(kept, picks.Count - kept);
    }

    /// <summary>When a bag would reach the end of its road, behind what is already planned on the way.</summary>
    private long ArrivalMs(List<int> road)
    {
        var timeMs = Math.Max(plan.NowMs, plan.Forecast.BusyUntilMs(road[^1]));
        for (var at = road.Count - 2; at >= 0; at--)
        {
            timeMs = Math.Max(timeMs, at == 0 ? 0 : plan.Forecast.BusyUntilMs(road[at])) + StepMs(road, at);
        }

        return timeMs;
    }

    /// <summary>When it would get there with the road to itself.</summary>
    private long DriveMs(List<int> road) => plan.NowMs + Enumerable.Range(0, road.Count - 1).Sum(at => StepMs(road, at));

    private long StepMs(List<int> road, int at)
    {
        var (layout, direction) = (plan.Shape.Layout, road[at] - road[at + 1]);
        var isRolling = at + 2 < road.Count && road[at + 1] - road[at + 2] == direction;
        return (isRolling ? 0 : startAndStopMs)
            + (long)(1000 * (Math.Abs(direction) == 1 ? layout.CellWidthMetres : layout.CellDepthMetres) / layout.MaxSpeed);
    }

    /// <summary>Steps there and on to the output, keeping clear of the cells by which the output is fed.</summary>
    private readonly struct BufferPrices(AreaPlan plan, RoadNetwork network, int[] steps) : IStepPrices
    {
        private const int StepThere = 100;
        private const int StepOnward = 130;
        private const int BesideOutput = 150;
        private const int NotYetLeft = 300;

        public int Step(int from, int to) =>
            RoadmapStrategy.IsDrivable(plan.Board, from, to)
                ? StepThere + (steps[to] <= 1 ? BesideOutput : 0)
                : IStepPrices.Forbidden;

        public int Landing(int cell) =>
            network.IsBuffer(cell) && steps[cell] != Board.Unreachable
                ? (steps[cell] * StepOnward) + (plan.Forecast.BusyUntilMs(cell) > plan.NowMs ? NotYetLeft : 0)
                : IStepPrices.Forbidden;
    }
}
