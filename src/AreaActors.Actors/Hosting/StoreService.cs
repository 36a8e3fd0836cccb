using AreaActors.Actors.Telemetry;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Hosting;

/// <summary>
/// Starts the store before the host's other services and stops it after them, whatever order they were added in.
/// </summary>
internal sealed class StoreService(StoreNode node, IHostApplicationLifetime lifetime, ILoggerFactory logs)
    : IHostedLifecycleService
{
    private const int FailedExitCode = 1;

    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        await node.StartAsync(cancellationToken);
        _ = StopHostOnFailureAsync();
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // A web server waits for open event streams before it stops.
    public Task StoppingAsync(CancellationToken cancellationToken) => node.EndStreamsAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => node.DisposeAsync().AsTask();

    // A failed node cannot mend itself. Exiting non-zero lets its supervisor start a new one.
    private async Task StopHostOnFailureAsync()
    {
        if (await node.WhenFailedAsync() is { } failure)
        {
            logs.CreateLogger(StoreLog.Category).NodeFailed(failure);
            Environment.ExitCode = FailedExitCode;
            lifetime.StopApplication();
        }
    }
}
