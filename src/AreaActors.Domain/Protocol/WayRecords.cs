using AreaActors.Planning;
using AreaActors.Planning.Grids;
using AreaActors.Planning.Layouts;

namespace AreaActors.Domain.Protocol;

internal sealed partial class Joins
{
    /// <summary>A checksum that matches no set of closed cells.</summary>
    public const long MustBeToldAgain = -2;

    /// <summary>What an area says while its planner fails: no way leads through it.</summary>
    public static Joins Nothing { get; } = new() { Closed = -1 };

    /// <param name="shape">The area.</param>
    /// <param name="closedCells">Its cells that are out of use.</param>
    public static Joins Of(AreaShape shape, IReadOnlyCollection<int> closedCells)
    {
        var (grid, floor) = (shape.Grid, new Board(shape.Grid));
        var parts = new List<int[]>();
        int PartOf(int cell)
        {
            var known = parts.FindIndex(steps => steps[cell] != Board.Unreachable);
            if (known >= 0 || !floor.IsOpen(cell))
            {
                return known + 1;
            }

            parts.Add(floor.StepsFrom(cell));
            return parts.Count;
        }

        foreach (var cell in closedCells)
        {
            floor.Close(cell);
        }

        var rows = Enumerable.Range(1, grid.Height);
        return new Joins
        {
            Left = { rows.Select(y => PartOf(grid.IndexOf(new Cell(grid.FromX, y)))) },
            Right = { rows.Select(y => PartOf(grid.IndexOf(new Cell(grid.ToX, y)))) },
            Outputs = { shape.OutputCells.Select(PartOf) },
            Closed = ChecksumOf(closedCells),
        };
    }

    public static long ChecksumOf(IReadOnlyCollection<int> closedCells) =>
        closedCells.Count == 0 ? 0 : closedCells.Order().Aggregate(0L, (sum, cell) => unchecked((sum * 1_000_003) + cell));
}

internal sealed partial class DeadEnd
{
    public Cell Cell => new(X, Y);

    public bool IsOnAClosedCell => Cause is Types.Kind.Blocked or Types.Kind.Relocating or Types.Kind.Overdue;
}
