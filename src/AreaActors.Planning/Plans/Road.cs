using System.Runtime.InteropServices;
using AreaActors.Planning.Grids;

namespace AreaActors.Planning.Plans;

/// <summary>
/// A path from an exit to a wanted bag. Its riders leave along it, and every other shuttle on it must make way.
/// </summary>
internal sealed class Road
{
    private readonly List<int> toClear = [];

    /// <summary>From the exit outward.</summary>
    public List<int> Cells { get; } = [];

    /// <summary>The cells of the bags that leave, from the exit outward.</summary>
    public List<int> Riders { get; } = [];

    /// <summary>Follows falling step counts from a cell down to zero, along the column for as long as that gets nearer.</summary>
    public void Descend(Grid grid, int[] steps, int cell)
    {
        Cells.Clear();
        Cells.Add(cell);
        while (steps[cell] > 0)
        {
            var nearer = steps[cell] - 1;
            cell +=
                steps[cell - grid.Stride] == nearer ? -grid.Stride
                : steps[cell + grid.Stride] == nearer ? grid.Stride
                : steps[cell - 1] == nearer ? -1
                : 1;
            Cells.Add(cell);
        }

        Cells.Reverse();
    }

    /// <summary>
    /// Takes as riders the wanted bags nearest the exit, never more than each need asks for, and ends the road at the last.
    /// With a need given, only that need's bags ride.
    /// </summary>
    public void PickRiders(Board board, Demand demand, int onlyNeed = Demand.NoNeed, int most = int.MaxValue)
    {
        Riders.Clear();
        var length = 0;
        for (var at = 0; at < Cells.Count && Riders.Count < most; at++)
        {
            var need = demand.NeedOf(board[Cells[at]]);
            if (
                need != Demand.NoNeed
                && (onlyNeed == Demand.NoNeed || need == onlyNeed)
                && RidersOf(need, board, demand) < demand.Remaining(need)
            )
            {
                Riders.Add(Cells[at]);
                length = at + 1;
            }
        }

        Cells.RemoveRange(length, Cells.Count - length);
    }

    /// <summary>Fixes the riders in place until <see cref="Unpin"/>, and gives the cells that must be cleared.</summary>
    public ReadOnlySpan<int> Pin(Board board)
    {
        foreach (var rider in Riders)
        {
            board.Close(rider);
        }

        toClear.Clear();
        foreach (var cell in Cells)
        {
            if (board.IsOpen(cell))
            {
                toClear.Add(cell);
            }
        }

        return CollectionsMarshal.AsSpan(toClear);
    }

    public void Unpin(Board board)
    {
        foreach (var rider in Riders)
        {
            board.Reopen(rider);
        }
    }

    public void CopyFrom(Road other)
    {
        Cells.Clear();
        Cells.AddRange(other.Cells);
        Riders.Clear();
        Riders.AddRange(other.Riders);
    }

    private int RidersOf(int need, Board board, Demand demand)
    {
        var count = 0;
        foreach (var rider in Riders)
        {
            count += demand.NeedOf(board[rider]) == need ? 1 : 0;
        }

        return count;
    }
}
