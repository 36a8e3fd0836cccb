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
    private const int RetentionMinutes = 20;

    private const double LargeShare = 0.02;
    private const double FilledShare = 0.1;
    private const double PeopleShare = 0.3;
    private const double OrdersShare = 0.3;
    private const double HoldsShare = 0.25;
    private const double NoConvoysShare = 0.25;
    private const double LatencyShare = 0.25;
    private const double ClearingShare = 0.2;
    private const double RepeatsShare = 0.25;
    private const double AheadShare = 0.25;
    private const double DecksShare = 0.2;

    /// <summary>One seed in so many is also exported from a time in the middle.</summary>
    private const int LateExportEvery = 7;

    /// <param name="seed">Decides everything that is not given.</param>
    /// <param name="faults">The kinds that may fire. Where some heal, half of the seeds leave the lasting ones out.</param>
    /// <param name="strategy">By default, lean for odd seeds and paper for even ones.</param>
    public static AuditedRun Draw(long seed, IReadOnlyList<FaultKind> faults, StrategyKind? strategy = null)
    {
        var hardships = new Hardships(seed);
        var random = new SeededRandom(seed);
        var kindOfCase = new SeededRandom(seed ^ (1L << 40));
        var (isLarge, isFilled) = (kindOfCase.Chance(LargeShare), kindOfCase.Chance(FilledShare));
        var kindOfFloor = new SeededRandom(seed ^ (1L << 43));
        var floor = new LayoutTraits(
            !kindOfFloor.Chance(NoConvoysShare),
            kindOfFloor.Chance(LatencyShare) ? Math.Pow(2, kindOfFloor.Next(-6, 2)) : 0
        );
        var hasDecks = new SeededRandom(seed ^ (1L << 44)).Chance(DecksShare);
        var traits = floor with
        {
            IsLarge = isLarge,
            HasDecks = hasDecks,
            HasLongDeck = hardships.HasLongDeck,
            HasNoLanes = hardships.IsPacked,
        };
        var layout = hardships.Apply(RandomLayout.Draw(random, $"seed-{seed}", traits));
        faults = (seed & 2) == 0 && faults.Except(FaultKinds.Lasting).ToList() is { Count: > 0 } healing ? healing : faults;
        var overlapsCalls = random.Chance(0.5);
        var day = new RandomDay(random, layout)
        {
            MostBags = Math.Min(hardships.MostBags, isLarge ? 250 : isFilled ? 150 : 70),
            FillsFromOneInput = isFilled,
            LeavesWorkOpen = faults.Intersect(FaultKinds.Lasting).Any(),
        };
        var rows = day.Draw(keepsTime: faults.Count == 0);
        rows = kindOfCase.Chance(PeopleShare) ? new RandomPeople(kindOfCase, layout).AddTo(rows) : rows;
        rows = kindOfCase.Chance(hasDecks || hardships.HasLongDeck || hardships.IsPacked ? 2 * OrdersShare : OrdersShare)
            ? new RandomOrders(kindOfCase, layout).AddTo(rows)
            : rows;
        var clearing = new SeededRandom(seed ^ (1L << 50));
        rows = clearing.Chance(ClearingShare) ? new RandomClearing(clearing, layout).AddTo(rows, !day.LeavesWorkOpen) : rows;
        var (openings, endsBeforeMs) = (new SeededRandom(seed ^ (1L << 54)), rows[^1].TimeMs + RandomOpenings.NeverMs);
        var mayStayAhead = day.LeavesWorkOpen && !(hardships.IsSlow || hardships.HasLateTraffic);
        rows = openings.Chance(AheadShare) ? new RandomOpenings(openings).AddTo(rows, mayStayAhead) : rows;
        rows = hardships.IsPacked ? hardships.Pack(layout, rows) : rows;
        var holds = new SeededRandom(seed ^ (1L << 52));
        var hasHolds = holds.Chance(HoldsShare);
        rows = hasHolds ? new RandomHolds(holds).AddTo(rows, isJudgedAsWritten: faults.Count == 0) : rows;
        var calmFromMs = rows[^1].TimeMs + FaultDice.LatestHealMs + FaultyEngine.LongestRepairMs;
        rows = hardships.HasLateTraffic && day.LeavesWorkOpen ? hardships.AddLateTraffic(layout, rows, calmFromMs) : rows;
        var run = Of(layout, rows, strategy ?? (seed % 2 == 0 ? StrategyKind.Paper : StrategyKind.Lean), faults, seed);
        return run with
        {
            Settings = run.Settings with { ForgottenAfterMs = hasHolds ? holds.Next(1, 60_000) : null },
            OverlapsCalls = overlapsCalls,
            RepeatsKeys = new SeededRandom(seed ^ (1L << 53)).Chance(RepeatsShare),
            EndsBeforeMs = endsBeforeMs,
            ChecksWaste = true,
            CalmFromMs = calmFromMs,
        };
    }

    /// <summary>A given store and day, set up as a sweep runs them.</summary>
    public static AuditedRun Of(
        Layout layout,
        IReadOnlyList<WorkloadRow> rows,
        StrategyKind strategy,
        IReadOnlyList<FaultKind> faults,
        long seed
    )
    {
        var settings = new MachineSettings { Strategy = strategy, RetentionMs = new Patience(layout).Minutes(RetentionMinutes) };
        return new AuditedRun(layout, rows, settings, faults, seed) { MayLeaveBagsStuck = true };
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
        var kept = result.Accepted.Where(row => row.Flight == Hardships.KeptFlight).Select(row => row.Bag).ToHashSet();
        var (came, went) = (
            run.Workload.Count(row => row.Kind == RowKind.Arrive)
                + result.Accepted.Count(row => row.Kind == RowKind.Adopt && !kept.Contains(row.Bag)),
            result.Trace.Count(record => record.Kind == TraceKind.Leave && !kept.Contains(record.Bag))
                + result.Accepted.Count(row => row.Kind == RowKind.Remove && !kept.Contains(row.Bag))
        );
        List<string> problems = [.. verdict.Faults.Select(fault => $"The trace is faulty {fault}")];
        problems.AddRange(came == went ? [] : [$"{came} bags came, and {went} left or were removed."]);
        problems.AddRange(exportsLate ? CheckLateExport(run, journals) : []);
        return result with { Problems = problems };
    }

    private static IEnumerable<string> CheckLateExport(AuditedRun run, List<(int Machine, JournalEntry Entry)> journals)
    {
        var random = new SeededRandom(run.Seed);
        var fromMs = journals[random.Next(journals.Count)].Entry.TimeMs;
        var toMs = Math.Max(fromMs, journals[random.Next(journals.Count)].Entry.TimeMs);
        IEnumerable<string> Check(long? cutMs, long writtenByMs)
        {
            var late = new LateHistory(run.Layout, fromMs, toMs: cutMs ?? long.MaxValue);
            var written = journals
                .Where(each => each.Entry.TimeMs <= writtenByMs)
                .ToLookup(each => each.Machine, each => each.Entry);
            for (var machine = IEngine.Coordinator; machine < run.Layout.Areas.Count; machine++)
            {
                late.Add(machine, null, written[machine]);
            }

            var (workload, records) = late.Finish();
            var end = cutMs is null ? "" : $" to {cutMs} ms{(writtenByMs == cutMs ? ", made at that time," : "")}";
            return Verifier
                .Check(run.Layout, workload, records, cutMs: cutMs)
                .Faults.Select(fault => $"The export from {fromMs} ms{end} is faulty {fault}");
        }

        return [.. Check(null, long.MaxValue), .. Check(toMs, long.MaxValue), .. Check(toMs, toMs)];
    }
}
