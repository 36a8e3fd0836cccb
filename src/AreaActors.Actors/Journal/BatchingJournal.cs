using System.Collections.Immutable;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Journal;

/// <summary>
/// Akka.Persistence.Sql's journal, which still does the reading, with one commit for all the writes in the mailbox. Its own
/// writing will not do. It fails a whole batch for one number that is taken. On PostgreSQL it cannot see that a commit has
/// missed the standby. On SQLite it opens a connection for each batch and passes it through a stream, and a simulation waits
/// for every write.
/// </summary>
internal sealed class BatchingJournal(Config config) : SqlWriteJournal(config)
{
    private readonly List<(JournalRow Row, TaskCompletionSource<IImmutableList<Exception>> Done)> waiting = [];
    private readonly string connectionString = config.GetString("connection-string");
    private readonly bool isSqlite = config.GetString("provider-name") == JournalPlugins.SqliteProvider;
    private readonly bool syncEveryWrite = config.GetBoolean("sync-every-write");
    private IAppender? appender;

    public override Task<long> ReadHighestSequenceNrAsync(
        string persistenceId,
        long fromSequenceNr,
        CancellationToken cancellationToken
    )
    {
        // A recovery must see what its predecessor has asked to be written.
        Task[] writes;
        lock (waiting)
        {
            writes = [.. waiting.Where(write => write.Row.PersistenceId == persistenceId).Select(write => write.Done.Task)];
        }

        return AfterAsync();

        async Task<long> AfterAsync()
        {
            await Task.WhenAll(writes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return await base.ReadHighestSequenceNrAsync(persistenceId, fromSequenceNr, cancellationToken).ConfigureAwait(false);
        }
    }

    // A machine's actor has one entry on its way at a time.
    protected override Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages,
        CancellationToken cancellationToken
    )
    {
        var done = new TaskCompletionSource<IImmutableList<Exception>>();
        var row = ((IEnumerable<IPersistentRepresentation>)messages.Single().Payload).Single();
        lock (waiting)
        {
            waiting.Add((new JournalRow(row.PersistenceId, row.SequenceNr, (JournalEntry)row.Payload), done));
        }

        if (waiting.Count == 1)
        {
            Self.Tell(Flush.Instance);
        }

        return done.Task;
    }

    protected override bool ReceivePluginInternal(object message)
    {
        if (message is not Flush)
        {
            return base.ReceivePluginInternal(message);
        }

        var failures = Append();
        for (var i = 0; i < waiting.Count; i++)
        {
            if (failures[i] is { } failure)
            {
                waiting[i].Done.TrySetException(failure);
            }
            else
            {
                waiting[i].Done.TrySetResult(null!);
            }
        }

        lock (waiting)
        {
            waiting.Clear();
        }

        return true;
    }

    protected override void PostStop()
    {
        appender?.Dispose();
        base.PostStop();
    }

    private static InvalidOperationException Taken(JournalRow row) =>
        new($"Entry {row.Number} of {row.PersistenceId} has been written by another owner.");

    /// <summary>A row whose number is taken fails by itself. Any other failure is that of them all.</summary>
    private Exception?[] Append()
    {
        try
        {
            appender ??= isSqlite ? new SqliteAppender(connectionString, syncEveryWrite) : new PostgresAppender(connectionString);
            var rows = waiting.ConvertAll(write => write.Row);
            return [.. appender.Append(rows).Select((isAdded, i) => isAdded ? null : Taken(rows[i]))];
        }
        catch (Exception problem)
        {
            // Closing the connection rolls back whatever the failure left open.
            appender?.Dispose();
            appender = null;
            return [.. waiting.Select(_ => problem)];
        }
    }

    private sealed class Flush : INoSerializationVerificationNeeded
    {
        public static readonly Flush Instance = new();
    }
}
