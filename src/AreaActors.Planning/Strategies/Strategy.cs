using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies.Roadmap;

namespace AreaActors.Planning.Strategies;

internal enum Side
{
    Left = -1,
    Here = 0,
    Right = 1,
}

/// <summary>
/// One area's choices: where a push goes, which road is served next, and where its blockers go. A strategy moves shuttles on
/// the plan's board and nothing else, so no choice of its own can cause a collision. What it remembers may be lost at any time.
/// </summary>
internal abstract class Strategy(AreaPlan plan)
{
    private readonly List<int> path = [];

    /// <summary>How far down a queue rooms next door are asked for, so that hand-overs overlap.</summary>
    public virtual int RoomsAhead => 2;

    /// <summary>How far down a queue loads are planned. The shuttles in their way then move before the bags come.</summary>
    public virtual int LoadsAhead => 1;

    /// <summary>What a <see cref="RoadSearch"/> pays for each storage cell that it drives over, beside its step.</summary>
    public virtual int PriceOverStorage => 1;

    /// <summary>Whether stored shuttles make way for others on an ordinary day.</summary>
    public virtual bool MakesWay => true;

    protected AreaPlan Plan => plan;

    protected Board Board { get; } = plan.Board;

    protected Grid Grid { get; } = plan.Shape.Grid;

    protected PushSearch Search => SearchScratch.For(Grid).Search;

    protected Clearing Clearing => SearchScratch.For(Grid).Clearing;

    /// <summary>Steps to the nearest output with nothing blocked. Cells that have none get one large number.</summary>
    protected int[] Depth { get; } =
        plan.Shape.Layout.Tables.Share([
            .. plan.Shape.StepsToOutput.Select(steps =>
                steps == Board.Unreachable ? plan.Shape.Grid.Height + plan.Shape.Grid.Stride : steps
            ),
        ]);

    /// <summary>
    /// Refuses a layout that the strategy cannot run, with a <see cref="BadInputException"/>. Creating the strategy would too,
    /// but only area by area.
    /// </summary>
    public static void Check(StrategyKind kind, Layout layout)
    {
        for (var area = 0; area < layout.Areas.Count && kind == StrategyKind.Roadmap; area++)
        {
            _ = new RoadNetwork(new AreaShape(layout, area));
        }
    }

    /// <summary>Pushes from a taken cell into storage or, if one is given, through an open door in the border.</summary>
    public bool TryPush(int cell, int door = PushSearch.AnyLanding)
    {
        if (!TryFindPush([new Start(cell, 0)], door, plan.DueMs(Board[cell]), path))
        {
            return false;
        }

        PushMove.Along(Board, CollectionsMarshal.AsSpan(path));
        return true;
    }

    /// <summary>
    /// Chooses the border cell where a neighbour's bag comes in, and frees it. Prices are the neighbour's steps to each.
    /// </summary>
    public bool TryMakeRoom(IEnumerable<Start> entries, long dueMs, out int entry)
    {
        Start[] starts = [.. entries.Select(start => start with { Price = EntryPrice(start.Cell, start.Price) })];
        var found = TryFindPush(starts, PushSearch.AnyLanding, dueMs, path);
        entry = found ? path[0] : 0;
        if (found && !Board.IsFree(entry))
        {
            PushMove.Along(Board, CollectionsMarshal.AsSpan(path));
        }

        return found;
    }

    /// <summary>Whether the output is so near running dry that its next road should be planned now.</summary>
    public abstract bool NeedsRoad(int output);

    /// <summary>Fills in a road over open cells with at least one rider, if any wanted bag should leave by this output.</summary>
    public abstract bool TryChooseRoad(int output, Demand demand, Road road);

    /// <summary>Frees the cells, or moves nothing.</summary>
    public abstract bool TryClear(ReadOnlySpan<int> cells);

    /// <summary>After the outputs have been served: may bring wanted bags nearer, without planning their unloads.</summary>
    public virtual void Prepare(Demand demand) { }

    /// <summary>Fills in the cells of the way out for a wanted bag on a lane, given the steps to the nearest output.</summary>
    public virtual void FindRoadFromLane(int cell, int[] steps, Road road) => road.Descend(Grid, steps, cell);

    /// <summary>Where a bag about to enter should go while this area has space.</summary>
    public virtual Side ChooseSide(int input, Neighbour left, Neighbour right) => Side.Here;

    /// <summary>Adds the prices that the neighbour on a side needs for <see cref="ChooseSide"/>.</summary>
    public virtual void Quote(Side side, ICollection<int> prices) { }

    /// <summary>May add what a bag at each input would cost, here or next door: hundredths of a step, or -1 for no place.</summary>
    public virtual void QuoteInputs(Neighbour left, Neighbour right, ICollection<int> prices) { }

    protected abstract bool TryFindPush(ReadOnlySpan<Start> starts, int goal, long dueMs, List<int> path);

    protected abstract int EntryPrice(int cell, int stepsSoFar);

    /// <summary>Each cell's steps to one output, and to the nearest of the exits.</summary>
    protected int[] StepsTo(int output, out int[] toNearest)
    {
        var steps = Board.SharedStepsFrom(plan.Shape.OutputCells[output]);
        toNearest = plan.Exits.Length == 1 ? steps : Board.StepsFrom(plan.Exits);
        return steps;
    }
}
