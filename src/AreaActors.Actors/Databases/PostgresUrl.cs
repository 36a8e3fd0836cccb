using System.Text.RegularExpressions;
using AreaActors.Planning;

namespace AreaActors.Actors.Databases;

/// <summary>
/// Reads a URL into parameters as libpq, and so psql, does: the query wins over the rest of the URL, that over the service
/// file, and that over the PG variables. Npgsql takes no URL, and <see cref="Uri"/> none with several hosts or with none.
/// </summary>
internal static partial class PostgresUrl
{
    public const string Form =
        "Write it as postgres://user:password@host:port/database, with special characters percent-encoded.";

    // Each of these has a variable that is "PG" and its name in capitals, without underscores.
    private static readonly string[] NamedAlike =
    [
        .. "host hostaddr port user password passfile options connect_timeout target_session_attrs load_balance_hosts".Split(' '),
        .. "sslmode sslrootcert sslcert sslkey sslcrl sslcrldir sslnegotiation ssl_min_protocol_version".Split(' '),
        .. "ssl_max_protocol_version channel_binding gssencmode krbsrvname require_auth requirepeer requiressl".Split(' '),
    ];

    /// <exception cref="BadInputException">The URL cannot be read. The message holds no part of it.</exception>
    public static OrderedDictionary<string, string> Read(string url, Func<string, string?> variable)
    {
        var parts = Parts().Match(url.Trim());
        var hosts = parts.Groups["hosts"].Value.Split(',').Select(host => HostAndPort().Match(host)).ToList();
        if (!parts.Success || !hosts.TrueForAll(host => host.Success))
        {
            throw new BadInputException($"The database URL cannot be read. {Form}");
        }

        var parameters = new OrderedDictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        void Default(string name, string? value)
        {
            if (!string.IsNullOrEmpty(value))
            {
                parameters.TryAdd(name, value);
            }
        }

        foreach (var pair in parts.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, value) = Split(pair);
            (name, value) = (name, value) is ("ssl", "true") ? ("sslmode", "require") : (name, value);
            parameters[Uri.UnescapeDataString(name)] = Uri.UnescapeDataString(value);
        }

        Default("user", Decoded(parts, "user"));
        Default("password", Decoded(parts, "password"));
        Default("dbname", Uri.UnescapeDataString(parts.Groups["dbname"].Value.Trim('/')));
        Default("host", string.Join(',', hosts.Select(host => Decoded(host, "host"))));
        Default("port", string.Join(',', hosts.Select(host => Decoded(host, "port"))));

        if ((parameters.Remove("service", out var service) ? service : variable("PGSERVICE")) is { Length: > 0 } section)
        {
            ReadService(section, variable).ForEach(setting => Default(setting.Name, setting.Value));
        }

        Array.ForEach(NamedAlike, name => Default(name, variable($"PG{name.Replace("_", "").ToUpperInvariant()}")));
        Default("dbname", variable("PGDATABASE"));
        Default("application_name", variable("PGAPPNAME"));
        return parameters;
    }

    private static string Decoded(Match match, string group) => Uri.UnescapeDataString(match.Groups[group].Value);

    private static (string Name, string Value) Split(string pair) =>
        pair.Split('=', 2) is [var name, var value] ? (name, value) : (pair, "");

    private static List<(string Name, string Value)> ReadService(string service, Func<string, string?> variable)
    {
        string[] files =
        [
            variable("PGSERVICEFILE") ?? Path.Combine(variable("HOME") ?? "", ".pg_service.conf"),
            Path.Combine(variable("PGSYSCONFDIR") ?? "/etc/postgresql-common", "pg_service.conf"),
        ];
        foreach (var file in files.Where(File.Exists))
        {
            var lines = ReadLines(file).Select(line => line.Trim()).SkipWhile(line => line != $"[{service}]").ToList();
            if (lines.Count > 0)
            {
                var section = lines.Skip(1).TakeWhile(line => line is not ['[', ..]);
                return [.. section.Where(line => line is [not '#', ..]).Select(Split)];
            }
        }

        throw new BadInputException($"The database service \"{service}\" is not in {files[0]}. Add it, or set PGSERVICEFILE.");
    }

    private static string[] ReadLines(string file)
    {
        try
        {
            return File.ReadAllLines(file);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The service file {file} cannot be read. Check its permissions.", problem);
        }
    }

    // An "@" in the path or in a parameter's name is the mark of a password with a bare "/" in it, part of which would be shown.
    [GeneratedRegex(
        @"^\w+://((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?(?<hosts>[^/?@]*)(/(?<dbname>[^?@]*))?"
            + @"(\?(?<query>[^=&@]*(=[^&]*)?(&[^=&@]*(=[^&]*)?)*))?$"
    )]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex HostAndPort();
}
