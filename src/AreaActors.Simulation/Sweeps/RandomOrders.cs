using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Simulation.Sweeps;

/// <summary>Makes a random day a warehouse's: requests get outputs, priorities and sequences, and the store chooses inputs.</summary>
internal sealed class RandomOrders(SeededRandom random, Layout layout)
{
    public IReadOnlyList<WorkloadRow> AddTo(IReadOnlyList<WorkloadRow> day)
    {
        double Share() => random.Chance(0.25) ? 0 : random.NextDouble();
        var (outputs, priorities, sequences, anyInputs, redirects) = (Share(), Share(), Share(), Share(), Share() / 4);
        var (rows, requests, names) = (new List<WorkloadRow>(), 0, random.Next(1, 5));

        // A bag that comes again holds up the rows behind it, which one that cannot reach its output would do for good.
        foreach (var row in day.TakeWhile(row => !row.Flight.StartsWith('G')))
        {
            if (row.Kind is not (RowKind.Request or RowKind.Fetch))
            {
                if (layout.Decks.Count > 0 && random.Chance(0.05))
                {
                    var deck = layout.Decks[random.Next(layout.Decks.Count)];
                    rows.Add(new WorkloadRow(row.TimeMs, random.Chance(0.6) ? RowKind.Drain : RowKind.Refill) { Area = deck.Id });
                }

                rows.Add(row.Kind == RowKind.Arrive && random.Chance(anyInputs) ? row with { Input = Layout.AnyInput } : row);
                continue;
            }

            var sequence = random.Chance(sequences) ? random.Next(names) + 1 : 0;
            rows.Add(
                row with
                {
                    Output =
                        !random.Chance(outputs) ? ""
                        : sequence > 0 && random.Chance(0.8) ? OutputOf(sequence / 2)
                        : AnyOutput(),
                    Priority = random.Chance(priorities) ? random.Next(-1, 3) : 0,
                    Sequence = sequence > 0 ? $"S{sequence}" : "",
                }
            );
            requests++;
            if (random.Chance(redirects))
            {
                rows.Add(
                    new WorkloadRow(row.TimeMs, RowKind.Redirect)
                    {
                        Request = random.Next(Math.Max(1, requests - 4), requests + 1),
                        Output = AnyOutput(),
                    }
                );
            }
        }

        // A request with an output leaves the flight's bags on other decks.
        var unfinished = rows.Where(row =>
            layout.Decks.Count > 0 && row is { Kind: RowKind.Request, Output.Length: > 0, Count: null }
        );
        rows.AddRange([
            .. unfinished
                .Select(row => row.Flight)
                .Distinct()
                .Select(flight => new WorkloadRow(rows[^1].TimeMs, RowKind.Request) { Flight = flight }),
        ]);
        return [.. rows.Select((row, index) => row with { Line = index + 2 })];
    }

    private string OutputOf(int number) => layout.Outputs[number % layout.Outputs.Count].Id;

    private string AnyOutput() => OutputOf(random.Next(layout.Outputs.Count));
}
