using AreaActors.Planning;

namespace AreaActors.Cli.Stocktakes;

/// <summary>Bags that must be placed in turn, because each goes to the cell that the one before leaves.</summary>
/// <param name="Bags">In that order.</param>
/// <param name="IsRing">The first goes to the cell of the last, which must be parked elsewhere to begin with.</param>
internal sealed record Chain(IReadOnlyList<Misplaced> Bags, bool IsRing)
{
    /// <summary>No chain needs a cell of another, so all may be placed at once.</summary>
    public static List<Chain> Of(IReadOnlyList<Misplaced> bags)
    {
        var unchained = bags.ToDictionary(bag => bag.Counted.Cell);
        var toBeLeft = bags.Where(bag => bag.Booked?.Cell != bag.Counted.Cell).Select(bag => bag.Booked?.Cell).ToHashSet();
        var chains = new List<Chain>();

        // Once every chain that starts on a free cell is taken out, only rings remain.
        foreach (var first in bags.OrderBy(bag => toBeLeft.Contains(bag.Counted.Cell)))
        {
            var chained = new List<Misplaced>();
            for (
                Cell? free = first.Counted.Cell;
                free is { } cell && unchained.Remove(cell, out var bag);
                free = bag.Booked?.Cell
            )
            {
                chained.Add(bag);
            }

            if (chained.Count > 0)
            {
                chains.Add(new Chain(chained, IsRing: toBeLeft.Contains(first.Counted.Cell)));
            }
        }

        return chains;
    }
}
