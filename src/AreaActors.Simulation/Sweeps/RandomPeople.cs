using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Simulation.Sweeps;

/// <summary>Adds removals, relocations, adoptions and pauses to a random day, at any moment until its first round's last bag.</summary>
internal sealed class RandomPeople(SeededRandom random, Layout layout)
{
    private readonly List<string> bags = [];
    private int adopted;

    public IReadOnlyList<WorkloadRow> AddTo(IReadOnlyList<WorkloadRow> day)
    {
        var last = day.Index().Last(row => row.Item.Kind == RowKind.Arrive && row.Item.Flight[0] == 'F').Index;
        var (share, rows) = (0.05 + (0.4 * random.NextDouble()), new List<WorkloadRow>());
        foreach (var (index, row) in day.Index())
        {
            rows.Add(row);
            if (index > last)
            {
                continue;
            }

            bags.AddRange(row.Kind == RowKind.Arrive ? [row.Bag] : []);
            var (timeMs, nextMs) = (row.TimeMs, index + 1 < day.Count ? day[index + 1].TimeMs : row.TimeMs);
            while (random.Chance(share))
            {
                timeMs += random.Chance(0.3) ? 0 : (long)((nextMs - timeMs) * random.NextDouble());
                rows.Add(Draw(timeMs));
            }

            rows.AddRange(index == last ? [new WorkloadRow(nextMs, RowKind.Resume)] : []);
        }

        return [.. rows.Select((row, index) => row with { Line = index + 2 })];
    }

    private WorkloadRow Draw(long timeMs) =>
        random.Next(10) switch
        {
            < 3 => new(timeMs, RowKind.Remove) { Bag = AnyBag() },
            < 6 => new(timeMs, RowKind.Relocate) { Bag = AnyBag(), Cell = AnyCell() },
            < 8 => new(timeMs, RowKind.Adopt)
            {
                Bag = NewBag(),
                Flight = "F1",
                Cell = AnyCell(),
            },
            var kind => new(timeMs, kind == 8 ? RowKind.Pause : RowKind.Resume)
            {
                Area =
                    random.Chance(0.4) ? ""
                    : layout.Decks.Count > 0 && random.Chance(0.5) ? layout.Decks[random.Next(layout.Decks.Count)].Id
                    : layout.Areas[random.Next(layout.Areas.Count)].Id,
            },
        };

    private string AnyBag() => bags[random.Next(random.Chance(0.4) ? Math.Max(0, bags.Count - 4) : 0, bags.Count)];

    /// <summary>Some are bags that the store knows, or has just been told to remove.</summary>
    private string NewBag()
    {
        bags.Add(random.Chance(0.2) ? AnyBag() : $"H{++adopted}");
        return bags[^1];
    }

    private Cell AnyCell()
    {
        var cell = new Cell(random.Next(layout.Width) + 1, random.Next(layout.Height) + 1);
        return layout.Obstacles.Contains(cell) ? AnyCell() : cell;
    }
}
