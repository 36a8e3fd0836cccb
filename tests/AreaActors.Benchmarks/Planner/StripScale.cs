using System.Diagnostics;
using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Simulation;
using Google.Protobuf;

namespace AreaActors.Benchmarks;

/// <summary>Strips of 31 × 14 areas under the same load for each area: filled to nine tenths, and emptied again.</summary>
internal static class StripScale
{
    private const int BagsPerArea = 340;
    private const int BagsPerFlight = 40;
    private const int GapMs = 20_000;

    public static void Run()
    {
        Measure(10, runs: 3);
        Console.WriteLine("areas   places   µs a step   store MB   process MB   coordinator bags/s");
        foreach (var (areas, runs) in new[] { (10, 10), (100, 2), (1000, 1) })
        {
            Console.WriteLine(Measure(areas, runs));
        }
    }

    private static string Measure(int areas, int runs)
    {
        var layout = LayoutMaker.Strip(areas);
        var workload = Workload(layout);
        var (steps, storeBytes, elapsed, coordinating) = (0L, 0L, TimeSpan.Zero, TimeSpan.Zero);
        for (var run = 0; run < runs; run++)
        {
            var before = GC.GetTotalMemory(forceFullCollection: true);
            var world = new World(layout);
            using var engine = new DirectEngine(world, new MachineSettings())
            {
                Journal = (machine, entry) => _ = machine == IEngine.Coordinator ? entry.ToByteArray() : null,
                Timing = (machine, time) => coordinating += machine is Coordinator ? time : TimeSpan.Zero,
            };
            var clock = Stopwatch.StartNew();
            DirectDay.Run(world, engine, workload, done =>
            {
                world.Trace.Clear();
                if (done == areas * BagsPerArea)
                {
                    clock.Stop();
                    storeBytes = GC.GetTotalMemory(forceFullCollection: true) - before;
                    clock.Start();
                }
            });
            elapsed += clock.Elapsed;
            steps += Enumerable.Range(0, areas).Sum(area => ((Area)engine.MachineOf(area)).State.Steps);
        }

        var bagsPerSecond = runs * areas * BagsPerArea / coordinating.TotalSeconds;
        return $"{areas,5} {layout.Capacity,8} {elapsed.TotalMicroseconds / steps,11:F2} {storeBytes / 1e6,10:F1} "
            + $"{Process.GetCurrentProcess().PeakWorkingSet64 / 1e6,12:F0} {bagsPerSecond,20:F0}";
    }

    /// <summary>Each flight comes to the inputs of ten areas side by side, so that an area's work is the same at every size.</summary>
    private static List<WorkloadRow> Workload(Layout layout)
    {
        const int Group = 10;
        const int Flights = Group * BagsPerArea / BagsPerFlight;
        const long FilledMs = (BagsPerArea * GapMs) + 600_000;
        var (random, rows) = (new SeededRandom(1), new List<WorkloadRow>());
        long DueMs(int flight) => FilledMs + (flight * 150_000L);
        for (var first = 0; first < layout.Inputs.Count; first += Group)
        {
            string[] names = [.. Enumerable.Range(0, Flights).Select(flight => $"F{first}-{flight}")];
            for (var bag = 0; bag < Group * BagsPerArea; bag++)
            {
                var flight = random.Next(Flights);
                rows.Add(new WorkloadRow((bag / Group * GapMs) + (100L * random.Next(GapMs / 100)), RowKind.Arrive)
                {
                    Bag = $"{rows.Count:D10}",
                    Flight = names[flight],
                    Input = layout.Inputs[first + (bag % Group)].Id,
                    DueMs = DueMs(flight),
                });
            }

            rows.AddRange(names.Select((name, flight) => new WorkloadRow(DueMs(flight) + (100L * random.Next(1000)), RowKind.Request) { Flight = name }));
        }

        return [.. rows.OrderBy(row => row.TimeMs)];
    }
}
