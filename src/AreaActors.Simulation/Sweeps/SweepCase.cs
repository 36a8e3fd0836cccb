using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation.Engines;
using AreaActors.Simulation.Faults;
using AreaActors.Verification.Judging;

namespace AreaActors.Simulation.Sweeps;

/// <summary>One seed of a sweep: a store, a day for it and a strategy, run under faults and judged.</summary>
internal static class SweepCase
{
    /// <summary>Short enough that things expire during a run, and far longer than a caller keeps retrying.</summary>
    private const long RetentionMs = 1_200_000;

    private const double LargeShare = 0.02;
    private const double FilledShare = 0.1;
    private const double PeopleShare = 0.3;
    private const double OrdersShare = 0.3;
    private const double NoConvoysShare = 0.25;
    private const double LatencyShare = 0.25;
    private const double DecksShare = 0.2;

    /// <summary>One seed in so many is also exported from a time in the middle.</summary>
    private const int LateExportEvery = 7;

    /// <param name="seed">Decides everything that is not given.</param>
    /// <param name="faults">The kinds that may fire. Where some heal, half of the seeds leave the lasting ones out.</param>
    /// <param name="strategy">By default, lean for odd seeds and paper for even ones.</param>
    public static AuditedRun Draw(long seed, IReadOnlyList<FaultKind> faults, StrategyKind? strategy = null)
    {
        var random = new SeededRandom(seed);
        var kindOfCase = new SeededRandom(seed ^ (1L << 40));
        var (isLarge, isFilled) = (kindOfCase.Chance(LargeShare), kindOfCase.Chance(FilledShare));
        var kindOfFloor = new SeededRandom(seed ^ (1L << 43));
        var floor = (
            !kindOfFloor.Chance(NoConvoysShare),
            kindOfFloor.Chance(LatencyShare) ? Math.Pow(2, kindOfFloor.Next(-6, 2)) : 0
        );
        var hasDecks = new SeededRandom(seed ^ (1L << 44)).Chance(DecksShare);
        var layout = RandomLayout.Draw(random, $"seed-{seed}", isLarge, floor, hasDecks);
        faults = (seed & 2) == 0 && faults.Except(FaultKinds.Lasting).ToList() is { Count: > 0 } healing ? healing : faults;
        var settings = new MachineSettings
        {
            Strategy = strategy ?? (seed % 2 == 0 ? StrategyKind.Paper : StrategyKind.Lean),
            RetentionMs = RetentionMs,
        };
        var overlapsCalls = random.Chance(0.5);
        var day = new RandomDay(random, layout)
        {
            MostBags =
                isLarge ? 250
                : isFilled ? 150
                : 70,
            FillsFromOneInput = isFilled,
            LeavesWorkOpen = faults.Intersect(FaultKinds.Lasting).Any(),
        };
        var rows = day.Draw(keepsTime: faults.Count == 0);
        rows = kindOfCase.Chance(PeopleShare) ? new RandomPeople(kindOfCase, layout).AddTo(rows) : rows;
        rows = kindOfCase.Chance(hasDecks ? 2 * OrdersShare : OrdersShare)
            ? new RandomOrders(kindOfCase, layout).AddTo(rows)
            : rows;
        return new AuditedRun(layout, rows, settings, faults, seed) { OverlapsCalls = overlapsCalls, MayLeaveBagsStuck = true };
    }

    /// <summary>
    /// Runs a case and verifies its trace: with no faults against the given rows, and otherwise against those that took effect.
    /// </summary>
    public static RunResult Judge(AuditedRun run, CancellationToken cancellation = default)
    {
        var journals = new List<(int Machine, JournalEntry Entry)>();
        var exportsLate = run.Seed % LateExportEvery == 0;
        void Keep(int machine, JournalEntry entry)
        {
            run.Journal?.Invoke(machine, entry);
            journals.Add((machine, entry));
        }

        var result = (exportsLate ? run with { Journal = Keep } : run).Run(cancellation);
        if (result.Problems.Count > 0 || result.LeavesWorkUndone)
        {
            return result;
        }

        var verdict = Verifier.Check(
            run.Layout,
            run.Faults.Count == 0 && !run.HasCorrections ? run.Workload : result.Accepted,
            result.Trace
        );
        var (came, went) = (
            run.Workload.Count(row => row.Kind == RowKind.Arrive) + result.Accepted.Count(row => row.Kind == RowKind.Adopt),
            result.Trace.Count(record => record.Kind == TraceKind.Leave)
                + result.Accepted.Count(row => row.Kind == RowKind.Remove)
        );
        List<string> problems = [.. verdict.Faults.Select(fault => $"The trace is faulty {fault}")];
        problems.AddRange(came == went ? [] : [$"{came} bags came, and {went} left or were removed."]);
        problems.AddRange(exportsLate ? CheckLateExport(run, journals) : []);
        return result with { Problems = problems };
    }

    private static IEnumerable<string> CheckLateExport(AuditedRun run, List<(int Machine, JournalEntry Entry)> journals)
    {
        var fromMs = journals[new SeededRandom(run.Seed).Next(journals.Count)].Entry.TimeMs;
        var late = new LateHistory(run.Layout, fromMs);
        for (var machine = IEngine.Coordinator; machine < run.Layout.Areas.Count; machine++)
        {
            late.Add(machine, null, journals.Where(written => written.Machine == machine).Select(written => written.Entry));
        }

        var (workload, records) = late.Finish();
        return Verifier
            .Check(run.Layout, workload, records)
            .Faults.Select(fault => $"The export from {fromMs} ms is faulty {fault}");
    }
}
