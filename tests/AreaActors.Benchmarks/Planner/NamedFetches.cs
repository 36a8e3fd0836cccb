using System.Diagnostics;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;

namespace AreaActors.Benchmarks;

/// <summary>What a fetch with a named output costs to plan, when few are open at once and when every bag is fetched.</summary>
internal static class NamedFetches
{
    private const int Stored = 1_700;
    private const int Rounds = 3;

    public static void Run()
    {
        var layout = Layout.Paper;
        var costs = Enumerable.Range(0, Rounds).SelectMany(_ => new[] { Cost(layout, Stored / 10), Cost(layout, Stored) });
        var best = costs.GroupBy(cost => cost.Fetches).Select(runs => runs.MinBy(cost => cost.Ms)).ToList();
        best.ForEach(cost =>
            Console.WriteLine($"{cost.Fetches,5} open named fetches: {cost.Ms:F2} ms and {cost.Steps:F0} steps each.")
        );
        Console.WriteLine($"Each of {best[1].Fetches} costs {best[1].Ms / best[0].Ms:F2} times one of {best[0].Fetches}.");
    }

    /// <summary>Processor time from the first fetch until the last bag has left.</summary>
    private static (int Fetches, double Ms, double Steps) Cost(Layout layout, int fetches)
    {
        var (random, plan) = (new SeededRandom(1), new FloorPlan(layout));
        var cells = Enumerable
            .Range(0, layout.Areas.Count)
            .Select(area => CapacityCounter.StorageOf(layout, plan, area))
            .SelectMany(storage => storage.OrderBy(_ => random.NextBits()).Skip(layout.Reserve))
            .OrderBy(_ => random.NextBits())
            .Take(Stored);
        List<WorkloadRow> rows =
        [
            .. cells.Select(
                (cell, bag) => new WorkloadRow(0, RowKind.Adopt) { Bag = $"b{bag}", Flight = $"F{bag / 20}", Cell = cell }
            ),
            .. Enumerable
                .Range(0, fetches)
                .Select(bag => new WorkloadRow(1_000, RowKind.Fetch)
                {
                    Bag = $"b{bag}",
                    Output = layout.Outputs[random.Next(layout.Outputs.Count)].Id,
                }),
        ];
        static TimeSpan Used() => Process.GetCurrentProcess().TotalProcessorTime;
        var (world, began) = (new World(layout), TimeSpan.Zero);
        using var engine = new DirectEngine(world, new MachineSettings());
        DirectDay.Run(world, engine, rows, progress: done => began = done == Stored ? Used() : began);
        var steps = world.Trace.Where(record => record.Kind == TraceKind.Move).Sum(move => move.From.StepsTo(move.To));
        return (fetches, (Used() - began).TotalMilliseconds / fetches, (double)steps / fetches);
    }
}
