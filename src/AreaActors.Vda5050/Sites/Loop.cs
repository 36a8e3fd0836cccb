using AreaActors.Planning;

namespace AreaActors.Vda5050.Sites;

/// <summary>
/// The one-way road round a deck, two cells from its edge, for empty vehicles. Gates and exits lie inside it, and all other bays
/// outside. Vehicles wait only in bays, so the road stays free.
/// </summary>
internal sealed class Loop
{
    private const int MostStands = 12;

    private readonly Dictionary<Spot, int> roadIndexes;
    private readonly Dictionary<Spot, Bay> baysBySpot;
    private readonly Dictionary<Cell, Bay> baysByPort = [];

    /// <param name="layout">The store.</param>
    /// <param name="deck">One of its decks.</param>
    /// <param name="chargers">At most half of the bays that are not stands become chargers.</param>
    /// <param name="parkingDepth">The vehicles in one parking row.</param>
    public Loop(Layout layout, Deck deck, int chargers, int parkingDepth)
    {
        var road = RoadRound(deck, layout.Height);
        Road = [.. road.Select(step => step.Spot)];
        roadIndexes = Road.Index().ToDictionary(step => step.Item, step => step.Index);
        var gates = AtPorts(layout.Inputs, BayKind.Gate, deck, layout.Height);
        var exits = AtPorts(layout.Outputs, BayKind.Exit, deck, layout.Height);

        var mouths = Enumerable.Range(0, Road.Length).Where(index => !road[index].IsCorner).ToList();
        Bay Outside(BayKind kind, int mouth, int depth = 1) =>
            new(kind, mouth, [.. Enumerable.Range(1, depth).Select(steps => Road[mouth].Toward(road[mouth].Outward, steps))]);

        var standsOfAGate = Math.Clamp(mouths.Count / (3 * Math.Max(1, gates.Count)), 1, MostStands);
        var stands = new HashSet<int>();
        foreach (var gate in gates)
        {
            stands.UnionWith([.. mouths.Except(stands).OrderBy(mouth => Distance(mouth, gate.Mouth)).Take(standsOfAGate)]);
        }

        mouths.RemoveAll(stands.Contains);
        chargers = Math.Min(chargers, mouths.Count / 2);
        int[] charging = [.. Enumerable.Range(0, chargers).Select(each => mouths[(int)((long)each * mouths.Count / chargers)])];
        Bays =
        [
            .. gates,
            .. exits,
            .. stands.Order().Select(mouth => Outside(BayKind.Stand, mouth)),
            .. charging.Select(mouth => Outside(BayKind.Charger, mouth)),
            .. mouths.Except(charging).Select(mouth => Outside(BayKind.Parking, mouth, parkingDepth)),
        ];
        ByKind = Bays.ToLookup(bay => bay.Kind);
        baysBySpot = Bays.SelectMany(bay => bay.Spots, (bay, spot) => KeyValuePair.Create(spot, bay)).ToDictionary();
    }

    /// <summary>In driving order, which is anticlockwise.</summary>
    public Spot[] Road { get; }

    public IReadOnlyList<Bay> Bays { get; }

    public ILookup<BayKind, Bay> ByKind { get; }

    public int? RoadIndexOf(Spot spot) => roadIndexes.TryGetValue(spot, out var index) ? index : null;

    public Bay? BayAt(Spot spot) => baysBySpot.GetValueOrDefault(spot);

    /// <summary>An input's gate, or an output's exit.</summary>
    public Bay BayOfPort(Cell port) => baysByPort[port];

    public bool Contains(Spot spot) => roadIndexes.ContainsKey(spot) || baysBySpot.ContainsKey(spot);

    /// <summary>Where a vehicle on this spot is on the road, or will join it.</summary>
    public int JoinsAt(Spot spot) => RoadIndexOf(spot) ?? baysBySpot[spot].Mouth;

    /// <summary>The steps along the road from one index to another.</summary>
    public int Distance(int from, int to) => (to - from + Road.Length) % Road.Length;

    /// <summary>The spots after this one, on the way to the far end of a bay.</summary>
    public IEnumerable<Spot> WayFrom(Spot spot, Bay goal)
    {
        var bay = BayAt(spot);
        var depth = bay is null ? 0 : Array.IndexOf(bay.Spots, spot);
        if (bay == goal)
        {
            return goal.Spots.Skip(depth + 1);
        }

        var joins = JoinsAt(spot);
        var along = Enumerable.Range(joins, Distance(joins, goal.Mouth) + 1).Select(index => Road[index % Road.Length]);
        return (bay is null ? along.Skip(1) : bay.Spots.Take(depth).Reverse().Concat(along)).Concat(goal.Spots);
    }

    private static List<(Spot Spot, (int X, int Y) Outward, bool IsCorner)> RoadRound(Deck deck, int height)
    {
        var (columns, rows) = (deck.ToX - deck.FromX + 4, height + 3);
        var road = new List<(Spot, (int, int), bool)>();
        var corner = new Spot(deck.Index, deck.FromX - 2, -1);
        ((int X, int Y) Heading, int Length)[] sides = [((1, 0), columns), ((0, 1), rows), ((-1, 0), columns), ((0, -1), rows)];
        foreach (var (heading, length) in sides)
        {
            road.AddRange(
                Enumerable.Range(0, length).Select(step => (corner.Toward(heading, step), (heading.Y, -heading.X), step == 0))
            );
            corner = corner.Toward(heading, length);
        }

        return road;
    }

    private List<Bay> AtPorts(IEnumerable<Port> ports, BayKind kind, Deck deck, int height)
    {
        var bays = new List<Bay>();
        foreach (var cell in ports.Select(port => port.Cell).Where(cell => deck.HasColumn(cell.X)))
        {
            var outward =
                cell.Y == 1 ? (0, -1)
                : cell.Y == height ? (0, 1)
                : cell.X == deck.FromX ? (-1, 0)
                : (1, 0);
            var port = new Spot(deck.Index, cell.X, cell.Y);
            bays.Add(baysByPort[cell] = new Bay(kind, roadIndexes[port.Toward(outward, 2)], [port.Toward(outward, 1)]));
        }

        return bays;
    }
}
