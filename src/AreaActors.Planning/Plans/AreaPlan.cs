using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;

namespace AreaActors.Planning.Plans;

/// <summary>
/// What an area means to do and has not released. Tasks are planned one after another on <see cref="Board"/>, which shows the
/// grid as it will be once all of them are done. The whole of it may be thrown away at any time.
/// </summary>
internal sealed class AreaPlan(AreaShape shape)
{
    public const long NoDue = long.MinValue;

    private long[] dueMs = new long[64];

    public AreaShape Shape => shape;

    public Board Board { get; } = new(shape.Grid);

    public ActionGraph Actions { get; } = new(shape.Grid);

    public Forecast Forecast { get; } = new(shape);

    public long NowMs { get; set; }

    /// <summary>For each output, the unloads that are planned and not released.</summary>
    public int[] Unloads { get; } = new int[shape.Outputs.Count];

    /// <summary>The cells of the outputs that the bags now being planned may leave by.</summary>
    public int[] Exits { get; set; } = shape.OutputCells;

    /// <summary>The shuttles whose unloading has been planned since the list was last cleared.</summary>
    public List<int> Outbound { get; } = [];

    /// <summary>The cells that stay closed for as long as this plan lasts.</summary>
    public int[] OutOfUse { get; private set; } = [];

    /// <summary>For each cell, the steps to the nearest output that is not blocked, around the blocked cells.</summary>
    public int[] StepsToOutput { get; private set; } = shape.StepsToOutput;

    /// <summary>The bags that the area can still take without touching its reserve. It may be below zero.</summary>
    public int Space { get; set; }

    /// <summary>The length of the area's longest input queue.</summary>
    public int Queued { get; set; }

    /// <summary>The hand-overs that neighbours have asked it for, and that have not ended.</summary>
    public int RoomsAsked { get; set; }

    /// <summary>When the shuttle's flight is scheduled to open, or <see cref="NoDue"/>.</summary>
    public long DueMs(int shuttle) => dueMs[shuttle];

    public void SetDue(int shuttle, long due)
    {
        if (shuttle >= dueMs.Length)
        {
            Array.Resize(ref dueMs, shuttle * 2);
        }

        dueMs[shuttle] = due;
    }

    /// <summary>Drops everything, leaving an empty board with the given cells closed.</summary>
    public void Reset(int[] outOfUse)
    {
        Board.Reset();
        Actions.Clear();
        Forecast.Clear();
        Outbound.Clear();
        Array.Clear(Unloads);
        foreach (var cell in outOfUse)
        {
            Board.Close(cell);
        }

        OutOfUse = outOfUse;
        StepsToOutput = outOfUse.Length == 0 ? shape.StepsToOutput : Board.StepsFrom(shape.OutputCells);
    }

    /// <summary>Round the cells that are out of use, but not round those that the plan has closed for a moment.</summary>
    public int[] LastingStepsFrom(params ReadOnlySpan<int> sources)
    {
        var floor = new Board(shape.Grid);
        Array.ForEach(OutOfUse, floor.Close);
        return floor.StepsFrom(sources);
    }

    /// <summary>
    /// Makes the steps taken on the board part of the plan. A shuttle that has crossed the border leaves the board.
    /// </summary>
    public void Adopt()
    {
        foreach (var step in Board.Steps)
        {
            Actions.Add(step.Shuttle, step.To);
            Forecast.Step(step, NowMs);
            if (shape.Grid.IsWall(step.To))
            {
                Board[step.To] = Board.NoShuttle;
            }
        }

        Board.Steps.Clear();
    }

    /// <summary>
    /// Plans the load of a shuttle that has been put on an input of the board, ahead of the steps not yet adopted.
    /// </summary>
    public void Load(int shuttle, int input)
    {
        Actions.Add(shuttle, input);
        Forecast.Stand(input, shape.Layout.LoadSeconds, NowMs);
        Adopt();
    }

    /// <summary>Plans the unload of the shuttle that stands on an output of the board.</summary>
    public void Unload(int output)
    {
        Adopt();
        var cell = shape.OutputCells[output];
        Outbound.Add(Board[cell]);
        Actions.Add(Board[cell], ActionGraph.Unload);
        Forecast.Stand(cell, shape.Layout.UnloadSeconds, NowMs);
        Board[cell] = Board.NoShuttle;
        Unloads[output]++;
    }
}
