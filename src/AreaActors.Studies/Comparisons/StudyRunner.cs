using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Files.Workloads;
using AreaActors.Simulation.Engines;
using AreaActors.Studies.Requirements;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Comparisons;

/// <summary>
/// Runs cases side by side on the direct engine, and verifies each run. The results do not depend on the number of jobs.
/// </summary>
internal sealed class StudyRunner(int jobs, CancellationToken cancellation)
{
    /// <summary>
    /// A day's rows stay in memory until its outages are run, so only so many days for each job are begun at once.
    /// </summary>
    private const int DaysForEachJob = 8;

    private long percentsDone;
    private long percentsInAll;

    /// <summary>Called from any thread with the share of the current batch that is done, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    public IReadOnlyList<Requirement> Requirements { get; init; } = [];

    public CancellationToken Cancellation => cancellation;

    public IReadOnlyList<StudyRow> Run(IReadOnlyList<StudyCase> cases, IReadOnlyList<int> seeds)
    {
        var work = cases
            .SelectMany((study, row) => seeds.Take(study.Day.IsSeeded ? seeds.Count : 1).Select(seed => (Row: row, Seed: seed)))
            .ToList();
        (percentsDone, percentsInAll) = (0, work.Sum(item => 100L * (1 + OutageCount(cases[item.Row]))));
        var runs = work.Chunk(cases.Any(study => study.Outages == OutageRuns.All) ? DaysForEachJob * jobs : int.MaxValue)
            .SelectMany(batch => WithOutages(SideBySide(batch, item => RunPlain(cases[item.Row], item.Seed))))
            .Zip(work, (run, item) => (item.Row, Run: run))
            .ToLookup(done => done.Row, done => done.Run);
        return [.. cases.Select((study, row) => new StudyRow(study, [.. runs[row]]))];
    }

    /// <summary>Adds every outage to a day that has been run already. The outages keep what a report needs of each bag.</summary>
    public JudgedRun AddOutages(StudyCase study, JudgedRun plain, IReadOnlyList<TraceRecord> trace)
    {
        var (rows, outages) =
            (study.Day.Rows(study.Layout, plain.Seed, cancellation), Outage.ForEachPort(study.Layout, plain.Service!, trace));
        (percentsDone, percentsInAll) = (0, 100L * outages.Count);
        return plain with
        {
            Outages = SideBySide(outages, outage => new OutageRun(outage, Play(study, plain.Seed, outage.ApplyTo(rows)).Run)),
        };
    }

    private static int OutageCount(StudyCase study) =>
        study.Outages == OutageRuns.None ? 0 : study.Layout.Inputs.Count + study.Layout.Outputs.Count;

    private PlainRun RunPlain(StudyCase study, int seed)
    {
        var rows = study.Day.Rows(study.Layout, seed, cancellation);
        var (run, trace) = Play(study, seed, rows);
        var outages =
            study.Outages == OutageRuns.None || run.Service is null ? [] : Outage.ForEachPort(study.Layout, run.Service, trace);
        var plain = new PlainRun(study, run with { Service = null }, rows, outages);
        if (study.Outages == OutageRuns.All)
        {
            return plain;
        }

        // The busiest output is the likeliest to be missed, and one miss settles it.
        var (done, findings) = (new List<OutageRun>(), new Findings(run, Requirements));
        int BagsOut(Outage outage) => outage.IsInput ? -1 : run.Figures!.Outputs.First(use => use.Id == outage.Port.Id).Bags;
        foreach (
            var outage in outages.OrderByDescending(BagsOut).TakeWhile(_ => findings.Passes(done.LastOrDefault()?.Run ?? run))
        )
        {
            done.Add(RunOutage(plain, outage));
        }

        Advance(100 * (OutageCount(study) - done.Count));
        return new PlainRun(study, plain.Run with { Outages = done }, [], []);
    }

    private IEnumerable<JudgedRun> WithOutages(PlainRun[] days)
    {
        var work = days.SelectMany((day, index) => day.OutagesToRun.Select(outage => (Day: index, Outage: outage))).ToList();
        var runs = SideBySide(work, item => (item.Day, Run: RunOutage(days[item.Day], item.Outage))).ToLookup(item => item.Day);
        return days.Select(
            (day, index) => day.Run with { Outages = [.. day.Run.Outages, .. runs[index].Select(item => item.Run)] }
        );
    }

    private OutageRun RunOutage(PlainRun day, Outage outage) =>
        new(outage, Play(day.Case, day.Run.Seed, outage.ApplyTo(day.Rows)).Run with { Service = null });

    private (JudgedRun Run, IReadOnlyList<TraceRecord> Trace) Play(StudyCase study, int seed, IReadOnlyList<WorkloadRow> rows)
    {
        var (world, shown) = (new World(study.Layout), 0);
        void Show(int percent)
        {
            Advance(percent - shown);
            shown = percent;
        }

        JudgedRun run;
        try
        {
            using var engine = new DirectEngine(world, new MachineSettings { Strategy = study.Strategy });
            var simulator = new Simulator(world, engine, rows) { Progress = done => Show((int)(95L * done / rows.Count)) };
            var stuck = simulator.Run(cancellation);
            run = JudgedRun.Of(seed, Verifier.Check(study.Layout, rows, world.Trace, study.Day.Window), stuck);
        }
        catch (InvalidOperationException problem)
        {
            // One run's broken invariant must not cost the results of all the others.
            run = new JudgedRun(seed, RunOutcome.Failed, null, [problem.Message]);
        }

        Show(100);
        return (run, world.Trace);
    }

    private void Advance(int percents)
    {
        if (percents > 0)
        {
            Progress?.Invoke((double)Interlocked.Add(ref percentsDone, percents) / percentsInAll);
        }
    }

    private TResult[] SideBySide<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> run)
    {
        var results = new TResult[items.Count];
        try
        {
            // Runs differ in length, so each thread takes one at a time.
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = jobs, CancellationToken = cancellation },
                index => results[index] = run(items[index])
            );
        }
        catch (AggregateException problems)
        {
            ExceptionDispatchInfo.Throw(problems.InnerExceptions[0]);
        }

        return results;
    }

    private sealed record PlainRun(StudyCase Case, JudgedRun Run, IReadOnlyList<WorkloadRow> Rows, List<Outage> OutagesToRun);
}
