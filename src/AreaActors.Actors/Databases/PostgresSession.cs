using System.Data.Common;

namespace AreaActors.Actors.Databases;

/// <summary>A connection that holds advisory locks. Any failure closes it, and the next use opens another.</summary>
/// <param name="database">Where to connect.</param>
/// <param name="begin">Prepares each new connection. What it throws is a failure like any other.</param>
internal sealed class PostgresSession(PostgresDatabase database, Action<DbConnection>? begin = null) : IDisposable
{
    // With these, the server frees the locks within seconds of losing the node's machine.
    private const string KeepAlive =
        "SET tcp_keepalives_idle = 3; SET tcp_keepalives_interval = 1; SET tcp_keepalives_count = 3; SET tcp_user_timeout = 6000";

    private DbConnection? connection;

    public bool IsOpen => connection is not null;

    public T Use<T>(Func<DbConnection, T> work)
    {
        try
        {
            if (connection is null)
            {
                connection = database.ConnectUnpooled();
                connection.Execute(KeepAlive);
                begin?.Invoke(connection);
            }

            return work(connection);
        }
        catch
        {
            // Npgsql answers the next use of a broken connection with an exception that does not look like an outage.
            Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        connection?.Dispose();
        connection = null;
    }
}
