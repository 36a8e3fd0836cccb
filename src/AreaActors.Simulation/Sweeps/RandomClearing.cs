using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Simulation.Sweeps;

/// <summary>Clears and refills corridors, areas and decks at any moment of a day's first round.</summary>
internal sealed class RandomClearing(SeededRandom random, Layout layout)
{
    /// <param name="day">The rows so far.</param>
    /// <param name="refillsAtTheEnd">Whether the round ends with nothing cleared, so that all its bags find a place.</param>
    public IReadOnlyList<WorkloadRow> AddTo(IReadOnlyList<WorkloadRow> day, bool refillsAtTheEnd)
    {
        var round = day.TakeWhile(row => !row.Flight.StartsWith('G')).Count();
        var added = new List<(int After, WorkloadRow Row)>();
        for (var left = random.Next(1, 4); left > 0; left--)
        {
            var (from, places) = (random.Next(round), AnyPlaces());
            added.AddRange(places.Select(row => (from, row)));
            if (refillsAtTheEnd || random.Chance(0.3))
            {
                var until = random.Chance(0.5) ? round - 1 : random.Next(from, round);
                added.AddRange(places.Select(row => (until, row with { Kind = RowKind.Refill })));
            }
        }

        var rowsAfter = added.ToLookup(one => one.After, one => one.Row);
        return
        [
            .. day.SelectMany((row, index) => rowsAfter[index].Select(next => next with { TimeMs = row.TimeMs }).Prepend(row))
                .Select((row, index) => row with { Line = index + 2 }),
        ];
    }

    private List<WorkloadRow> AnyPlaces()
    {
        var row = new WorkloadRow(0, RowKind.Clear);
        if (random.Chance(0.4))
        {
            var isDeck = layout.Decks.Count > 0 && random.Chance(0.2);
            var ids = isDeck ? layout.Decks.Select(deck => deck.Id).ToList() : [.. layout.Areas.Select(area => area.Id)];
            return [row with { Area = ids[random.Next(ids.Count)] }];
        }

        var (start, isAlongX) = (new Cell(random.Next(layout.Width) + 1, random.Next(layout.Height) + 1), random.Chance(0.5));
        return
        [
            .. Enumerable
                .Range(0, random.Next(1, 7))
                .Select(step => isAlongX ? start with { X = start.X + step } : start with { Y = start.Y + step })
                .Where(layout.Contains)
                .Select(cell => row with { Cell = cell }),
        ];
    }
}
