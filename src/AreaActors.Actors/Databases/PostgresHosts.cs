using System.Collections.Concurrent;
using System.Security.Cryptography;
using Npgsql;

namespace AreaActors.Actors.Databases;

/// <summary>
/// Connects to the hosts of a connection string, beginning with the one that answered last. Npgsql always begins with the
/// first, and after a failover each connection would wait for a machine that is gone.
/// </summary>
internal sealed class PostgresHosts
{
    // By list of hosts. A node has several connection strings for one list, and only the first use should have to search.
    private static readonly ConcurrentDictionary<string, int> Answered = new();

    private readonly string list;
    private readonly string[] hosts;
    private readonly string[] beginningWith;

    public PostgresHosts(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        (list, hosts) = (settings.Host!, settings.Host!.Split(','));
        LongestSearch = TimeSpan.FromSeconds(settings.Timeout * (hosts.Distinct().Count() - 1));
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

    /// <summary>With the host that answered last in front.</summary>
    public string ConnectionString => beginningWith[Answered.GetValueOrDefault(list)];

    /// <inheritdoc cref="Database.LongestSearch"/>
    public TimeSpan LongestSearch { get; }

    public NpgsqlConnection Connect()
    {
        var connection = new NpgsqlConnection(ConnectionString);
        try
        {
            connection.Open();
        }
        catch (CryptographicException problem)
        {
            throw new NpgsqlException($"The files of sslcert and sslkey cannot be used: {problem.Message}", problem);
        }

        Answered[list] = Math.Max(0, Array.IndexOf(hosts, $"{connection.Host}:{connection.Port}"));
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
