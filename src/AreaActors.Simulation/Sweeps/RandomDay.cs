using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation.Faults;

namespace AreaActors.Simulation.Sweeps;

/// <summary>
/// A short workload, from light to overfull, with disruptions at any moment. It has one round or two, and in the second the
/// same bags come again. A round ends by unblocking every cell and asking for every flight, so that it can be finished.
/// </summary>
internal sealed class RandomDay(SeededRandom random, Layout layout)
{
    /// <summary>Far longer than a round takes to empty the store when nothing goes wrong.</summary>
    private readonly long restMs = new Patience(layout).Minutes(60);

    private readonly List<WorkloadRow> rows = [];
    private readonly List<Cell> blocked = [];
    private int requestsMade;
    private long nowMs;

    public int MostBags { get; init; } = 70;

    /// <summary>Whether all bags come to one input, and more of them than the store holds.</summary>
    public bool FillsFromOneInput { get; init; }

    /// <summary>For a store with lasting faults: one round, which may leave cells blocked and flights unasked for.</summary>
    public bool LeavesWorkOpen { get; init; }

    /// <param name="keepsTime">Whether the second round waits until the store is surely empty, so that no row is put off.</param>
    public IReadOnlyList<WorkloadRow> Draw(bool keepsTime)
    {
        var bags = Math.Clamp((int)(layout.Capacity * (0.4 + (1.2 * random.NextDouble()))) + random.Next(6), 2, MostBags);
        bags = FillsFromOneInput ? Math.Min(layout.Capacity + random.Next(1, 6), MostBags) : bags;
        AddRound(bags, "F");
        if (!LeavesWorkOpen && random.Chance(0.25))
        {
            // In a corridor, a new bag could shut in one that is yet to come again, and the request for it would be held up
            // behind that row.
            var mayHaveCorridors =
                layout.Height == 1 || layout.Obstacles.Count > 0 || layout.Areas.Any(area => area.FromX == area.ToX);
            nowMs += keepsTime || mayHaveCorridors ? restMs : random.Next(30_000);
            AddRound(random.Next(1, bags), "G");
        }

        return rows;
    }

    private void AddRound(int bags, string flightPrefix)
    {
        var (flights, firstRequest, arrived) = (random.Next(1, 7), requestsMade + 1, 0);
        var (meanGapMs, togetherShare) = (300 * Math.Pow(20, random.NextDouble()), 0.6 * random.NextDouble());

        // Each kind of row has its own weight in this round, and may have none.
        var weights = Enum.GetValues<RowKind>()
            .Where(kind => kind <= RowKind.Unblock)
            .Select(kind =>
                kind == RowKind.Arrive ? 1
                : random.Chance(0.25) ? 0
                : 0.35 * random.NextDouble()
            )
            .ToArray();
        var (fillsFirst, arrivesEarly) = (random.Chance(0.5), random.Next(bags + 1));
        if (FillsFromOneInput)
        {
            // Only blocks come between the bags, so that the store does fill.
            Array.Clear(weights, (int)RowKind.Request, RowKind.Block - RowKind.Request);
        }

        string Flight() => $"{flightPrefix}{random.Next(flights) + 1}";
        string Bag() => $"{random.Next(random.Chance(0.4) ? Math.Max(0, arrived - 4) : 0, arrived) + 1:D3}";
        long? Due() => random.Chance(0.7) ? nowMs + (1000L * random.Next(4 * 3600)) : null;
        for (var extra = random.Next(20); arrived < bags || extra-- > 0;)
        {
            // Whole half seconds, so that rows often fall at the very instant of a load or an unload.
            var gapMs = random.Chance(togetherShare) ? 0 : (long)(-meanGapMs * Math.Log(1 - random.NextDouble()));
            nowMs += random.Chance(0.5) ? gapMs : Math.Max(0, ((nowMs + gapMs) / 500 * 500) - nowMs);
            var row = new WorkloadRow(
                nowMs,
                arrived == 0 || (fillsFirst && arrived < arrivesEarly) ? RowKind.Arrive : Pick(weights)
            );
            Add(
                row.Kind switch
                {
                    RowKind.Arrive when arrived < bags => row with
                    {
                        Bag = $"{++arrived:D3}",
                        Flight = Flight(),
                        Input = layout.Inputs[FillsFromOneInput ? 0 : random.Next(layout.Inputs.Count)].Id,
                        DueMs = Due(),
                    },
                    RowKind.Request => row with { Flight = Flight(), Count = random.Chance(0.3) ? null : random.Next(1, 6) },
                    RowKind.Fetch => row with { Bag = Bag() },
                    RowKind.Rebook => row with { Bag = Bag(), Flight = Flight(), DueMs = Due() },
                    RowKind.Cancel when requestsMade >= firstRequest => row with
                    {
                        Request = random.Next(Math.Max(firstRequest, requestsMade - 3), requestsMade + 1),
                    },
                    RowKind.Block => row with { Cell = AnyCell() },
                    RowKind.Unblock => row with
                    {
                        Cell = blocked.Count > 0 && random.Chance(0.9) ? blocked[random.Next(blocked.Count)] : AnyCell(),
                    },
                    _ => null,
                }
            );
        }

        nowMs += random.Next(60_000);
        WorkloadRow[] unblocks = [.. blocked.Select(cell => new WorkloadRow(0, RowKind.Unblock) { Cell = cell })];
        WorkloadRow[] requests =
        [
            .. Enumerable
                .Range(1, flights)
                .Select(flight => new WorkloadRow(0, RowKind.Request) { Flight = $"{flightPrefix}{flight}" }),
        ];
        unblocks = LeavesWorkOpen && random.Chance(0.5) ? [] : unblocks;
        requests = LeavesWorkOpen && random.Chance(0.3) ? [] : requests;
        foreach (var row in random.Chance(0.5) ? unblocks.Concat(requests) : requests.Concat(unblocks))
        {
            Add(row with { TimeMs = nowMs += random.Chance(0.5) ? 0 : random.Next(20_000) });
        }
    }

    private void Add(WorkloadRow? row)
    {
        if (row is null)
        {
            return;
        }

        rows.Add(row with { Line = rows.Count + 2 });
        requestsMade += row.Kind is RowKind.Request or RowKind.Fetch ? 1 : 0;
        blocked.Remove(row.Cell);
        if (row.Kind == RowKind.Block)
        {
            blocked.Add(row.Cell);
        }
    }

    private RowKind Pick(double[] weights)
    {
        var kind = 0;
        for (var left = random.NextDouble() * weights.Sum(); kind < weights.Length - 1 && left >= weights[kind]; kind++)
        {
            left -= weights[kind];
        }

        return (RowKind)kind;
    }

    private Cell AnyCell() =>
        random.Next(6) switch
        {
            0 => layout.Outputs[random.Next(layout.Outputs.Count)].Cell,
            1 when random.Chance(0.5) => layout.Inputs[random.Next(layout.Inputs.Count)].Cell,
            _ => new Cell(random.Next(layout.Width) + 1, random.Next(layout.Height) + 1),
        };
}
