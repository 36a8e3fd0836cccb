using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using AreaActors.Domain.Areas;
using AreaActors.Domain.Coordination;
using AreaActors.Domain.Machines;
using AreaActors.Files.Workloads;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;
using AreaActors.Simulation;
using AreaActors.Simulation.Engines;
using Google.Protobuf;

namespace AreaActors.Benchmarks;

/// <summary>Strips of 31 × 14 areas, whole or as decks of five, under the same load for each area: filled to nine tenths, and emptied again.</summary>
internal static class StripScale
{
    private const int BagsPerArea = 340;
    private const int BagsPerFlight = 40;
    private const int GapMs = 20_000;
    private const int AreasOnADeck = 5;

    private static readonly int[] Sizes = [10, 100, 1000];

    public static Command Create()
    {
        var rounds = new Option<int>("--rounds")
        {
            Description = "How often to run the sizes in turn.",
            DefaultValueFactory = _ => 3,
        };
        var areas = new Option<int?>("--areas") { Description = "Run only this size, a multiple of 10, and print JSON." };
        var decks = new Option<bool>("--decks") { Description = "Part the strip into decks of five areas." };
        var command = new Command("scale", "Time for a step, memory and the coordinator's ceiling, from 10 to 1,000 areas.")
        {
            rounds,
            areas,
            decks,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(areas) is { } count)
            {
                _ = Measure(Sizes[0], parsed.GetValue(decks), runs: 10);
                Console.WriteLine(
                    JsonSerializer.Serialize(Measure(count, parsed.GetValue(decks), runs: Math.Max(1, 200 / count)))
                );
            }
            else
            {
                Compare(parsed.GetValue(rounds), parsed.GetValue(decks));
            }
        });
        return command;
    }

    /// <summary>
    /// Each run has a process of its own, so that none inherits another's heap. The median run of each size counts.
    /// </summary>
    private static void Compare(int rounds, bool hasDecks)
    {
        var runs = Enumerable
            .Repeat(Sizes, rounds)
            .SelectMany(sizes => sizes)
            .ToLookup(areas => areas, areas => MeasureApart(areas, hasDecks));
        Console.WriteLine("areas   places   µs a step   (least, most)   growth   store MB   process MB   coordinator bags/s");
        double? before = null;
        foreach (var size in runs)
        {
            Result[] sorted = [.. size.OrderBy(run => run.Microseconds)];
            var median = sorted[rounds / 2];
            Console.WriteLine(
                $"{size.Key,5} {median.Places,8} {median.Microseconds,11:F2} {sorted[0].Microseconds,8:F2} {sorted[^1].Microseconds,6:F2} "
                    + $"{median.Microseconds / before,8:F2} {median.StoreBytes / 1e6,10:F1} {median.ProcessBytes / 1e6,12:F0} {median.BagsPerSecond,20:F0}"
            );
            before = median.Microseconds;
        }
    }

    private static Result MeasureApart(int areas, bool hasDecks)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [typeof(StripScale).Assembly.Location, "scale", "--areas", $"{areas}", "--decks", $"{hasDecks}"]
        )
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        return JsonSerializer.Deserialize<Result>(process.StandardOutput.ReadToEnd())!;
    }

    private static Result Measure(int areas, bool hasDecks, int runs)
    {
        var layout = hasDecks
            ? LayoutMaker.Stack(LayoutMaker.Strip(AreasOnADeck), areas / AreasOnADeck)
            : LayoutMaker.Strip(areas);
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
            // Processor time, since a long run waits for a core more often than a short one does.
            elapsed -= Environment.CpuUsage.TotalTime;
            DirectDay.Run(world, engine, workload, done =>
            {
                world.Trace.Clear();
                if (done == areas * BagsPerArea)
                {
                    elapsed += Environment.CpuUsage.TotalTime;
                    storeBytes = GC.GetTotalMemory(forceFullCollection: true) - before;
                    elapsed -= Environment.CpuUsage.TotalTime;
                }
            });
            elapsed += Environment.CpuUsage.TotalTime;
            steps += Enumerable.Range(0, areas).Sum(area => ((Area)engine.MachineOf(area)).State.Steps);
        }

        var bagsPerSecond = runs * areas * BagsPerArea / coordinating.TotalSeconds;
        return new Result(
            layout.Capacity,
            elapsed.TotalMicroseconds / steps,
            storeBytes,
            Process.GetCurrentProcess().PeakWorkingSet64,
            bagsPerSecond
        );
    }

    /// <summary>
    /// Each flight comes to the inputs of ten areas side by side, so that an area's work is the same at every size.
    /// </summary>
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
                rows.Add(
                    new WorkloadRow((bag / Group * GapMs) + (100L * random.Next(GapMs / 100)), RowKind.Arrive)
                    {
                        Bag = $"{rows.Count:D10}",
                        Flight = names[flight],
                        Input = layout.Inputs[first + (bag % Group)].Id,
                        DueMs = DueMs(flight),
                    }
                );
            }

            rows.AddRange(
                names.Select(
                    (name, flight) =>
                        new WorkloadRow(DueMs(flight) + (100L * random.Next(1000)), RowKind.Request) { Flight = name }
                )
            );
        }

        return [.. rows.OrderBy(row => row.TimeMs)];
    }

    private sealed record Result(int Places, double Microseconds, long StoreBytes, long ProcessBytes, double BagsPerSecond);
}
