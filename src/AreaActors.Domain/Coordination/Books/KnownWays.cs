using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>
/// Which doors lead nearer to an output, going by the areas' <see cref="Joins"/>. The open cells of an area fall into parts, and
/// a way is a path of parts with the fewest borders on it (after Johnson and Mitra, "Safe and Stabilizing Distributed Multi-Path
/// Cellular Flows"). No way leads through an area that is out of service. Nothing here is stored.
/// </summary>
internal sealed class KnownWays(Layout layout, Ledger ledger, Presence presence)
{
    private readonly Dictionary<int, Joins> undamaged = [];
    private readonly Dictionary<(int Deck, string Output), Dictionary<Part, int>> bordersLeft = [];
    private readonly SortedSet<int> changedDecks = [];
    private HashSet<int> outOfService = [];

    /// <summary>The doors of an area beyond which fewer borders are left to an output, or to any if none is named.</summary>
    public List<int> Doors(int area, string output)
    {
        if (output.Length == 0 && layout.Obstacles.Count == 0 && !ledger.Joins.ContainsKey(area))
        {
            return [];
        }

        NoteWhoIsOutOfService();
        var key = (Deck: layout.DeckOf(area), output);
        var left = bordersLeft.TryGetValue(key, out var known) ? known : bordersLeft[key] = CountBorders(key.Deck, output);
        return
        [
            .. from door in DoorsOf(area)
            where left.TryGetValue(door.Here, out var here) && left.GetValueOrDefault(door.Beyond, here) < here
            select door.Number,
        ];
    }

    /// <summary>
    /// Forgets the ways of an area's deck. Call it when the area's closed cells have changed, or the area has gone out of service
    /// or come back.
    /// </summary>
    public void Changed(int area)
    {
        var deck = layout.DeckOf(area);
        changedDecks.Add(deck);
        foreach (var key in bordersLeft.Keys.Where(key => key.Deck == deck))
        {
            bordersLeft.Remove(key);
        }
    }

    /// <summary>The decks that have changed since this was last called.</summary>
    public int[] TakeChangedDecks()
    {
        NoteWhoIsOutOfService();
        int[] decks = changedDecks.Count > 0 ? [.. changedDecks] : [];
        changedDecks.Clear();
        return decks;
    }

    private void NoteWhoIsOutOfService()
    {
        if (outOfService.Count + presence.Away.Count + ledger.Paused.Count > 0 && !outOfService.SetEquals(presence.OutOfService))
        {
            outOfService.SymmetricExceptWith(presence.OutOfService);
            outOfService.ToList().ForEach(Changed);
            outOfService = [.. presence.OutOfService];
        }
    }

    /// <summary>A breadth-first search over the parts, outward from the output.</summary>
    private Dictionary<Part, int> CountBorders(int deck, string output)
    {
        var (first, last) = layout.AreasOfDeck(deck);
        var left = new Dictionary<Part, int>();
        var exits =
            from area in Enumerable.Range(first, last - first + 1)
            from port in layout.OutputsByArea[area].Index()
            where output.Length == 0 || port.Item.Id == output
            select new Part(area, JoinsOf(area).Outputs.ElementAtOrDefault(port.Index));
        var reached = new Queue<Part>(exits.Where(part => part.Number > 0 && left.TryAdd(part, 0)));
        while (reached.TryDequeue(out var part))
        {
            foreach (var door in DoorsOf(part.Area).Where(door => door.Here == part && left.TryAdd(door.Beyond, left[part] + 1)))
            {
                reached.Enqueue(door.Beyond);
            }
        }

        return left;
    }

    /// <summary>The area's doors that have an open cell on each side.</summary>
    private IEnumerable<(int Number, Part Here, Part Beyond)> DoorsOf(int area)
    {
        for (var side = -1; side <= 1; side += 2)
        {
            if (!layout.AreOnOneDeck(area, area + side))
            {
                continue;
            }

            var (own, next) = (JoinsOf(area), JoinsOf(area + side));
            var (here, beyond) = side < 0 ? (own.Left, next.Right) : (own.Right, next.Left);
            for (var row = 0; row < Math.Min(here.Count, beyond.Count); row++)
            {
                if (here[row] > 0 && beyond[row] > 0)
                {
                    yield return (side * (row + 1), new Part(area, here[row]), new Part(area + side, beyond[row]));
                }
            }
        }
    }

    private Joins JoinsOf(int area) =>
        outOfService.Contains(area) ? Joins.Nothing
        : ledger.Joins.TryGetValue(area, out var joins) || undamaged.TryGetValue(area, out joins) ? joins
        : undamaged[area] = Joins.Of(new AreaShape(layout, area), []);

    /// <summary>Open cells of one area that are joined to each other.</summary>
    private readonly record struct Part(int Area, int Number);
}
