using AreaActors.Planning;

namespace AreaActors.Simulation.Sweeps;

/// <summary>What a random store must be like.</summary>
internal sealed record LayoutTraits(bool Convoys, double LatencySeconds)
{
    public bool IsLarge { get; init; }

    public bool HasDecks { get; init; }

    public bool HasLongDeck { get; init; }

    public bool HasNoLanes { get; init; }
}

/// <summary>
/// Small, awkward stores: narrow areas, ports on any edge, areas with no input, with and without lanes and obstacles.
/// </summary>
internal static class RandomLayout
{
    /// <summary>Draws until a layout passes the checks that a user's file must pass. Nothing else is left out.</summary>
    public static Layout Draw(SeededRandom random, string name, LayoutTraits traits)
    {
        while (true)
        {
            try
            {
                return Layout.Parse(Sketch(random, name, traits).ToJson(), name);
            }
            catch (BadInputException)
            {
                // An input is walled in, an area has no output, or there is no room for a bag.
            }
        }
    }

    private static Layout Sketch(SeededRandom random, string name, LayoutTraits traits)
    {
        var (isLong, hasDecks) = (traits.HasLongDeck, traits.HasDecks && !traits.HasLongDeck);
        var isLarge = traits.IsLarge && !isLong;
        var height =
            isLarge ? random.Next(5, 11)
            : isLong ? random.Next(2, 5)
            : random.Chance(0.03) ? 1
            : random.Next(2, 7);
        var areas = new List<AreaSpan>();
        for (
            var left =
                isLarge ? random.Next(4, 9)
                : isLong ? random.Next(9, 13)
                : hasDecks ? random.Next(2, 7)
                : random.Next(1, 5);
            left > 0;
            left--
        )
        {
            var fromX = areas.Count == 0 ? 1 : areas[^1].ToX + 1;
            var widest = isLarge ? 8 : isLong ? 3 : 6;
            areas.Add(new AreaSpan($"A{areas.Count + 1}", fromX, fromX + (random.Chance(0.05) ? 0 : random.Next(1, widest))));
        }

        var width = areas[^1].ToX;
        var decks = hasDecks ? Decks(random, areas) : [];
        var cells = Enumerable
            .Range(0, width * height)
            .Select(index => new Cell(1 + (index % width), 1 + (index / width)))
            .ToList();
        var (inputs, outputs) = (new List<Port>(), new List<Port>());
        void AddPort(List<Port> ports, string prefix, AreaSpan area)
        {
            var edge = cells.FindAll(cell =>
                cell.X >= area.FromX
                && cell.X <= area.ToX
                && (
                    cell.X == 1
                    || cell.X == width
                    || cell.Y == 1
                    || cell.Y == height
                    || decks.Exists(deck => cell.X == deck.FromX || cell.X == deck.ToX)
                )
            );
            if (edge.Count > 0)
            {
                ports.Add(new Port($"{prefix}{ports.Count + 1}", edge[random.Next(edge.Count)]));
                cells.Remove(ports[^1].Cell);
            }
        }

        areas.ForEach(area => AddPort(outputs, "O", area));
        foreach (var own in decks.Select(deck => areas.FindAll(area => area.FromX >= deck.FromX && area.ToX <= deck.ToX)))
        {
            AddPort(inputs, "I", own[random.Next(own.Count)]);
        }

        for (var left = random.Next(hasDecks ? 0 : 1, 4); left > 0; left--)
        {
            AddPort(inputs, "I", areas[random.Next(areas.Count)]);
        }

        for (var left = random.Next(-1, 3); left > 0; left--)
        {
            AddPort(outputs, "O", areas[random.Next(areas.Count)]);
        }

        var obstacleShare = random.Chance(0.5) ? 0 : 0.25 * random.NextDouble();
        var laneShare = traits.HasNoLanes ? 0 : 0.5;
        return new Layout
        {
            Name = name,
            Width = width,
            Height = height,
            LoadSeconds = random.Next(1, 9) / 2.0,
            UnloadSeconds = random.Next(1, 9) / 2.0,
            MaxSpeed = random.Next(1, 4),
            Convoys = traits.Convoys,
            LatencySeconds = traits.LatencySeconds,
            Areas = areas,
            Decks = decks,
            Inputs = inputs,
            Outputs = outputs,
            LaneRows = random.Chance(laneShare) ? new HashSet<int> { random.Chance(0.6) ? 1 : random.Next(1, height + 1) } : [],
            LaneColumns = random.Chance(0.8 * laneShare) ? inputs.Select(port => port.Cell.X).ToHashSet() : [],
            Obstacles = cells.Where(_ => random.Chance(obstacleShare)).ToHashSet(),
        };
    }

    /// <summary>Two decks or more.</summary>
    private static List<DeckSpan> Decks(SeededRandom random, List<AreaSpan> areas)
    {
        var sureEnd = random.Next(areas.Count - 1);
        var ends = areas.Where((_, index) => index == sureEnd || index == areas.Count - 1 || random.Chance(0.25)).ToList();
        return
        [
            .. ends.Select((last, index) => new DeckSpan($"D{index + 1}", index == 0 ? 1 : ends[index - 1].ToX + 1, last.ToX)),
        ];
    }
}
