using AreaActors.Domain.Areas.Drafts;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.HandOvers.Reasons;

/// <summary>
/// The bags that the plan lines up in front of one border. Each then needs its room next door for one short move, and not for its
/// whole way. Their cells are closed to all later tasks.
/// </summary>
internal sealed class BorderQueue(Draft draft, Side side)
{
    public const int Length = 6;
    private const int LeastHeight = 3;

    private readonly Board board = draft.Plan.Board;
    private readonly List<(AreaBag Bag, int Place)> waiting = [];

    public int Count => waiting.Count;

    /// <summary>The first bag, and its cell.</summary>
    public (AreaBag Bag, int Cell) Head => (waiting[0].Bag, Cells[waiting[0].Place]);

    public bool HasPlaces => Cells.Length > 0;

    public bool IsFull => NextPlace == Cells.Length;

    private int NextPlace => waiting.Count == 0 ? 0 : waiting[^1].Place + 1;

    /// <summary>From the border inward. With two lanes side by side, each direction has its own.</summary>
    private int[] Cells => field ??= FindCells();

    /// <summary>After the plan is dropped, which has opened the cells.</summary>
    public void Clear() => waiting.Clear();

    public bool TryAdd(AreaBag bag, int cell)
    {
        if (!draft.Retrieval.TryBringTo(cell, Cells[NextPlace]))
        {
            return false;
        }

        draft.Plan.Adopt();
        board.Close(Cells[NextPlace]);
        waiting.Add((bag, NextPlace));
        return true;
    }

    /// <summary>Lets a task take the first bag away, and has the others close up if it does.</summary>
    public bool TrySendHead(Func<int, bool> task)
    {
        var cell = Head.Cell;
        board.Reopen(cell);
        if (!task(cell))
        {
            board.Close(cell);
            return false;
        }

        waiting.RemoveAt(0);
        for (var i = 0; i < waiting.Count; i++)
        {
            var (bag, place) = waiting[i];
            board.Reopen(Cells[place]);
            while (place > 0 && board.TryStep(Cells[place], Cells[place - 1]))
            {
                place--;
            }

            board.Close(Cells[place]);
            waiting[i] = (bag, place);
        }

        return true;
    }

    private int[] FindCells()
    {
        var shape = draft.State.Shape;
        var (grid, portRow) = (shape.Grid, shape.Outputs[0].Cell.Y);
        var rows = shape.Layout.LaneRows.OrderBy(y => Math.Abs(y - portRow)).DefaultIfEmpty(portRow).ToList();
        var row = side == Side.Left && rows is [var outer, var inner, ..] && Math.Abs(outer - inner) == 1 ? inner : rows[0];
        bool IsPort(int cell) => shape.InputCells.Contains(cell) || shape.OutputCells.Contains(cell);
        return grid.Height < LeastHeight
            ? []
            :
            [
                .. Enumerable
                    .Range(0, Math.Min(Length, (grid.ToX - grid.FromX + 1) / 3))
                    .Select(steps => shape.BorderCell(side, row) - (steps * (int)side))
                    .SkipWhile(IsPort)
                    .TakeWhile(cell => !IsPort(cell) && !grid.IsWall(cell)),
            ];
    }
}
