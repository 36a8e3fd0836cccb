using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;
using AreaActors.Planning.Moves;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>
/// The wanted bags that the plan lines up at one door, as it does before an output. The first bag needs its room next door for
/// one step only, and the others move up with it, so a border passes bags faster than an output does. Their cells are closed to
/// all later tasks.
/// </summary>
internal sealed class BorderLine(Draft draft, Side side)
{
    // Prices of a place in the line, in steps.
    private const int PerRowOffTheMainRoad = 5;
    private const int OnAPort = 30;
    private const int AgainstOncomingBags = 40;
    private const int RoundACorner = 6;

    /// <summary>A line takes at most one in so many of the area's cells.</summary>
    private const int CellsForEachPlace = 16;

    private readonly AreaShape shape = draft.State.Shape;
    private readonly Board board = draft.Plan.Board;
    private readonly List<(AreaBag Bag, int Cell)> waiting = [];

    public Side Side => side;

    public int Count => waiting.Count;

    /// <summary>
    /// The length of a full line: as many bags as leave by an output in the time that it takes to clear a road and drive it.
    /// </summary>
    public int Length { get; } =
        Math.Max(2, Math.Min(new Pace(draft.State.Shape.Layout).UnloadsIn(15), draft.Plan.Board.Grid.Size / CellsForEachPlace));

    public (AreaBag Bag, int Cell) Head => waiting[0];

    public IEnumerable<int> Cells => waiting.Select(place => place.Cell);

    public Share HeadShare => draft.Of(Head.Bag).Share!;

    /// <summary>The door at which the first bag stands.</summary>
    public int Door => (int)side * shape.Grid.CellAt(Head.Cell).Y;

    /// <summary>Forgets the line's bags. Call it after the plan is dropped, which has already reopened their cells.</summary>
    public void Clear() => waiting.Clear();

    /// <summary>
    /// Lines up the cheapest of some shuttles for a share. False if none gets there, or if the line's door is not on the share's
    /// way.
    /// </summary>
    public bool TryAdd(Share share, IReadOnlySet<int> shuttles, ISet<int> stranded)
    {
        var doors = draft.State.WayTo(share.Output).Doors;
        if (Count > 0 && !doors.Contains(Door))
        {
            return false;
        }

        // A bag that does not get to the end of the line may still get to the door, once the line has gone.
        var place = Count > 0
            ? draft.Retrieval.BringOneOf(shuttles, PlacesBehind(waiting[^1].Cell), new HashSet<int>())
            : draft.Retrieval.BringOneOf(shuttles, PlacesAt(doors, share.Output), stranded);
        if (place == 0)
        {
            return false;
        }

        var bag = draft.State.BagOn(board[place]);
        (draft.Of(bag).Task, draft.Of(bag).Share) = (BagTask.QueueAtBorder, share);
        draft.Plan.Adopt();
        board.Close(place);
        waiting.Add((bag, place));
        return true;
    }

    /// <summary>Has the first bag step through the door, and the others move up. The steps are left on the board.</summary>
    public void SendHead(int room)
    {
        var ahead = room;
        for (var i = 0; i < waiting.Count; i++)
        {
            var (bag, cell) = waiting[i];
            board.Reopen(cell);
            board.Step(cell, ahead);
            (waiting[i], ahead) = ((bag, ahead), cell);
        }

        waiting.RemoveAt(0);
        Close();
    }

    public void Open() => waiting.ForEach(place => board.Reopen(place.Cell));

    public void Close() => waiting.ForEach(place => board.Close(place.Cell));

    /// <summary>Opens the line's cells, and leaves its bags standing there like any other wanted bags.</summary>
    public void Disband()
    {
        Open();
        foreach (var (bag, _) in waiting)
        {
            (draft.Of(bag).Task, draft.Of(bag).Share) = (BagTask.Stay, null);
            draft.OnTheMove.Add(bag);
        }

        waiting.Clear();
    }

    private List<Start> PlacesAt(IEnumerable<int> doors, string output)
    {
        var (layout, mainRow) = (shape.Layout, MainRow(output));
        bool IsPort(Cell cell) =>
            layout.AreaAt(cell.X) is var area
            && layout.InputsByArea[area].Concat(layout.OutputsByArea[area]).Any(port => port.Cell == cell);
        return
        [
            .. from door in doors
            where Borders.SideOf(door) == side
            let cell = shape.CellAtDoor(door)
            let steps = (PerRowOffTheMainRoad * Math.Abs(Math.Abs(door) - mainRow))
                + (IsPort(shape.Grid.CellAt(cell)) || IsPort(shape.Grid.CellAt(cell + (int)side)) ? OnAPort : 0)
                + (draft.State.HandOvers.Incoming.Exists(handOver => handOver.Terms.Door == -door) ? AgainstOncomingBags : 0)
            where board.IsOpen(cell)
            select PlaceOn(cell, steps),
        ];
    }

    private List<Start> PlacesBehind(int last) =>
        [
            .. from direction in shape.Grid.Directions
            let cell = last + direction
            where board.IsOpen(cell) && !shape.InputCells.Contains(cell) && !shape.OutputCells.Contains(cell)
            select PlaceOn(cell, direction == -(int)side ? 0 : RoundACorner),
        ];

    private static Start PlaceOn(int cell, int steps) => new(cell, steps * RoadSearch.Step);

    /// <summary>
    /// The lane nearest to the output's row. Where two lanes run side by side, each direction has one. With no lanes it is the
    /// row beside the output's, which passes by the ports on the way.
    /// </summary>
    private int MainRow(string output)
    {
        var portRow = (output.Length > 0 ? shape.Layout.OutputsById[output] : shape.Outputs[0]).Cell.Y;
        var besidePorts = portRow == shape.Grid.Height ? portRow - 1 : portRow + 1;
        var rows = shape.Layout.LaneRows.OrderBy(y => (Math.Abs(y - portRow), y)).DefaultIfEmpty(besidePorts).ToList();
        return side == Side.Left && rows is [var outer, var inner, ..] && Math.Abs(outer - inner) == 1 ? inner : rows[0];
    }
}
