using System.Runtime.CompilerServices;
using Akka.Actor;
using AreaActors.Actors.Api;
using AreaActors.Actors.Clock;
using AreaActors.Actors.Databases;
using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Actors.Hosting;

/// <summary>This process's part of a store. Before its start and after its stop, every call is unavailable.</summary>
internal sealed class StoreNode(StoreSettings settings, IServiceProvider services) : IStoreNode, IAsyncDisposable, IDisposable
{
    private static readonly TimeSpan HealthTimeout = TimeSpan.FromSeconds(2);

    // After this the host goes on starting, and health says what is still missing.
    private static readonly TimeSpan RecoveryTimeout = TimeSpan.FromSeconds(60);

    private readonly CancellationTokenSource stopping = new();
    private readonly TaskCompletionSource<RunningStore?> started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private RunningStore? running;
    private Task? stopped;

    public Layout Layout => settings.Layout;

    public long NowMs => Clock.NowMs;

    public string? Failure { get; private set; }

    public FloorClock Clock =>
        running?.Clock ?? throw new InvalidOperationException("The store has no clock until its host has started.");

    public TimeProvider Time => TimeProvider.System;

    public bool IsRunning => running is not null && stopped is null && Failure is null;

    public async Task StartAsync(CancellationToken cancellation)
    {
        try
        {
            running = await Sql.OffPool(() => RunningStore.Start(settings, services));
            if (running.Host.Placement is LocalPlacement)
            {
                await await Task.WhenAny(running.RecoverAsync(), Task.Delay(RecoveryTimeout, cancellation));
            }

            var watching = running.Service.RunAsync(async () => (await CheckHealthAsync(stopping.Token)).IsReady, stopping.Token);
            _ = running.Vitals.Watch("watch on its service", watching);
            started.SetResult(running);
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    /// <summary>Completes when any of the node's background work ends: with the reason, or with null if it was stopped.</summary>
    public async Task<string?> WhenFailedAsync()
    {
        var reason = await running!.Vitals.Failed;
        return Failure = stopping.IsCancellationRequested ? null : reason;
    }

    public long ToFloorMs(DateTimeOffset wallTime) => Clock.ToFloorMs(wallTime);

    public DateTimeOffset ToWallTime(long floorMs) => Clock.ToWallTime(floorMs);

    public Task<StoreResult<Reply>> AskAreaAsync(int area, Query query, CancellationToken cancellation = default) =>
        AskAsync(new MachineId(area), new Mail { Query = query }, settings.CallTimeout, cancellation);

    public Task<StoreResult<Reply>> AskCoordinatorAsync(Query query, CancellationToken cancellation = default) =>
        AskAsync(MachineId.Coordinator, new Mail { Query = query }, settings.CallTimeout, cancellation);

    public Task<StoreResult<Reply>> CallAsync(Call call, CancellationToken cancellation) =>
        AskAsync(MachineId.Coordinator, new Mail { Call = call }, settings.CallTimeout, cancellation);

    public Task<StoreResult<Reply>> CheckInAsync(CheckIn checkIn, CancellationToken cancellation = default) =>
        AskAsync(MachineId.Coordinator, new Mail { CheckIn = checkIn }, settings.CallTimeout, cancellation);

    public async Task<Refusal?> ReportAsync(
        int area,
        IReadOnlyList<FloorReport> reports,
        CancellationToken cancellation = default
    )
    {
        foreach (var page in reports.Chunk(LiveHost.ReportsPerMessage))
        {
            if (
                await AskAsync(new MachineId(area), Mail.Of(page), settings.CallTimeout, cancellation) is { Refusal: { } refusal }
            )
            {
                return refusal;
            }
        }

        return null;
    }

    public Task NextReleaseAsync() => running?.Host.Released.Next ?? started.Task;

    public async Task<IReadOnlyList<AreaOwner>> GetOwnersAsync(CancellationToken cancellation = default)
    {
        var nodes = IsRunning ? await running!.Host.Placement.LocateAreasAsync(cancellation) : null;
        return [.. Layout.Areas.Select((area, index) => new AreaOwner(area.Id, nodes?[index]))];
    }

    public async Task<StoreHealth> CheckHealthAsync(CancellationToken cancellation = default)
    {
        var answers = await Task.WhenAll(MachineId.All(Layout).Select(id => AnswersAsync(id, cancellation)));

        // Once every machine answers, a failed write is past, even if the next one was made on another node.
        var problem = !IsRunning
            ? "The store is not running."
            : running!.Housekeeping.Outage ?? (answers.Contains(false) ? running.Host.WriteProblem : null);
        return new StoreHealth(
            problem,
            answers[0],
            [.. Layout.Areas.Where((_, index) => !answers[index + 1]).Select(area => area.Id)]
        );
    }

    public async IAsyncEnumerable<StoreEvent> ReadEventsAsync(long after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (await started.Task.WaitAsync(cancellation) is { } store)
        {
            await foreach (var happened in store.Events.ReadAsync(after, stopping.Token, cancellation))
            {
                yield return happened;
            }
        }
    }

    public async Task<bool> HasReachedEventAsync(long number, CancellationToken cancellation) =>
        IsRunning && await running!.Events.HasReachedAsync(number, cancellation);

    public Task EndStreamsAsync() => stopping.CancelAsync();

    public ValueTask DisposeAsync()
    {
        lock (stopping)
        {
            return new ValueTask(stopped ??= Task.Run(StopAsync));
        }
    }

    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    private async Task StopAsync()
    {
        await EndStreamsAsync();
        started.TrySetResult(null);
        if (running is not null)
        {
            await running.DisposeAsync();
        }
    }

    private async Task<bool> AnswersAsync(MachineId id, CancellationToken cancellation) =>
        (await AskAsync(id, RunningStore.Ping(id), HealthTimeout, cancellation)).Refusal?.Kind != RefusalKind.Unavailable;

    private async Task<StoreResult<Reply>> AskAsync(MachineId id, Mail mail, TimeSpan timeout, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!IsRunning || running!.Housekeeping.Outage is not null)
        {
            return IsRunning ? Unanswered.DatabaseAway : Unanswered.NotRunning;
        }

        try
        {
            if (await running.Host.Placement.AskAsync(id, mail, timeout, cancellation) is Reply reply)
            {
                return PublicForms.ToResult(reply);
            }
        }
        catch (AskTimeoutException)
        {
            // To the caller, a machine that is silent is as much away as one that says so.
        }

        return Unanswered.By(id, mail, Layout);
    }
}
