using System.Collections.Concurrent;
using System.Reflection;
using AreaActors.Planning.Strategies.Lean;
using AreaActors.Simulation;
using AreaActors.Verification.Judging;

namespace AreaActors.Benchmarks;

/// <summary>
/// Searches the lean strategy's weights by simultaneous perturbation. Each store of the family is run twice, with every weight
/// nudged one way and then the other, and the weights drift toward the better run. No store is used twice, and the result is
/// judged on others.
/// </summary>
internal static class LeanTuning
{
    private const int StoresInRound = 24;
    private const int StoresJudged = 60;

    private static readonly PropertyInfo[] Weights = [.. typeof(LeanWeights).GetProperties().Where(weight => weight.PropertyType == typeof(double))];

    public static void Run(bool convoys, int rounds, int firstSeed)
    {
        var start = convoys ? LeanWeights.WithConvoys : LeanWeights.WithoutConvoys;
        var values = Array.ConvertAll(Weights, weight => (double)weight.GetValue(start)!);
        var late = new List<double[]>();
        for (var round = 0; round < rounds; round++)
        {
            var nudges = Array.ConvertAll(values, value => 0.15 + (0.25 * value));
            var slopes = ForSeeds(firstSeed + (round * StoresInRound), StoresInRound, seed =>
            {
                var (store, random) = (StoreFamily.Draw(seed, convoys), new SeededRandom(-seed));
                var signs = Array.ConvertAll(values, _ => random.Chance(0.5) ? 1 : -1);
                double Loss(int way) => LossOf(store.Run(With(values.Select((value, i) => value + (way * signs[i] * nudges[i])))), convoys);

                // One unlucky queue must not outweigh a whole round.
                var rise = Math.Clamp(Loss(1) - Loss(-1), -0.06, 0.06);
                return Array.ConvertAll(signs, sign => sign * rise);
            });
            var usual = Math.Sqrt(slopes.Average(slope => slope[0] * slope[0])) + 1e-9;
            var pace = 1.6 - (1.0 * round / rounds);
            values = [.. values.Select((value, i) => Math.Max(0, value - (pace * nudges[i] * slopes.Average(slope => slope[i]) / usual)))];
            late.AddRange(round >= rounds * 2 / 3 ? [values] : []);
            Console.Error.WriteLine($"{round + 1}: {string.Join(' ', values.Select(value => $"{value:0.##}"))}");
        }

        var tuned = With(values.Select((_, i) => Math.Round(late.Average(round => round[i]), 2)));
        Array.ForEach(Weights, weight => Console.WriteLine($"{weight.Name} = {weight.GetValue(tuned)},"));
        Judge(start, tuned, convoys);
    }

    public static T[] ForSeeds<T>(int first, int count, Func<int, T> run) =>
        [.. Partitioner.Create(Enumerable.Range(first, count), EnumerablePartitionerOptions.NoBuffering).AsParallel().AsOrdered().Select(run)];

    public static string Means(IReadOnlyCollection<Figures> runs) =>
        $"{runs.Average(run => run.StepsPerBag):F2} / {runs.Average(run => run.MaxInputQueue):F1} / {runs.Average(run => run.RequestSeconds.P95):F0}";

    /// <summary>In shares: 1% of the steps is worth 8% of the request time. Without convoys the queue is the scarce thing.</summary>
    private static double LossOf(Figures run, bool convoys) =>
        Math.Log(run.StepsPerBag) + (0.125 * Math.Log(run.RequestSeconds.P95)) + ((convoys ? 0.05 : 0.15) * Math.Log(run.MaxInputQueue + 6));

    private static LeanWeights With(IEnumerable<double> values)
    {
        var weights = new LeanWeights();
        foreach (var (weight, value) in Weights.Zip(values))
        {
            weight.SetValue(weights, Math.Max(0, value));
        }

        return weights;
    }

    private static void Judge(LeanWeights before, LeanWeights after, bool convoys)
    {
        var runs = ForSeeds(1, StoresJudged, seed =>
        {
            var store = StoreFamily.Draw(seed, convoys);
            return (store.Kind, Before: store.Run(before), After: store.Run(after));
        });
        Console.WriteLine("| Steps a bag / longest queue / p95 s | Before | After |\n|---|--:|--:|");
        foreach (var kind in runs.GroupBy(run => run.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"| {kind.Key} | {Means([.. kind.Select(run => run.Before)])} | {Means([.. kind.Select(run => run.After)])} |");
        }
    }
}
