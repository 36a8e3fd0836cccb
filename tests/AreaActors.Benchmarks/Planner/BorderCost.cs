using System.CommandLine;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Verification.Judging;

namespace AreaActors.Benchmarks;

/// <summary>What borders cost: random full-size stores in trouble, each beside the same floor and day as one area.</summary>
internal static class BorderCost
{
    private const double Aim = 1.5;

    public static Command Create()
    {
        var count = new Option<int>("--count") { DefaultValueFactory = _ => 40 };
        var firstSeed = new Option<int>("--first-seed") { DefaultValueFactory = _ => 1 };
        var save = new Option<string>("--save") { Description = "A folder for each store's layout, day and trace." };
        var command = new Command("borders", "Random stores with outages and named outputs, beside their one-area twins.")
        {
            count,
            firstSeed,
            save,
        };
        command.SetAction(parsed =>
            Run(Enumerable.Range(parsed.GetValue(firstSeed), parsed.GetValue(count)), parsed.GetValue(save))
        );
        return command;
    }

    private static void Run(IEnumerable<int> seeds, string? folder)
    {
        Console.WriteLine($"{"Seed",5}  {"Store",-62}{"Request p95, s",16}{"Longest queue",16}{"Steps a bag",16}{"Ratio",8}");
        var ratios = new List<(double Ratio, int Seed)>();
        foreach (var seed in seeds)
        {
            var day = TroubledStores.Draw(seed);
            var parted = FiguresOf(day, folder is null ? null : Path.Combine(folder, $"{seed}"));
            var whole = FiguresOf(day with { Layout = TroubledStores.AsOneArea(day.Layout) }, folder: null);
            var ratio = parted?.RequestSeconds.P95 / whole?.RequestSeconds.P95 ?? double.PositiveInfinity;
            string Pair(Func<Figures, double> figure) =>
                $"{(parted is null ? "-" : $"{figure(parted):F0}"),9} /{(whole is null ? "-" : $"{figure(whole):F0}"),5}";
            Console.WriteLine(
                $"{seed,5}  {day.Kind,-62}{Pair(run => run.RequestSeconds.P95)}{Pair(run => run.MaxInputQueue)}"
                    + $"{Pair(run => run.StepsPerBag)}{ratio,8:F2}"
            );
            ratios.Add((ratio, seed));
        }

        var (within, worst) = (ratios.Count(store => store.Ratio <= Aim), ratios.Max());
        Console.WriteLine(
            $"{within} of {ratios.Count} stores ({100 * within / ratios.Count}%) are within {Aim} times their twin's p95. "
                + $"The worst is seed {worst.Seed}, at {worst.Ratio:F2}."
        );
    }

    /// <summary>Null if the day gets stuck or its trace is faulty.</summary>
    private static Figures? FiguresOf(StoreDay day, string? folder)
    {
        if (folder is not null)
        {
            File.WriteAllText(Path.Combine(Directory.CreateDirectory(folder).FullName, "layout.json"), day.Layout.ToJson());
            WorkloadFile.Write(Path.Combine(folder, "workload.csv"), day.Rows);
        }

        try
        {
            var trace = DirectDay.TraceOf(day.Layout, day.Rows, new MachineSettings());
            if (folder is not null)
            {
                TraceFile.Write(Path.Combine(folder, "trace.jsonl"), trace);
            }

            var verdict = Verifier.Check(day.Layout, day.Rows, trace);
            return verdict.IsSound ? verdict.Figures : throw new InvalidOperationException(verdict.Faults[0].ToString());
        }
        catch (InvalidOperationException problem)
        {
            Console.Error.WriteLine($"{day.Layout.Name}: {problem.Message}");
            return null;
        }
    }
}
