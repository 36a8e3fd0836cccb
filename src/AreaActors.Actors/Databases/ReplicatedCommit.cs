using System.Data.Common;
using Npgsql;

namespace AreaActors.Actors.Databases;

/// <summary>
/// A commit that counts only once PostgreSQL's synchronous standbys have it, and with it all that was committed before. When
/// the wait for them is cancelled, as Npgsql does on a time-out, the server reports success with a mere warning, and shows the
/// rows to readers. A failover would then take them back.
/// </summary>
internal static class ReplicatedCommit
{
    // The warning has no code of its own and its text is translated, so it is known by the function that raises it.
    private const string WaitingRoutine = "SyncRepWaitForLSN";

    // For this transaction only, undoes the settings that would hide the warning or skip the wait.
    private const string Insist = """
        SELECT set_config('client_min_messages', 'warning', true),
          CASE WHEN current_setting('synchronous_commit') IN ('off', 'local')
            THEN set_config('synchronous_commit', 'on', true) END
        """;

    // A commit waits for the standbys only if it has written to the log. Locking a row does so, and needs no special right.
    // This weakest of locks holds up no other reader, and no change of the clock.
    private const string Marker = $"""
        SELECT FROM {Database.IdentityTable} WHERE current_setting('synchronous_standby_names') <> '' FOR KEY SHARE
        """;

    /// <summary>Runs one statement as a transaction of its own, and gives its rows.</summary>
    /// <exception cref="NpgsqlException">It failed, or it is committed on the primary alone.</exception>
    public static List<T> Run<T>(NpgsqlConnection connection, Func<DbDataReader, T> read, string sql, params object[] values)
    {
        var isReplicated = true;
        void Hear(object sender, NpgsqlNoticeEventArgs heard) => isReplicated &= heard.Notice.Routine != WaitingRoutine;

        connection.Notice += Hear;
        try
        {
            using var command = connection.Command($"{Insist}; {sql}", values);
            using var reader = command.ExecuteReader();
            reader.NextResult();
            var rows = new List<T>();
            while (reader.Read())
            {
                rows.Add(read(reader));
            }

            // The rows come before the commit, whose outcome is the last thing that the server sends.
            reader.NextResult();
            return isReplicated ? rows : throw new NpgsqlException("The synchronous standby has not confirmed the commit.");
        }
        finally
        {
            connection.Notice -= Hear;
        }
    }

    /// <summary>Returns once the standbys have all that the connection has read. With none, it writes nothing.</summary>
    public static void AwaitStandbys(NpgsqlConnection connection) => Run(connection, _ => true, Marker);
}
