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
    private readonly List<(JournalEnd End, IActorRef Asker)> checks = [];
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

        FlushSoon();
        return done.Task;
    }

    protected override bool ReceivePluginInternal(object message)
    {
        switch (message)
        {
            case JournalEnd end:
                checks.Add((end, Sender));
                FlushSoon();
                return true;
            case Flush:
                WriteWaiting();
                AnswerChecks();
                return true;
            default:
                return base.ReceivePluginInternal(message);
        }
    }

    protected override void PostStop()
    {
        appender?.Dispose();
        base.PostStop();
    }

    private static InvalidOperationException NotTheEnd(string id, long number) =>
        new($"The journal of {id} no longer ends at entry {number}. Another owner has written to it, or it has gone back.");

    // The message goes to the back of the mailbox, so one flush serves all that are now in it.
    private void FlushSoon()
    {
        if (waiting.Count + checks.Count == 1)
        {
            Self.Tell(Flush.Instance);
        }
    }

    private void WriteWaiting()
    {
        var failures = Try(waiting.ConvertAll(write => write.Row), Append);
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
    }

    private void AnswerChecks()
    {
        foreach (var (check, failure) in checks.Zip(Try(checks.ConvertAll(check => check.End), Check)))
        {
            check.Asker.Tell(new JournalEndChecked(failure));
        }

        checks.Clear();
    }

    private static Exception?[] Append(IAppender appender, List<JournalRow> rows)
    {
        var added = appender.Append(rows);
        var failures = new Exception?[rows.Count];
        for (var i = 0; i < rows.Count; i++)
        {
            if (!added[i])
            {
                var row = rows[i];
                failures[i] = NotTheEnd(row.PersistenceId, row.Number - 1);
                appender.Use(connection => JournalEnds.DropSnapshotsBeyond(connection, row.PersistenceId));
            }
        }

        return failures;
    }

    private static Exception?[] Check(IAppender appender, List<JournalEnd> believed)
    {
        var found = appender.Use(connection => JournalEnds.Read(connection, believed.Select(end => end.PersistenceId)));
        return [.. believed.Select(end => found.Contains(end) ? null : NotTheEnd(end.PersistenceId, end.Number))];
    }

    /// <summary>Gives each item's failure, if it has one. An exception is the failure of them all.</summary>
    private Exception?[] Try<T>(List<T> items, Func<IAppender, List<T>, Exception?[]> work)
    {
        if (items.Count == 0)
        {
            return [];
        }

        try
        {
            appender ??= isSqlite ? new SqliteAppender(connectionString, syncEveryWrite) : new PostgresAppender(connectionString);
            return work(appender, items);
        }
        catch (Exception problem)
        {
            // Closing the connection rolls back whatever the failure left open.
            appender?.Dispose();
            appender = null;
            return [.. items.Select(_ => problem)];
        }
    }

    private sealed class Flush : INoSerializationVerificationNeeded
    {
        public static readonly Flush Instance = new();
    }
}
