using System.Collections.Concurrent;
using System.Diagnostics;

namespace AreaActors.Benchmarks;

/// <summary>How long calls took, from any number of threads.</summary>
internal sealed class Timings
{
    private readonly ConcurrentQueue<(long Started, long Ended)> calls = new();

    public int Count => calls.Count;

    public void AddSince(long timestamp) => calls.Enqueue((timestamp, Stopwatch.GetTimestamp()));

    /// <summary>Those that were over before one timestamp, or began after another.</summary>
    public Timings Outside(long from, long to)
    {
        var rest = new Timings();
        calls.Where(call => call.Ended < from || call.Started > to).ToList().ForEach(rest.calls.Enqueue);
        return rest;
    }

    public override string ToString()
    {
        double[] sorted = [.. calls.Select(call => Stopwatch.GetElapsedTime(call.Started, call.Ended).TotalMilliseconds).Order()];
        double At(double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
        return sorted.Length == 0
            ? "no calls"
            : $"{sorted.Length:N0} calls, median {At(0.5):F1} ms, p99 {At(0.99):F1} ms, longest {At(1):F1} ms";
    }
}
