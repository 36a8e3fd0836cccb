using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Verification.Judging;

namespace AreaActors.Benchmarks;

/// <summary>
/// Draws stores of three to six areas and about 2,000 cells, with a lane or without, and 60 to 95% full. Each has a day on which
/// bags must cross borders: an output is out, requests name their outputs, or both.
/// </summary>
internal static class TroubledStores
{
    private const int Requests = 20;
    private const int BagsPerFlight = 15;

    public static StoreDay Draw(int seed)
    {
        var random = new SeededRandom(seed);
        var layout = DrawLayout(random, $"store-{seed}");
        var (percentFull, trouble) = (random.Next(60, 96), random.Next(5));
        var (broken, namesOutputs) = (trouble < 3 ? layout.Outputs[random.Next(layout.Outputs.Count)] : null, trouble >= 2);
        var working = layout.Outputs.Where(output => output != broken).ToList();

        // One output needs about five seconds a bag, so a named flight gets more time.
        var gapMs = 1000 * (namesOutputs ? random.Next(80, 160) : random.Next(35, 70));
        List<WorkloadRow> rows = [.. Fill(random, layout, percentFull)];
        rows.AddRange(broken is null ? [] : [new WorkloadRow(5_000, RowKind.Block) { Cell = broken.Cell }]);
        for (var flight = 0; flight < Requests; flight++)
        {
            var atMs = 10_000L + (flight * gapMs);
            var output = namesOutputs ? working[random.Next(working.Count)].Id : "";
            rows.Add(new WorkloadRow(atMs, RowKind.Request) { Flight = $"F{flight}", Output = output });
            rows.AddRange(
                Enumerable
                    .Range(0, BagsPerFlight)
                    .Select(bag => new WorkloadRow(atMs + ((bag + 1) * gapMs / BagsPerFlight), RowKind.Arrive)
                    {
                        Bag = $"n{flight}-{bag}",
                        Flight = $"N{flight}",
                        Input = layout.Inputs[random.Next(layout.Inputs.Count)].Id,
                    })
            );
        }

        var kind =
            $"{layout.Width}x{layout.Height}, {layout.Areas.Count} areas, {(layout.LaneRows.Count > 0 ? "a lane" : "no lanes")}, "
            + $"{percentFull}% full{(broken is null ? "" : $", {broken.Id} out")}{(namesOutputs ? ", named outputs" : "")}";
        return new StoreDay(kind, layout, rows);
    }

    public static Layout AsOneArea(Layout layout) =>
        new LayoutBuilder
        {
            Name = $"{layout.Name} as one area",
            Width = layout.Width,
            Height = layout.Height,
            Areas = [new AreaSpan("A1", 1, layout.Width)],
            Inputs = [.. layout.Inputs],
            Outputs = [.. layout.Outputs],
            LaneRows = [.. layout.LaneRows],
        }.Build();

    private static Layout DrawLayout(SeededRandom random, string name)
    {
        var (areas, height) = (random.Next(3, 7), random.Next(12, 26));
        var builder = new LayoutBuilder
        {
            Name = name,
            Width = 0,
            Height = height,
            LaneRows = random.Chance(0.5) ? [1] : [],
        };
        for (var area = 1; area <= areas; area++)
        {
            var (fromX, width) = (builder.Width + 1, (int)(2000.0 / height / areas * (0.75 + (0.5 * random.NextDouble()))));
            var (outputX, gap) = (fromX + random.Next(2, width / 2), random.Next(2, width / 2));
            builder.Width += width;
            builder.Areas.Add(new AreaSpan($"A{area}", fromX, builder.Width));
            builder.Outputs.Add(new Port($"O{area}", new Cell(outputX, 1)));
            if (area <= 2 || random.Chance(0.8))
            {
                builder.Inputs.Add(new Port($"I{area}", new Cell(outputX + gap, 1)));
            }
        }

        return builder.Build();
    }

    /// <summary>Every area is equally full, and each flight is spread over all of them.</summary>
    private static IEnumerable<WorkloadRow> Fill(SeededRandom random, Layout layout, int percent)
    {
        var plan = new FloorPlan(layout);
        return Enumerable
            .Range(0, layout.Areas.Count)
            .Select(area => CapacityCounter.StorageOf(layout, plan, area))
            .SelectMany(storage => storage.OrderBy(_ => random.NextBits()).Take((storage.Count - layout.Reserve) * percent / 100))
            .OrderBy(_ => random.NextBits())
            .Select(
                (cell, i) => new WorkloadRow(0, RowKind.Adopt) { Bag = $"b{i}", Flight = $"F{i / BagsPerFlight}", Cell = cell }
            );
    }
}
