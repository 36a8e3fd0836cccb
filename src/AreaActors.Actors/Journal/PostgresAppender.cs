using System.Data.Common;
using AreaActors.Actors.Databases;

namespace AreaActors.Actors.Journal;

/// <summary>
/// Adds rows to a PostgreSQL journal in one statement that commits by itself, so a node that freezes holds no entry's number.
/// </summary>
internal sealed class PostgresAppender(string connectionString) : IAppender
{
    private static readonly string Insert = $"""
        INSERT INTO {Database.JournalTable} (persistence_id, sequence_number, created, deleted, identifier, manifest, message)
        SELECT id, number, @p4, false, {StoreSerializer.Id}, manifest, message
        FROM unnest(@p0, @p1, @p2, @p3) AS added (id, number, manifest, message)
        WHERE number = 1 OR (SELECT true FROM {Database.JournalTable} WHERE persistence_id = id AND sequence_number = number - 1)
        ON CONFLICT DO NOTHING RETURNING persistence_id, sequence_number
        """;

    private readonly PostgresHosts hosts = new(connectionString);

    public bool[] Append(IReadOnlyList<JournalRow> rows)
    {
        using var connection = hosts.Connect();
        var added = ReplicatedCommit
            .Run(
                connection,
                row => (row.GetString(0), row.GetInt64(1)),
                Insert,
                rows.Select(row => row.PersistenceId).ToArray(),
                rows.Select(row => row.Number).ToArray(),
                rows.Select(row => StoreSerializer.ManifestOf(row.Entry)).ToArray(),
                rows.Select(row => StoredForm.Write(row.Entry)).ToArray(),
                DateTime.UtcNow.Ticks
            )
            .ToHashSet();

        // Of two rows for one place, the first is the one that was added.
        return [.. rows.Select(row => added.Remove((row.PersistenceId, row.Number)))];
    }

    public T Use<T>(Func<DbConnection, T> work)
    {
        using var connection = hosts.Connect();
        return work(connection);
    }

    public void Dispose() { }
}
