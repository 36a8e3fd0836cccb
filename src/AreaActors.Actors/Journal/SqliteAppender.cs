using AreaActors.Actors.Databases;
using AreaActors.Domain.Protocol;
using Microsoft.Data.Sqlite;

namespace AreaActors.Actors.Journal;

/// <summary>The one connection that adds rows to a SQLite journal, with its statements prepared.</summary>
internal sealed class SqliteAppender : IDisposable
{
    private readonly SqliteConnection connection;
    private readonly SqliteCommand begin;
    private readonly SqliteCommand insert;
    private readonly SqliteCommand commit;

    /// <param name="connectionString">The store's.</param>
    /// <param name="syncEveryWrite">Whether a commit must survive a loss of power, and not only the death of the process.</param>
    public SqliteAppender(string connectionString, bool syncEveryWrite)
    {
        connection = new SqliteConnection(new SqliteConnectionStringBuilder(connectionString) { Pooling = false }.ToString());
        try
        {
            connection.Open();

            // SQLite's own wait for a lock tries again within milliseconds; the driver's sleeps for 150.
            connection.Execute("PRAGMA busy_timeout = 2000; PRAGMA journal_size_limit = 67108864");
            connection.Execute(
                syncEveryWrite
                    ? "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON"
                    : "PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 10000"
            );
        }
        catch
        {
            connection.Dispose();
            throw;
        }

        begin = new SqliteCommand("BEGIN IMMEDIATE", connection);
        commit = new SqliteCommand("COMMIT", connection);
        insert = new SqliteCommand(
            $"INSERT INTO {Database.JournalTable} (persistence_id, sequence_number, created, deleted, identifier, manifest, message) "
                + $"VALUES (@id, @number, @created, 0, {StoreSerializer.Id}, @manifest, @message)",
            connection
        );
        foreach (var name in (string[])["@id", "@number", "@created", "@manifest", "@message"])
        {
            insert.Parameters.Add(new SqliteParameter { ParameterName = name });
        }
    }

    public void Begin() => begin.ExecuteNonQuery();

    public void Insert(string persistenceId, long sequenceNumber, JournalEntry entry)
    {
        insert.Parameters[0].Value = persistenceId;
        insert.Parameters[1].Value = sequenceNumber;
        insert.Parameters[2].Value = DateTime.UtcNow.Ticks;
        insert.Parameters[3].Value = StoreSerializer.ManifestOf(entry);
        insert.Parameters[4].Value = StoredForm.Write(entry);
        insert.ExecuteNonQuery();
    }

    public void Commit() => commit.ExecuteNonQuery();

    public void Dispose()
    {
        begin.Dispose();
        insert.Dispose();
        commit.Dispose();
        connection.Dispose();
    }
}
