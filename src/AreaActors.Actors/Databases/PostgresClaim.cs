using System.Data.Common;
using AreaActors.Planning;

namespace AreaActors.Actors.Databases;

/// <summary>
/// An advisory lock, held by a session of its own: shared among the nodes of a cluster, or else exclusive. It turns a second
/// start into a clear refusal. The journal's key, and not this lock, is what keeps two owners from both writing.
/// </summary>
internal sealed class PostgresClaim(PostgresDatabase database, bool shared) : IDatabaseClaim
{
    // Any two numbers would do, as long as every version uses the same.
    public const long OpeningLock = 0x41_72_65_61_41_63_74_01;
    private const long RunningLock = OpeningLock + 1;
    private const long MemberLock = OpeningLock + 2;

    // Taking a shared lock that the session already has only adds to a count.
    private const string HeartbeatSql = "SELECT (CASE WHEN @p0 THEN pg_try_advisory_lock_shared(@p1) ELSE true END) IS NOT NULL";

    private readonly Lock gate = new();
    private DbConnection? session;
    private bool isMember;
    private bool disposed;

    public static PostgresClaim Take(PostgresDatabase database, bool shared)
    {
        var claim = new PostgresClaim(database, shared);

        // The server takes a moment to notice that a killed process has gone.
        for (var i = 0; i < 20; i++)
        {
            if (claim.TryLock())
            {
                return claim;
            }

            Thread.Sleep(100);
        }

        throw new BadInputException(
            $"{database.Name} is in use by another process. Stop that one first, or run both as nodes of one cluster."
        );
    }

    // A session's own shared lock does not stand in its way, and this one ends with the statement.
    public bool IsAlone() => session!.IsTrue("SELECT pg_try_advisory_xact_lock(@p0)", RunningLock);

    /// <summary>Whether no cluster runs this store, in which case this node is now the first member of one.</summary>
    public bool TryFoundCluster()
    {
        lock (gate)
        {
            try
            {
                return isMember =
                    isMember
                    || (
                        !disposed
                        && session is not null
                        && session.IsTrue(
                            "SELECT CASE WHEN pg_try_advisory_xact_lock(@p0) THEN pg_try_advisory_lock_shared(@p0) ELSE false END",
                            MemberLock
                        )
                    );
            }
            catch (Exception problem) when (Database.IsOutage(problem))
            {
                return false;
            }
        }
    }

    /// <summary>From the next renewal on, shows starting nodes that a cluster runs this store.</summary>
    public void JoinedCluster()
    {
        lock (gate)
        {
            isMember = true;
        }
    }

    public string? Renew()
    {
        lock (gate)
        {
            try
            {
                return disposed || IsAlive() || (TryLock() && IsAlive()) ? null : "Another session holds the store's lock.";
            }
            catch (Exception problem) when (Database.IsOutage(problem))
            {
                return problem.Message;
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            session?.Dispose();
        }
    }

    private bool IsAlive()
    {
        try
        {
            return session is not null && session.IsTrue(HeartbeatSql, isMember, MemberLock);
        }
        catch (Exception problem) when (Database.IsOutage(problem))
        {
            session!.Dispose();
            session = null;

            // The pooled connections have died with it, and each would fail one write before it was replaced.
            database.CloseIdleConnections();
            return false;
        }
    }

    private bool TryLock()
    {
        var connection = database.ConnectUnpooled();
        try
        {
            // With these, the server frees the lock within seconds of losing the node's machine.
            connection.Execute(
                "SET tcp_keepalives_idle = 3; SET tcp_keepalives_interval = 1; SET tcp_keepalives_count = 3; SET tcp_user_timeout = 6000"
            );
            if (
                connection.IsTrue(
                    shared ? "SELECT pg_try_advisory_lock_shared(@p0)" : "SELECT pg_try_advisory_lock(@p0)",
                    RunningLock
                )
            )
            {
                session = connection;
            }

            return session is not null;
        }
        finally
        {
            if (session != connection)
            {
                connection.Dispose();
            }
        }
    }
}
