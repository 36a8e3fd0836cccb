using System.Collections.Immutable;
using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;
using AreaActors.Domain.Protocol;
using Microsoft.Data.Sqlite;

namespace AreaActors.Actors.Journal;

/// <summary>
/// Akka.Persistence.Sql's journal with a shorter way to write to SQLite: one open connection and a prepared insert, and one
/// commit for all the writes in the mailbox. The rows are those that the plugin writes, and the plugin reads them.
/// </summary>
internal sealed class SqliteJournal(Config config) : SqlWriteJournal(config)
{
    private const int ConstraintFailed = 19;

    private readonly List<(IPersistentRepresentation Row, TaskCompletionSource<IImmutableList<Exception>> Done)> waiting = [];
    private readonly string connectionString = config.GetString("connection-string");
    private readonly bool syncEveryWrite = config.GetBoolean("sync-every-write");
    private SqliteAppender? appender;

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
            waiting.Add((row, done));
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

    /// <summary>A row whose number is taken fails by itself. Any other failure is that of them all.</summary>
    private Exception?[] Append()
    {
        var failures = new Exception?[waiting.Count];
        try
        {
            appender ??= new SqliteAppender(connectionString, syncEveryWrite);
            appender.Begin();
            for (var i = 0; i < waiting.Count; i++)
            {
                try
                {
                    appender.Insert(
                        waiting[i].Row.PersistenceId,
                        waiting[i].Row.SequenceNr,
                        (JournalEntry)waiting[i].Row.Payload
                    );
                }
                catch (SqliteException taken) when (taken.SqliteErrorCode == ConstraintFailed)
                {
                    failures[i] = taken;
                }
            }

            appender.Commit();
        }
        catch (SqliteException problem)
        {
            // Closing the connection rolls back whatever the failure left open.
            appender?.Dispose();
            appender = null;
            Array.Fill(failures, problem);
        }

        return failures;
    }

    private sealed class Flush : INoSerializationVerificationNeeded
    {
        public static readonly Flush Instance = new();
    }
}
