using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Simulation.Faults;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace AreaActors.Server.Faults;

/// <summary>Where a seed makes shuttles fail, this unblocks their cells a little later, as the operators of a sweep do.</summary>
internal sealed partial class StandInOperator(
    ServedFaults faults,
    IShuttleStore store,
    StoreSettings settings,
    ILogger<StandInOperator> logger
) : BackgroundService
{
    /// <summary>On the floor's clock.</summary>
    private const int RepairMs = 30_000;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        LogFaults(logger, FaultKinds.NameOf(faults.Kinds), faults.Seed);
        using var rounds = new PeriodicTimer(TimeSpan.FromMilliseconds(Math.Max(50, RepairMs / 6 / settings.Speed)));
        while (faults.Kinds.Intersect(FaultKinds.Shuttles).Any() && await rounds.WaitForNextTickAsync(stoppingToken))
        {
            foreach (var alarm in (await store.ListAlarmsAsync(cancellation: stoppingToken)).Value?.Items ?? [])
            {
                if (
                    alarm is { Kind: AlarmKind.ShuttleStalled, Cell: { } cell }
                    && store.ToFloorMs(alarm.Since) + RepairMs <= store.NowMs
                )
                {
                    await store.OnBehalfOf("faults").UnblockAsync(cell, cancellation: stoppingToken);
                }
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "This store is for tests. It takes scripted faults, and injects {Faults:l} with seed {Seed}"
    )]
    private static partial void LogFaults(ILogger logger, string faults, long seed);
}
