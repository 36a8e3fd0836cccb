using System.Security.Cryptography;
using Npgsql;

namespace AreaActors.Actors.Databases;

/// <summary>
/// Connects to the hosts of a connection string, beginning with the one that answered last. Npgsql always begins with the
/// first, and after a failover each connection would wait for a machine that is gone.
/// </summary>
internal sealed class PostgresHosts
{
    private readonly string[] hosts;
    private readonly string[] beginningWith;
    private volatile int answered;

    public PostgresHosts(string connectionString)
    {
        hosts = new NpgsqlConnectionStringBuilder(connectionString).Host!.Split(',');
        beginningWith =
        [
            connectionString,
            .. Enumerable
                .Range(1, hosts.Length - 1)
                .Select(first =>
                    new NpgsqlConnectionStringBuilder(connectionString)
                    {
                        Host = string.Join(',', [.. hosts[first..], .. hosts[..first]]),
                    }.ToString()
                ),
        ];
    }

    public NpgsqlConnection Connect()
    {
        var connection = new NpgsqlConnection(beginningWith[answered]);
        try
        {
            connection.Open();
        }
        catch (CryptographicException problem)
        {
            throw new NpgsqlException($"The files of sslcert and sslkey cannot be used: {problem.Message}", problem);
        }

        answered = Math.Max(0, Array.IndexOf(hosts, $"{connection.Host}:{connection.Port}"));
        return connection;
    }

    public void CloseIdleConnections()
    {
        foreach (var connectionString in beginningWith)
        {
            using var connection = new NpgsqlConnection(connectionString);
            NpgsqlConnection.ClearPool(connection);
        }
    }
}
