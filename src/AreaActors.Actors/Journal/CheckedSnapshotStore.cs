using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.Serialization;
using Akka.Configuration;
using Akka.Event;
using Akka.Persistence;
using Akka.Persistence.Sql.Snapshot;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Journal;

/// <summary>
/// Passes over a damaged snapshot to the one before, and from there to the whole journal. Akka's own setting for this would
/// also replay the whole journal after every outage of the database.
/// </summary>
internal sealed class CheckedSnapshotStore(Config config) : SqlSnapshotStore(config)
{
    private readonly TimeSpan shortestTimeout = config.GetTimeSpan("first-load-timeout");
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly ConcurrentDictionary<string, TimeSpan> timeouts = new();

    /// <summary>
    /// A slow load looks like one from a server that has vanished. So the first try is short, and each that runs out of time
    /// gives the next four times as long.
    /// </summary>
    protected override async Task<SelectedSnapshot?> LoadAsync(
        string persistenceId,
        SnapshotSelectionCriteria criteria,
        CancellationToken cancellationToken
    )
    {
        var (allowed, started) = (timeouts.GetValueOrDefault(persistenceId, shortestTimeout), Stopwatch.GetTimestamp());
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(allowed);
        try
        {
            var found = await LoadSoundAsync(persistenceId, criteria, limit.Token);
            timeouts[persistenceId] = shortestTimeout + Stopwatch.GetElapsedTime(started);
            return found;
        }
        catch (Exception) when (limit.IsCancellationRequested && !cancellationToken.IsCancellationRequested)
        {
            timeouts[persistenceId] = 4 * allowed;
            throw new TimeoutException($"Its snapshot did not load in {allowed.TotalSeconds:F0} s. The next try has longer.");
        }
    }

    private async Task<SelectedSnapshot?> LoadSoundAsync(
        string persistenceId,
        SnapshotSelectionCriteria criteria,
        CancellationToken cancellationToken
    )
    {
        try
        {
            var found = await base.LoadAsync(persistenceId, criteria, cancellationToken);
            while (found is { Snapshot: not Snapshot })
            {
                log.Warning(
                    "Snapshot {0} of {1} is damaged. Recovering from what came before it.",
                    found.Metadata.SequenceNr,
                    persistenceId
                );
                found = await base.LoadAsync(
                    persistenceId,
                    new SnapshotSelectionCriteria(found.Metadata.SequenceNr - 1),
                    cancellationToken
                );
            }

            return found;
        }
        catch (Exception problem) when (problem is SerializationException or TypeLoadException or ArgumentException)
        {
            log.Warning("A snapshot of {0} cannot be read ({1}). Recovering from the journal.", persistenceId, problem.Message);
            return null;
        }
    }
}
