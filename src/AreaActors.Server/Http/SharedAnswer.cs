using System.Diagnostics;

namespace AreaActors.Server.Http;

/// <summary>
/// An answer that callers share while it is being fetched and shortly after, so that many watchers cost the store as much as one.
/// </summary>
internal sealed class SharedAnswer<T>(TimeSpan freshFor, Func<Task<T>> fetch)
{
    private readonly Lock gate = new();
    private Task<T>? latest;
    private long startedAt;

    public Task<T> GetAsync()
    {
        lock (gate)
        {
            if (latest is null || (latest.IsCompleted && Stopwatch.GetElapsedTime(startedAt) > freshFor))
            {
                startedAt = Stopwatch.GetTimestamp();
                latest = Task.Run(fetch);
            }

            return latest;
        }
    }
}
