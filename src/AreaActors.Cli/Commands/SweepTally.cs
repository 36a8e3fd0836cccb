using System.Text.Json;
using AreaActors.Files.Traces;
using AreaActors.Planning;
using AreaActors.Planning.Strategies;
using AreaActors.Planning.Text;
using AreaActors.Simulation.Faults;
using AreaActors.Verification.Progress;

namespace AreaActors.Cli.Commands;

/// <summary>
/// Adds up a sweep's seeds as they end, on any thread, and prints each that fails with the command that replays it.
/// </summary>
internal sealed class SweepTally(IReadOnlyList<FaultKind> kinds, StrategyKind? strategy, TextWriter output)
{
    private const int MostProblemsShown = 10;

    private readonly Lock gate = new();
    private readonly long[] fired = new long[FaultKinds.All.Count];
    private readonly int[] undecided = new int[Enum.GetValues<Undecided>().Length];
    private int lasting;
    private int failed;
    private long bags;

    public int Done { get; private set; }

    public bool IsClean => failed == 0;

    public void Add(long seed, RunResult result)
    {
        lock (gate)
        {
            Done++;
            bags += result.Trace.Count(record => record.Kind == TraceKind.Leave);
            for (var i = 0; i < fired.Length; i++)
            {
                fired[i] += result.Fired[i];
            }

            lasting += result.HadLastingFaults ? 1 : 0;
            foreach (var corner in result.Corners)
            {
                undecided[(int)corner]++;
            }

            if (result.Problems.Count > 0)
            {
                failed++;
                WriteFailure(seed, result.Problems);
            }
        }
    }

    public void WriteTotals()
    {
        FaultOptions.WriteCounts(output, kinds, fired);
        if (lasting > 0)
        {
            output.WriteLine($"Seeds with lasting faults: {lasting}. Of those, with waiting work that could not be judged:");
            foreach (var corner in Enum.GetValues<Undecided>())
            {
                output.WriteLine(
                    $"  {JsonNamingPolicy.KebabCaseLower.ConvertName(corner.ToString()),-22}{undecided[(int)corner],10:N0}"
                );
            }
        }

        output.WriteLine($"{Done - failed} of {Done} seeds are clean, with {Wording.Count(bags, "bag")} delivered.");
    }

    private void WriteFailure(long seed, IReadOnlyList<string> problems)
    {
        output.WriteLine($"Seed {seed} fails:");
        foreach (var problem in problems.Take(MostProblemsShown))
        {
            output.WriteLine($"  {problem}");
        }

        var strategyOption = strategy is { } chosen ? $" --strategy {chosen.Name()}" : "";
        output.WriteLine(
            $"  Replay it with: area-actors sweep --seed {seed} --faults {FaultKinds.NameOf(kinds)}{strategyOption} --save seed-{seed}"
        );
    }
}
