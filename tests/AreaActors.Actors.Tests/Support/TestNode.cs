using System.Collections.Concurrent;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Hosting;
using AreaActors.Actors.Machines;
using AreaActors.Files.Traces;
using AreaActors.Histories;
using AreaActors.Planning;
using AreaActors.Simulation;
using AreaActors.Verification.Judging;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Tests;

/// <summary>A real host with a store on the tiny layout and a fast emulated floor.</summary>
internal sealed class TestNode : IAsyncDisposable, ILoggerProvider, ILogger
{
    private IHost host = null!;

    public IServiceProvider Services => host.Services;

    public IShuttleStore Store => Services.GetRequiredService<IShuttleStore>();

    public IStoreNode Node => Services.GetRequiredService<IStoreNode>();

    public ConcurrentQueue<(string Text, IReadOnlyDictionary<string, object?> Values)> Logs { get; } = new();

    public static async Task<TestNode> StartAsync(
        string database,
        Action<ShuttleStoreOptions>? configure = null,
        Action<HostApplicationBuilder>? build = null
    )
    {
        var node = new TestNode();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Logging.AddProvider(node);
        builder
            .Services.AddEmulatedFloor()
            .AddShuttleStore(options =>
            {
                (options.Layout, options.Database, options.Speed, options.CallTimeout) = (
                    Scratch.Tiny,
                    database,
                    500,
                    TimeSpan.FromSeconds(30)
                );
                configure?.Invoke(options);
            });
        build?.Invoke(builder);
        node.host = builder.Build();
        try
        {
            await node.host.StartAsync().WaitAsync(Wait.Timeout);
            return node;
        }
        catch
        {
            node.host.Dispose();
            throw;
        }
    }

    public static async Task<string> RefusalAsync(
        string database,
        Action<ShuttleStoreOptions>? configure = null,
        Action<HostApplicationBuilder>? build = null
    ) =>
        (
            await Assert.ThrowsAsync<BadInputException>(async () =>
                await (await StartAsync(database, configure, build)).DisposeAsync()
            )
        ).Message;

    public static void SnapshotOften(HostApplicationBuilder builder) =>
        builder.Services.AddSingleton(new ActorSettings { EventsPerSnapshot = 30 });

    public static void AssertSound(string database, int bags) => AssertSound(StoredHistory.Read(Database.Parse(database)), bags);

    public static void AssertSound(Layout layout, History history, int bags) =>
        AssertSound(new StoredHistory(layout, history.Workload, history.Trace, null), bags);

    private static void AssertSound(StoredHistory history, int bags)
    {
        using var faults = new StringWriter();
        var verdict = Verifier.Check(history.Layout, history.Workload, history.Trace);
        verdict.WriteFaults(faults);
        Assert.True(verdict.IsSound, faults.ToString());
        Assert.Equal(bags, history.Trace.Count(record => record.Kind == TraceKind.Leave));
    }

    /// <summary>Queues the bags FLIGHT-0, FLIGHT-1 and so on.</summary>
    public async Task QueueAsync(string flight, int bags)
    {
        for (var i = 0; i < bags; i++)
        {
            await Retry.ValueAsync(() => Store.StoreAsync($"{flight}-{i}", flight, "I1", key: $"{flight}-{i}"));
        }
    }

    public async Task FillAsync(string flight, int bags)
    {
        await QueueAsync(flight, bags);
        await Wait.UntilAsync(async () => (await StatusAsync()).Queued == 0);
    }

    public async Task<RequestInfo> DeliverAsync(string flight)
    {
        var request = await Retry.ValueAsync(() => Store.RequestAsync(flight, key: flight));
        await Wait.UntilAsync(async () =>
            (request = await Retry.ValueAsync(() => Store.GetRequestAsync(request.Id))).State == RequestState.Done
        );
        return request;
    }

    public Task<StoreStatus> StatusAsync() => Retry.ValueAsync(() => Store.GetStatusAsync());

    /// <summary>The events after one, up to the store's latest.</summary>
    public async Task<List<StoreEvent>> EventsAsync(long after = 0)
    {
        var (last, events) = ((await StatusAsync()).LastEvent, new List<StoreEvent>());
        using var limit = new CancellationTokenSource(Wait.Timeout);
        await foreach (var happened in Store.ReadEventsAsync(after, limit.Token))
        {
            events.Add(happened);
            if (happened.Number >= last)
            {
                break;
            }
        }

        return events;
    }

    public bool HasLogged(string text) => Logs.Any(log => log.Text.Contains(text, StringComparison.Ordinal));

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    void IDisposable.Dispose() { }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) =>
        Logs.Enqueue(
            (
                $"{formatter(state, exception)} {exception}",
                (state as IEnumerable<KeyValuePair<string, object?>> ?? []).DistinctBy(pair => pair.Key).ToDictionary()
            )
        );
}
