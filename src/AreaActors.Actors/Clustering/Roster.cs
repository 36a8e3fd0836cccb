using System.Data.Common;
using AreaActors.Actors.Databases;

namespace AreaActors.Actors.Clustering;

/// <summary>
/// One node's access to the table that says who is in the cluster. Changes of membership take turns, and only a node that is
/// still in may put another out, so two nodes can never evict each other. Each change is sent whole: a node that freezes
/// holds no lock that another waits for.
/// </summary>
internal sealed class Roster(PostgresDatabase database, int uid, string node) : IDisposable
{
    public const string Table = "area_actors_nodes";

    private const long ChangeLock = PostgresLock.OpeningLock + 3;

    // Together with a node's uid, a lock that shows its session to be open.
    private const int SessionLock = 0x41_72_65_61;
    private const int EndedRowsKept = 50;

    private static readonly string TakeTurn =
        $"SELECT set_config('synchronous_commit', 'local', true), pg_advisory_xact_lock({ChangeLock});";

    // Heartbeats wait neither for the disk nor for a standby. Losing one costs nothing.
    private readonly PostgresSession session = new(database, connection => connection.Execute(
            $"""
            SET synchronous_commit = off; SET default_transaction_isolation = 'read committed';
            SELECT pg_advisory_lock_shared({SessionLock}, @p0)
            """,
            uid
        ));

    private bool isEnrolled;

    /// <summary>Writes this node's heartbeat, and reads all the rows, oldest first. The first call adds its row.</summary>
    public IReadOnlyList<RosterRow> Beat(NodeStanding standing, int[] unheard) =>
        session.Use(connection =>
        {
            if (!isEnrolled)
            {
                Enrol(connection);
                isEnrolled = true;
            }

            var sql = $"""
                UPDATE {Table} SET beats = beats + 1, standing = @p1, unheard = @p2 WHERE uid = @p0 AND departure IS NULL;
                SELECT uid, node, standing, beats, unheard,
                  CASE WHEN departure IS NULL THEN uid = @p0 OR NOT pg_try_advisory_xact_lock({SessionLock}, uid) ELSE false END, departure
                FROM {Table} ORDER BY number
                """;
            return connection.Rows(Read, sql, uid, standing.ToString(), unheard).ToList();
        });

    /// <summary>Whether no other node is in a cluster, in which case this one must now found it.</summary>
    public bool TryFound() =>
        Change(
            $"""
            UPDATE {Table} SET standing = '{NodeStanding.Joining}' WHERE uid = @p0 AND departure IS NULL
              AND NOT EXISTS (SELECT FROM {Table} WHERE uid <> @p0 AND departure IS NULL AND standing <> '{NodeStanding.Outside}')
            """,
            uid
        );

    /// <summary>False if this node is out itself, or if the other was taken for gone and has been heard from since.</summary>
    public bool TryEvict(RosterRow other, Departure departure) =>
        Change(
            $"""
            UPDATE {Table} SET departure = @p2 WHERE uid = @p1 AND departure IS NULL AND (beats = @p3 OR @p2 = '{Departure.CutOff}')
              AND EXISTS (SELECT FROM {Table} WHERE uid = @p0 AND departure IS NULL)
            """,
            uid,
            other.Uid,
            departure.ToString(),
            other.Beats
        );

    /// <summary>Does nothing while the database is away. The others then find this node dead.</summary>
    public void Leave()
    {
        if (isEnrolled && session.IsOpen)
        {
            Change($"UPDATE {Table} SET departure = '{Departure.Left}' WHERE uid = @p0 AND departure IS NULL", uid);
        }
    }

    public void Dispose() => session.Dispose();

    private static RosterRow Read(DbDataReader row) =>
        new(
            row.GetInt32(0),
            row.GetString(1),
            Enum.Parse<NodeStanding>(row.GetString(2)),
            row.GetInt64(3),
            row.GetFieldValue<int[]>(4),
            row.GetBoolean(5),
            row.IsDBNull(6) ? null : Enum.Parse<Departure>(row.GetString(6))
        );

    private bool Change(string sql, params object[] values) =>
        session.Use(connection => connection.Execute($"{TakeTurn} {sql}", values) > 0);

    private void Enrol(DbConnection connection)
    {
        // Asked first, since even IF NOT EXISTS needs the right to create tables.
        if (connection.IsTrue($"SELECT to_regclass('{Table}') IS NULL"))
        {
            connection.Execute(
                $"""
                {TakeTurn}
                CREATE TABLE IF NOT EXISTS {Table} (
                  number bigint NOT NULL, uid integer PRIMARY KEY, node text NOT NULL, started timestamptz NOT NULL DEFAULT now(),
                  standing text NOT NULL, beats bigint NOT NULL, unheard integer[] NOT NULL, departure text)
                """
            );
        }

        connection.Execute(
            $"""
            {TakeTurn}
            DELETE FROM {Table} WHERE departure IS NOT NULL AND number <= (SELECT max(number) FROM {Table}) - {EndedRowsKept};
            INSERT INTO {Table} (number, uid, node, standing, beats, unheard)
              SELECT coalesce(max(number), 0) + 1, @p0, @p1, '{NodeStanding.Outside}', 0, ARRAY[]::integer[] FROM {Table}
              ON CONFLICT DO NOTHING
            """,
            uid,
            node
        );
    }
}
