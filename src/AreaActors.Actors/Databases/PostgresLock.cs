using AreaActors.Planning;

namespace AreaActors.Actors.Databases;

/// <summary>
/// An advisory lock, held by a session of its own: shared among the nodes of a cluster, or else exclusive. It turns a second
/// start into a clear refusal. The journal's key, and not this lock, is what keeps two owners from both writing.
/// </summary>
internal sealed class PostgresLock(PostgresDatabase database, bool shared) : IDatabaseLock
{
    // Any numbers would do, as long as every version uses the same.
    public const long OpeningLock = 0x41_72_65_61_41_63_74_01;
    private const long RunningLock = OpeningLock + 1;

    private readonly Lock gate = new();
    private readonly PostgresSession session = new(database);
    private bool disposed;

    public static PostgresLock Take(PostgresDatabase database, bool shared)
    {
        var held = new PostgresLock(database, shared);

        // The server takes a moment to notice that a killed process has gone.
        for (var i = 0; i < 20; i++)
        {
            if (held.TryLock())
            {
                return held;
            }

            Thread.Sleep(100);
        }

        throw new BadInputException(
            $"{database.Name} is in use by another process. Stop that one first, or run both as nodes of one cluster."
        );
    }

    // A session's own shared lock does not stand in its way, and this one ends with the statement.
    public bool IsAlone() => session.Use(connection => connection.IsTrue("SELECT pg_try_advisory_xact_lock(@p0)", RunningLock));

    public string? Renew()
    {
        lock (gate)
        {
            try
            {
                return disposed || IsHeld() || TryLock() ? null : "Another session holds the store's lock.";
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
            session.Dispose();
        }
    }

    private bool IsHeld()
    {
        try
        {
            return session.IsOpen && session.Use(connection => connection.IsTrue("SELECT true"));
        }
        catch (Exception problem) when (Database.IsOutage(problem))
        {
            // The pooled connections have died with it, and each would fail one write before it was replaced.
            database.CloseIdleConnections();
            return false;
        }
    }

    private bool TryLock()
    {
        var sql = shared ? "SELECT pg_try_advisory_lock_shared(@p0)" : "SELECT pg_try_advisory_lock(@p0)";
        if (!session.Use(connection => connection.IsTrue(sql, RunningLock)))
        {
            session.Dispose();
        }

        return session.IsOpen;
    }
}
