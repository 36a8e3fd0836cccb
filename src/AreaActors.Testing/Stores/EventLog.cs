using System.Runtime.CompilerServices;
using AreaActors.Actors;
using AreaActors.Actors.Journal;
using AreaActors.Testing.Time;

namespace AreaActors.Testing.Stores;

/// <summary>The event stream of a store in memory. Reading it never moves the clock.</summary>
internal sealed class EventLog(Scheduler scheduler)
{
    private readonly List<StoreEvent> events = [];
    private TaskCompletionSource? news;

    public IReadOnlyList<StoreEvent> All => scheduler.Exclusively(events.ToArray);

    public void Add(StoreEvent happened)
    {
        events.Add(happened);
        if (news is { } awaited)
        {
            news = null;
            scheduler.After(0, awaited.SetResult);
        }
    }

    /// <exception cref="ArgumentOutOfRangeException">The store has not reached that event.</exception>
    public void RequireReached(long number)
    {
        if (scheduler.Exclusively(() => events.Count) is var last && last < number)
        {
            throw EventFeed.NoSuchEvent(number, last);
        }
    }

    public async IAsyncEnumerable<StoreEvent> ReadAsync(long after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        RequireReached(after);
        for (var next = (int)after; ; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            await scheduler
                .Exclusively(() => next < events.Count ? Task.CompletedTask : (news ??= new()).Task.WaitAsync(cancellation))
                .ConfigureAwait(false);
            yield return scheduler.Exclusively(() => events[next]);
        }
    }
}
