using AreaActors.Planning;

namespace AreaActors.Domain.Protocol;

internal sealed partial class ClearedCell
{
    public Cell Cell => new(X, Y);

    /// <summary>Sorts cells column by column.</summary>
    public long Key => BlockedCell.KeyOf(X, Y);

    public static ClearedCell At(Cell cell) => new() { X = cell.X, Y = cell.Y };
}

internal sealed partial class SetCleared
{
    public IEnumerable<Cell> Cells => Pairs.Chunk(2).Select(pair => new Cell(pair[0], pair[1]));
}
