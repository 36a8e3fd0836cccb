using AreaActors.Domain.Machines;
using AreaActors.Planning;
using AreaActors.Simulation.Faults;
using AreaActors.Verification.Judging;
using AreaActors.Verification.Traces;
using AreaActors.Verification.Workloads;

namespace AreaActors.Simulation.Sweeps;

/// <summary>One seed of a sweep: a store, a day for it and a strategy, run under faults and judged.</summary>
internal static class SweepCase
{
    /// <summary>Short enough that things expire during a run, and far longer than a caller keeps retrying.</summary>
    private const long RetentionMs = 1_200_000;

    private const double LargeShare = 0.02;
    private const double FilledShare = 0.1;

    /// <param name="seed">Decides everything that is not given.</param>
    /// <param name="faults">The kinds that may fire. Where some heal, half of the seeds leave the lasting ones out.</param>
    /// <param name="strategy">By default, lean for odd seeds and paper for even ones.</param>
    public static AuditedRun Draw(long seed, IReadOnlyList<FaultKind> faults, StrategyKind? strategy = null)
    {
        var random = new SeededRandom(seed);
        var kindOfCase = new SeededRandom(seed ^ (1L << 40));
        var (isLarge, isFilled) = (kindOfCase.Chance(LargeShare), kindOfCase.Chance(FilledShare));
        var layout = RandomLayout.Draw(random, $"seed-{seed}", isLarge);
        faults = (seed & 2) == 0 && faults.Except(FaultKinds.Lasting).ToList() is { Count: > 0 } healing ? healing : faults;
        var settings = new MachineSettings
        {
            Strategy = strategy ?? (seed % 2 == 0 ? StrategyKind.Paper : StrategyKind.Lean),
            RetentionMs = RetentionMs,
        };
        var overlapsCalls = random.Chance(0.5);
        var day = new RandomDay(random, layout)
        {
            MostBags = isLarge ? 250 : isFilled ? 150 : 70,
            FillsFromOneInput = isFilled,
            LeavesWorkOpen = faults.Intersect(FaultKinds.Lasting).Any(),
        };
        return new AuditedRun(layout, day.Draw(keepsTime: faults.Count == 0), settings, faults, seed)
        {
            OverlapsCalls = overlapsCalls,
        };
    }

    /// <summary>
    /// Runs a case and verifies its trace: with no faults against the given rows, and otherwise against those that took effect.
    /// </summary>
    public static RunResult Judge(AuditedRun run, CancellationToken cancellation = default)
    {
        var result = run.Run(cancellation);
        if (result.Problems.Count > 0 || result.HadLastingFaults)
        {
            return result;
        }

        var verdict = Verifier.Check(run.Layout, run.Faults.Count == 0 ? run.Workload : result.Accepted, result.Trace);
        var (arrivals, leaves) = (
            run.Workload.Count(row => row.Kind == RowKind.Arrive),
            result.Trace.Count(record => record.Kind == TraceKind.Leave)
        );
        List<string> problems = [.. verdict.Faults.Select(fault => $"The trace is faulty {fault}")];
        if (arrivals != leaves)
        {
            problems.Add($"{arrivals} bags came, and {leaves} left.");
        }

        return result with
        {
            Problems = problems,
        };
    }
}
