using System.Data.Common;
using Akka.Actor;
using AreaActors.Actors.Databases;

namespace AreaActors.Actors.Journal;

/// <summary>Asks whether a machine's last entry is still this one. The answer is a <see cref="JournalEndChecked"/>.</summary>
internal sealed record JournalEnd(string PersistenceId, long Number) : INoSerializationVerificationNeeded;

/// <param name="Failure">Null if the journal ends where its owner believes.</param>
internal sealed record JournalEndChecked(Exception? Failure) : INoSerializationVerificationNeeded;

/// <summary>The SQL that is about the end of a machine's journal.</summary>
internal static class JournalEnds
{
    private const string LastNumberOf =
        $"SELECT coalesce(max(sequence_number), 0) FROM {Database.JournalTable} WHERE persistence_id =";

    /// <summary>For PostgreSQL only. A SQLite store has one process, so nothing else can move its ends.</summary>
    public static HashSet<JournalEnd> Read(DbConnection connection, IEnumerable<string> ids) =>
        [
            .. connection.Rows(
                row => new JournalEnd(row.GetString(0), row.GetInt64(1)),
                $"SELECT id, ({LastNumberOf} id) FROM unnest(@p0) AS id",
                [ids.ToArray()]
            ),
        ];

    /// <summary>
    /// A snapshot that is ahead of its journal holds entries that were lost. No entry could be written after a recovery from it.
    /// </summary>
    public static int DropSnapshotsBeyond(DbConnection connection, string id) =>
        connection.Execute(
            $"DELETE FROM {Database.SnapshotTable} WHERE persistence_id = @p0 AND sequence_number > ({LastNumberOf} @p0)",
            id
        );
}
