using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Npgsql;

namespace AreaActors.Actors.Databases;

/// <summary>
/// Connects to the hosts of a connection string, beginning with the one that answered last. Npgsql always begins with the
/// first, and after a failover each connection would wait for a machine that is gone.
/// </summary>
internal sealed class PostgresHosts
{
    private readonly StrongBox<int> answered;
    private readonly string[] hosts;
    private readonly string[] beginningWith;

    /// <param name="connectionString">With one host or several.</param>
    /// <param name="sameHosts">Another for the same hosts. Then only the first of the two to connect has to search.</param>
    public PostgresHosts(string connectionString, PostgresHosts? sameHosts = null)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        (hosts, answered) = (settings.Host!.Split(','), sameHosts?.answered ?? new StrongBox<int>());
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
    public string ConnectionString => beginningWith[answered.Value];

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

        answered.Value = Math.Max(0, Array.IndexOf(hosts, $"{connection.Host}:{connection.Port}"));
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
