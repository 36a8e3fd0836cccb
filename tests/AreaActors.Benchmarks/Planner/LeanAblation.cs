using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Planning.Strategies.Lean;
using AreaActors.Simulation;
using AreaActors.Studies.Days;
using AreaActors.Verification.Judging;
using AreaActors.Verification.Workloads;

namespace AreaActors.Benchmarks;

/// <summary>
/// What each idea of the lean strategy is worth: the figures with that one left out, over ten seeds that tuning never saw.
/// </summary>
internal static class LeanAblation
{
    private const int Seeds = 10;

    public static void Run()
    {
        DayOptions[] days = [DayOptions.Average, DayOptions.Peak];
        var workloads = days.Select(day =>
                Enumerable.Range(1, Seeds).Select(seed => DayGenerator.Generate(Layout.Paper, day, seed)).ToArray()
            )
            .ToArray();
        void Row(
            string name,
            MachineSettings settings,
            Func<IReadOnlyList<WorkloadRow>, IReadOnlyList<WorkloadRow>>? change = null
        ) =>
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", workloads.Select(seeds => Means(seeds.Select(change ?? (rows => rows)), settings)))} |"
            );

        Console.WriteLine("| Steps a bag / longest queue / p95 s | Average day | Peak day |\n|---|--:|--:|");
        Row("paper", new MachineSettings { Strategy = StrategyKind.Paper });
        Row("lean", new MachineSettings());
        foreach (var idea in Enum.GetValues<LeanIdeas>().Where(idea => idea is not (LeanIdeas.None or LeanIdeas.All)))
        {
            Row($"without {idea}", new MachineSettings { Strategy = new(StrategyKind.Lean) { Ideas = LeanIdeas.All & ~idea } });
        }

        Row("with no hints", new MachineSettings(), rows => [.. rows.Select(row => row with { DueMs = null })]);
        Row("with random hints", new MachineSettings(), rows =>
        {
            var random = new SeededRandom(1);
            return [.. rows.Select(row => row with { DueMs = random.Next(86_400_000) })];
        });
    }

    private static string Means(IEnumerable<IReadOnlyList<WorkloadRow>> workloads, MachineSettings settings)
    {
        var runs = workloads
            .AsParallel()
            .AsOrdered()
            .Select(rows => Verifier.Check(Layout.Paper, rows, DirectDay.TraceOf(Layout.Paper, rows, settings)))
            .Select(verdict =>
                verdict.IsSound ? verdict.Figures : throw new InvalidOperationException(verdict.Faults[0].ToString())
            )
            .ToList();
        return $"{runs.Average(run => run.StepsPerBag):F2} / {runs.Average(run => run.MaxInputQueue):F1} / {runs.Average(run => run.RequestSeconds.P95):F0}";
    }
}
