using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using AreaActors.Domain.Machines;
using AreaActors.Simulation.Engines;
using AreaActors.Verification.Judging;

namespace AreaActors.Studies.Comparisons;

/// <summary>
/// Runs cases side by side on the direct engine, and verifies each run. The results do not depend on the number of jobs.
/// </summary>
internal sealed class StudyRunner(int jobs, CancellationToken cancellation)
{
    private const int MostReasons = 3;

    /// <summary>Called from any thread with the share of the current batch that is done, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    public CancellationToken Cancellation => cancellation;

    public IReadOnlyList<StudyRow> Run(IReadOnlyList<StudyCase> cases, IReadOnlyList<int> seeds)
    {
        var runs = cases.Select(study => new StudyRun[study.Day.IsSeeded ? seeds.Count : Math.Min(1, seeds.Count)]).ToArray();
        var work = runs.Index()
            .SelectMany(row => Enumerable.Range(0, row.Item.Length).Select(seed => (Case: row.Index, Seed: seed)))
            .ToList();
        long percentsDone = 0;
        try
        {
            // Runs differ in length, so each thread takes one at a time.
            var options = new ParallelOptions { MaxDegreeOfParallelism = jobs, CancellationToken = cancellation };
            Parallel.ForEach(Partitioner.Create(work, EnumerablePartitionerOptions.NoBuffering), options, item =>
            {
                var shown = 0;
                void Show(int percent)
                {
                    if (percent > shown)
                    {
                        var done = Interlocked.Add(ref percentsDone, percent - shown);
                        shown = percent;
                        Progress?.Invoke(done / (100.0 * work.Count));
                    }
                }

                runs[item.Case][item.Seed] = RunOne(cases[item.Case], seeds[item.Seed], Show);
                Show(100);
            });
        }
        catch (AggregateException problems)
        {
            ExceptionDispatchInfo.Throw(problems.InnerExceptions[0]);
        }

        return [.. cases.Zip(runs, (study, results) => new StudyRow(study, results))];
    }

    private StudyRun RunOne(StudyCase study, int seed, Action<int> showPercent)
    {
        var rows = study.Day.Rows(study.Layout, seed, cancellation);
        var world = new World(study.Layout);
        try
        {
            using var engine = new DirectEngine(world, new MachineSettings { Strategy = study.Strategy });
            var stuck = new Simulator(world, engine, rows) { Progress = done => showPercent((int)(95L * done / rows.Count)) }.Run(
                cancellation
            );
            if (stuck.Count > 0)
            {
                return new StudyRun(seed, RunOutcome.Stuck, null, [.. stuck.Take(MostReasons)]);
            }
        }
        catch (InvalidOperationException problem)
        {
            // One run's broken invariant must not cost the results of all the others.
            return new StudyRun(seed, RunOutcome.Failed, null, [problem.Message]);
        }

        var verdict = Verifier.Check(study.Layout, rows, world.Trace, study.Day.Window);
        return verdict.IsSound
            ? new StudyRun(seed, RunOutcome.Sound, verdict.Figures, [])
            : new StudyRun(
                seed,
                RunOutcome.Failed,
                null,
                [.. verdict.Faults.Take(MostReasons).Select(fault => fault.ToString())]
            );
    }
}
