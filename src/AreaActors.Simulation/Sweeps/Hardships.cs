using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Faults;
using AreaActors.Verification.Judging;

namespace AreaActors.Simulation.Sweeps;

/// <summary>The rarer shapes of a store and its day, in which a poor planner wastes most time and steps.</summary>
internal sealed class Hardships
{
    /// <summary>The flight of the bags that only take up space. Nobody asks for it.</summary>
    public const string KeptFlight = "K";

    private readonly SeededRandom random;

    public Hardships(long seed)
    {
        random = new SeededRandom(seed ^ (1L << 45));
        (HasLongDeck, IsSlow) = (random.Chance(0.06), random.Chance(0.1));
        (IsPacked, HasLateTraffic) = (random.Chance(0.1), random.Chance(0.2));
    }

    /// <summary>Nine to twelve narrow areas in a row.</summary>
    public bool HasLongDeck { get; }

    /// <summary>Unloads of up to 90 s, shuttles at a crawl, or both.</summary>
    public bool IsSlow { get; }

    /// <summary>No lanes, and nearly full from the start.</summary>
    public bool IsPacked { get; }

    /// <summary>Where faults last, bags keep coming and going after the day, while its work may be stuck.</summary>
    public bool HasLateTraffic { get; }

    /// <summary>Each of their bags costs more to simulate, so such a day has fewer.</summary>
    public int MostBags => HasLongDeck || IsSlow || IsPacked ? 20 : int.MaxValue;

    public Layout Apply(Layout layout)
    {
        if (!IsSlow)
        {
            return layout;
        }

        var slow = new LayoutBuilder
        {
            Name = layout.Name,
            Width = layout.Width,
            Height = layout.Height,
            Areas = [.. layout.Areas],
            Decks = [.. layout.Decks],
            Inputs = [.. layout.Inputs],
            Outputs = [.. layout.Outputs],
            LaneRows = [.. layout.LaneRows],
            LaneColumns = [.. layout.LaneColumns],
            Obstacles = [.. layout.Obstacles],
        }.WithHardwareOf(layout);
        var part = random.Next(3);
        if (part != 0)
        {
            (slow.LoadSeconds, slow.UnloadSeconds) = (random.Next(1, 21), random.Next(15, 91));
        }

        if (part != 1)
        {
            (slow.MaxSpeed, slow.Acceleration) = (random.Next(1, 5) / 10.0, random.Next(1, 7) / 20.0);
        }

        return slow.Build();
    }

    /// <summary>Puts bags on 85 to 100% of each area's places, but for one. A few belong to the day's first flight.</summary>
    public IReadOnlyList<WorkloadRow> Pack(Layout layout, IReadOnlyList<WorkloadRow> day)
    {
        var (plan, share) = (new FloorPlan(layout), 0.85 + (0.15 * random.NextDouble()));
        var cells = Enumerable
            .Range(0, layout.Areas.Count)
            .Select(area => CapacityCounter.StorageOf(layout, plan, area))
            .SelectMany(storage =>
                storage.OrderBy(_ => random.NextBits()).Take((int)Math.Ceiling(share * (storage.Count - layout.Reserve)) - 1)
            );
        return Numbered([
            .. cells.Select(
                (cell, index) =>
                    new WorkloadRow(0, RowKind.Adopt)
                    {
                        Bag = $"K{index + 1}",
                        Flight = random.Chance(0.1) ? "F1" : KeptFlight,
                        Cell = cell,
                    }
            ),
            .. day,
        ]);
    }

    /// <summary>For twenty minutes, a bag comes every two and is asked for one later.</summary>
    public IReadOnlyList<WorkloadRow> AddLateTraffic(Layout layout, IReadOnlyList<WorkloadRow> day, long fromMs)
    {
        var (rows, minuteMs) = (day.ToList(), new Patience(layout).Minutes(1));
        for (var bag = 0; bag < 10; bag++)
        {
            var (name, input) = ($"T{bag + 1}", layout.Inputs[random.Next(layout.Inputs.Count)].Id);
            var arrival = new WorkloadRow(fromMs + (2 * bag * minuteMs), RowKind.Arrive) { Flight = name };
            rows.Add(arrival with { Bag = name, Input = input });
            rows.Add(arrival with { TimeMs = arrival.TimeMs + minuteMs, Kind = RowKind.Request });
        }

        return Numbered(rows);
    }

    private static List<WorkloadRow> Numbered(List<WorkloadRow> rows) =>
        [.. rows.Select((row, index) => row with { Line = index + 2 })];
}
