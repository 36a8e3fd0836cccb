using System.Diagnostics;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Journal;
using AreaActors.Actors.Telemetry;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Hosting;

/// <summary>Watches the database and prunes its history, on a thread that an outage may block.</summary>
internal sealed class Housekeeping : IAsyncDisposable
{
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestPruningPause = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource stop = new();
    private readonly OpenStore store;
    private readonly ServiceWatch service;
    private readonly ILogger logger;
    private readonly Task running;
    private volatile string? outage;

    public Housekeeping(
        OpenStore store,
        TimeSpan? pruneAfter,
        Func<IEnumerable<MachineId>> ownMachines,
        Vitals vitals,
        ServiceWatch service,
        ILogger logger
    )
    {
        (this.store, this.service, this.logger) = (store, service, logger);
        var work = Sql.OffPool(() =>
        {
            long? prunedAt = null;
            while (!stop.Token.WaitHandle.WaitOne(Pace))
            {
                Watch();
                if (outage is null && store.ClockKeeper.Compare() is { } step)
                {
                    logger.ClockStepped(store.Database.Name, Math.Round(step.TotalSeconds, 1));
                }

                if (
                    pruneAfter is { } age
                    && outage is null
                    && IsDue(prunedAt, age)
                    && Prune(ownMachines(), DateTimeOffset.UtcNow - age)
                )
                {
                    prunedAt = Stopwatch.GetTimestamp();
                }
            }

            return true;
        });
        running = vitals.Watch("housekeeping", work);
    }

    /// <summary>Why the database cannot be reached, or null.</summary>
    public string? Outage => outage;

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        stop.Dispose();
    }

    private static bool IsDue(long? prunedAt, TimeSpan age) =>
        prunedAt is not { } last || Stopwatch.GetElapsedTime(last) >= (age < LongestPruningPause ? age : LongestPruningPause);

    private void Watch()
    {
        var (before, now) = (outage, store.Lock.Renew());
        outage = now;
        if (now is not null && before is null)
        {
            logger.DatabaseAway(store.Database.Name, now);
            service.Interrupted();
        }
        else if (now is null && before is not null)
        {
            logger.DatabaseBack(store.Database.Name);
        }
    }

    /// <summary>Works for about one beat, with pauses that let the store write. True if nothing is left to do for now.</summary>
    private bool Prune(IEnumerable<MachineId> machines, DateTimeOffset before)
    {
        var started = Stopwatch.GetTimestamp();
        try
        {
            using var connection = store.Database.Connect();
            foreach (var machine in machines)
            {
                while (HistoryPruner.PruneBatch(connection, machine, before))
                {
                    if (stop.Token.WaitHandle.WaitOne(20) || Stopwatch.GetElapsedTime(started) > Pace)
                    {
                        return false;
                    }
                }
            }
        }
        catch (Exception problem) when (Database.IsOutage(problem))
        {
            logger.PruningFailed(problem.Message);
        }

        return true;
    }
}
