using System.Data.Common;
using AreaActors.Actors.Databases;
using Microsoft.Data.Sqlite;

namespace AreaActors.Actors.Journal;

/// <summary>The one connection that adds rows to a SQLite journal, with its statements prepared.</summary>
internal sealed class SqliteAppender : IAppender
{
    private const int ConstraintFailed = 19;

    // If the row before is missing, the number is null, which the table refuses.
    private static readonly string Insert = $"""
        INSERT INTO {Database.JournalTable} (persistence_id, sequence_number, created, deleted, identifier, manifest, message)
        VALUES (
          @id,
          iif(@number = 1, 1,
            (SELECT @number FROM {Database.JournalTable} WHERE persistence_id = @id AND sequence_number = @number - 1)),
          @created, 0, {StoreSerializer.Id}, @manifest, @message)
        """;

    private readonly SqliteConnection connection;
    private readonly RowCountFile? rowCount;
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

            // Without a sync, the count could reach the disk before the rows do.
            rowCount = syncEveryWrite ? new RowCountFile(connection.DataSource) : null;
        }
        catch
        {
            connection.Dispose();
            throw;
        }

        begin = new SqliteCommand("BEGIN IMMEDIATE", connection);
        commit = new SqliteCommand("COMMIT", connection);
        insert = new SqliteCommand(Insert, connection);
        foreach (var name in (string[])["@id", "@number", "@created", "@manifest", "@message"])
        {
            insert.Parameters.Add(new SqliteParameter { ParameterName = name });
        }
    }

    public bool[] Append(IReadOnlyList<JournalRow> rows)
    {
        begin.ExecuteNonQuery();
        bool[] added = [.. rows.Select(TryInsert)];
        commit.ExecuteNonQuery();
        if (added.Contains(true))
        {
            rowCount?.Write(SQLitePCL.raw.sqlite3_last_insert_rowid(connection.Handle));
        }

        return added;
    }

    public T Use<T>(Func<DbConnection, T> work) => work(connection);

    public void Dispose()
    {
        begin.Dispose();
        insert.Dispose();
        commit.Dispose();
        rowCount?.Dispose();
        connection.Dispose();
    }

    private bool TryInsert(JournalRow row)
    {
        insert.Parameters[0].Value = row.PersistenceId;
        insert.Parameters[1].Value = row.Number;
        insert.Parameters[2].Value = DateTime.UtcNow.Ticks;
        insert.Parameters[3].Value = StoreSerializer.ManifestOf(row.Entry);
        insert.Parameters[4].Value = StoredForm.Write(row.Entry);
        try
        {
            insert.ExecuteNonQuery();
            return true;
        }
        catch (SqliteException taken) when (taken.SqliteErrorCode == ConstraintFailed)
        {
            return false;
        }
    }
}
