using AreaActors.Planning;

namespace AreaActors.Domain.Protocol;

/// <summary>A list of cells as it is stored: the first in fields of its own, and then the x and y of each other.</summary>
internal static class CellPairs
{
    public static IEnumerable<Cell> Read(int x, int y, IEnumerable<int> more) =>
        more.Chunk(2).Select(pair => new Cell(pair[0], pair[^1])).Prepend(new Cell(x, y));

    public static IEnumerable<int> AfterTheFirst(IEnumerable<Cell> cells) =>
        cells.Skip(1).SelectMany(cell => new[] { cell.X, cell.Y });
}

internal sealed partial class Command
{
    public Cell Cell => new(X, Y);

    public IEnumerable<Cell> Cells => CellPairs.Read(X, Y, MoreCells);
}

internal sealed partial class BagFacts
{
    public const long RemovalStop = -1;

    /// <summary>Tells apart the corrections for which the bag must stand still. It is 0 while there is none.</summary>
    public long Stop => Removed ? RemovalStop : Relocation;

    /// <summary>Whether a hold keeps the bag from a request with these terms.</summary>
    public bool IsHeldFrom(Terms? terms) => Held && terms is not { EvenIfHeld: true };
}

internal sealed partial class Lift
{
    public string Id => Bag.Bag;
}

internal sealed partial class KeepCell
{
    public Cell Cell => new(X, Y);
}

internal sealed partial class BlockedCell
{
    /// <summary>The caller's name on a block that the store itself makes for an alarm.</summary>
    public const string ByTheStore = "store";

    /// <summary>Sorts cells column by column.</summary>
    public static long KeyOf(int x, int y) => ((long)x << 32) + y;
}

internal sealed partial class Alarm
{
    public Cell Cell => new(X, Y);

    /// <summary>Whether it blocks its cell. It then lasts until a person has seen to that cell or to its bag.</summary>
    public bool BlocksItsCell => Cause is Types.Kind.Stall or Types.Kind.Contradiction;

    /// <summary>Two alarms of one area with the same subject are the same alarm.</summary>
    public (Types.Kind Cause, Cell Cell, long Order, string Name, long Request) Subject =>
        BlocksItsCell ? (Cause, Cell, 0, "", 0)
        : Cause == Types.Kind.FromController ? (Cause, Cell, 0, Text, 0)
        : Cause == Types.Kind.Forgotten ? (Cause, default, 0, Flight, 0)
        : (Cause, default, Order, Input, Request);
}
