using System.Collections.Concurrent;
using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.SystemTests;

/// <summary>
/// Several clients that keep a store busy and well filled, and the record of all that they were told. It can run again after it
/// has finished.
/// </summary>
internal sealed class MixedLoad(StoreClient client, Layout layout, TimeSpan? pause = null) : IAsyncDisposable
{
    /// <summary>The floor's speed at which a store keeps up with this load.</summary>
    public const double Speed = 60;

    private static readonly TimeSpan UsualPause = TimeSpan.FromMilliseconds(60);

    private readonly Caller[] callers = [.. Enumerable.Range(1, 4).Select(number => new Caller(number, layout))];
    private readonly ConcurrentQueue<Exchange> exchanges = new();
    private readonly CancellationTokenSource abandoned = new();
    private Task[] calling = [];
    private volatile bool finishing;
    private int arrivals;

    /// <summary>
    /// Five areas that share four inputs on their borders, as in the paper's store, but small enough to fill in seconds.
    /// </summary>
    public static Layout SmallStore { get; } =
        Layout.Read(Repository.PathOf("tests/AreaActors.System.Tests/Load/small-store.json"));

    public StoreClient Client => client;

    public EventRecorder Stream { get; } = new(client);

    public IReadOnlyCollection<Exchange> Exchanges => exchanges;

    public void Start()
    {
        if (calling.All(task => task.IsCompleted))
        {
            finishing = false;
            calling = [.. callers.Select(caller => Task.Run(() => CallAsync(caller)))];
        }
    }

    /// <summary>Waits until so many more calls have had their final answer.</summary>
    public Task ProgressAsync(int calls)
    {
        var wanted = exchanges.Count + calls;
        return Wait.UntilAsync($"{calls} more calls are answered", () =>
            Array.Find(calling, task => task.IsFaulted) is { } failed ? throw failed.Exception! : exchanges.Count >= wanted
        );
    }

    /// <summary>
    /// Sees the calls under way through, opens every cell, asks for every bag, and waits until the store is done.
    /// </summary>
    public async Task<StatusSeen> FinishAsync()
    {
        finishing = true;
        await Task.WhenAll(calling);
        if (await client.SettleAsync() is { Stored: 0 } empty)
        {
            return empty;
        }

        foreach (var caller in callers)
        {
            foreach (var row in caller.RequestsForCancelledFlights())
            {
                await SendAsync(caller, row);
            }
        }

        return await client.SettleAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await abandoned.CancelAsync();
        await Task.WhenAll(calling).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Stream.DisposeAsync();
        abandoned.Dispose();
    }

    private async Task CallAsync(Caller caller)
    {
        while (!finishing)
        {
            await SendAsync(caller, caller.Next(hasRoom: Volatile.Read(ref arrivals) - Stream.Delivered < layout.Capacity * 0.8));
            await Task.Delay(pause ?? UsualPause, abandoned.Token);
        }

        foreach (var row in caller.Closing())
        {
            await SendAsync(caller, row);
        }
    }

    private async Task SendAsync(Caller caller, WorkloadRow row)
    {
        var call = row.ToCall();
        var exchange = new Exchange(row, call, await client.SendAsync(call, abandoned.Token));
        exchanges.Enqueue(exchange);
        Interlocked.Add(ref arrivals, row.Kind == RowKind.Arrive ? 1 : 0);
        caller.Learn(exchange);
    }
}
