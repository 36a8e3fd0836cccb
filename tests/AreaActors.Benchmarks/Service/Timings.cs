using System.Collections.Concurrent;
using System.Diagnostics;

namespace AreaActors.Benchmarks;

/// <summary>How long calls took, from any number of threads.</summary>
internal sealed class Timings
{
    private readonly ConcurrentQueue<double> milliseconds = new();

    public int Count => milliseconds.Count;

    public void AddSince(long timestamp) => milliseconds.Enqueue(Stopwatch.GetElapsedTime(timestamp).TotalMilliseconds);

    public override string ToString()
    {
        double[] sorted = [.. milliseconds.Order()];
        double At(double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
        return sorted.Length == 0
            ? "no calls"
            : $"{sorted.Length:N0} calls, median {At(0.5):F1} ms, p99 {At(0.99):F1} ms, longest {At(1):F1} ms";
    }
}
