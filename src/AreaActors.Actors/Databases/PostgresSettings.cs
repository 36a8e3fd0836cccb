using System.Globalization;
using AreaActors.Planning;
using Npgsql;

namespace AreaActors.Actors.Databases;

/// <summary>Turns libpq's parameters into the Npgsql settings that mean the same.</summary>
internal static class PostgresSettings
{
    // Npgsql knows these by another name. Its own names pass as they are.
    private static readonly Dictionary<string, string> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["require_auth"] = "Require Auth",
        ["target_session_attrs"] = "Target Session Attributes",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    /// <exception cref="BadInputException">A parameter is unknown, has a wrong value, or asks what Npgsql cannot do.</exception>
    public static NpgsqlConnectionStringBuilder From(OrderedDictionary<string, string> parameters, Func<string, string?> variable)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "area-actors",
            GssEncryptionMode = GssEncryptionMode.Disable,
            SslMode = parameters.GetValueOrDefault("requiressl") == "1" ? SslMode.Require : SslMode.Prefer,
            Timeout = 4,
            CommandTimeout = 5,
            MaxPoolSize = 16,
            MaxAutoPrepare = 20,
        };

        // Backwards, so that where two names mean one setting, the source that counts for more is the last to set it.
        foreach (var (name, value) in parameters.Where(parameter => parameter.Value.Length > 0).Reverse())
        {
            try
            {
                Set(settings, name.ToLowerInvariant(), value);
            }
            catch (Exception problem)
                when (problem is ArgumentException or KeyNotFoundException or FormatException or OverflowException)
            {
                throw new BadInputException(
                    $"The database parameter \"{name}\", from the URL or a PG variable, is unknown, is not supported, or has a "
                        + "wrong value. Correct it, or leave it out."
                );
            }
        }

        settings.Database ??= settings.Username ?? Environment.UserName;
        if (settings.ChannelBinding == ChannelBinding.Require)
        {
            // Npgsql would otherwise accept a server that asks for no password, and so binds nothing.
            settings.RequireAuth ??= "ScramSHA256";
        }

        SetCertificates(settings, variable);
        SetHosts(settings, parameters);
        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name, value)
        {
            case ("hostaddr" or "port" or "requiressl", _):
                break;

            // These tune a connection or name a default. Whatever would make one safer is carried out or refused.
            case ("keepalives_count" or "tcp_user_timeout" or "client_encoding" or "fallback_application_name", _):
            case ("sslcompression" or "gsslib", _) or ("sslsni", "1") or ("ssl_max_protocol_version", "TLSv1.3"):
            case ("ssl_min_protocol_version", "TLSv1" or "TLSv1.1" or "TLSv1.2") or ("load_balance_hosts", "disable"):
                break;
            case ("load_balance_hosts", "random"):
                settings.LoadBalanceHosts = true;
                break;
            case ("keepalives", _):
                settings.TcpKeepAlive = Number(value) != 0;
                break;
            case ("connect_timeout", _):
                settings.Timeout = Math.Clamp(Number(value), 0, 1024);
                break;
            case ("require_auth", _):
                settings.RequireAuth = value.Replace("-", "");
                break;
            default:
                settings[Keywords.GetValueOrDefault(name, name)] = name == "sslmode" ? value.Replace("-", "") : value;
                break;
        }
    }

    private static void SetCertificates(NpgsqlConnectionStringBuilder settings, Func<string, string?> variable)
    {
        var usualRoot = OperatingSystem.IsWindows()
            ? Path.Combine(variable("APPDATA") ?? "", "postgresql", "root.crt")
            : Path.Combine(variable("HOME") ?? "", ".postgresql", "root.crt");
        if (settings.RootCertificate == "system")
        {
            (settings.RootCertificate, settings.SslMode) = (null, SslMode.VerifyFull);
        }
        else if (settings.SslMode >= SslMode.Require && File.Exists(settings.RootCertificate ?? usualRoot))
        {
            // Given a root certificate, libpq's "require" checks the server against it. Npgsql's never does.
            settings.RootCertificate ??= usualRoot;
            settings.SslMode = settings.SslMode == SslMode.Require ? SslMode.VerifyCA : settings.SslMode;
        }
        else if (settings.SslMode == SslMode.VerifyCA)
        {
            // Npgsql would fall back on the machine's roots, and so trust any public certificate for any name.
            throw new BadInputException(
                $"With sslmode=verify-ca, the root certificate is missing from {settings.RootCertificate ?? usualRoot}. "
                    + "Name the authority's file in sslrootcert."
            );
        }
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, OrderedDictionary<string, string> parameters)
    {
        var addresses = parameters.GetValueOrDefault("hostaddr") is { Length: > 0 } given ? given : null;
        if (addresses is not null && settings.SslMode == SslMode.VerifyFull)
        {
            throw new BadInputException("The database parameter \"hostaddr\" is not supported with verify-full. Leave it out.");
        }

        var (names, ports) = ((addresses ?? settings.Host ?? "").Split(','), parameters.GetValueOrDefault("port", "").Split(','));
        if (ports.Length != 1 && ports.Length != names.Length)
        {
            throw new BadInputException(
                $"The database URL has {names.Length} hosts and {ports.Length} ports. Give one port, or one each."
            );
        }

        var hosts = names.Select((name, i) => WithPort(name, ports[i % ports.Length])).ToList();
        if (hosts is [var only] && settings.TargetSessionAttributes is null or "any")
        {
            // Npgsql reads no port after a lone socket folder.
            var colon = only.LastIndexOf(':');
            (settings.Host, settings.Port) = (only[..colon], Number(only[(colon + 1)..]));
            return;
        }

        // Npgsql checks what kind of server it has reached only if it has a choice, so a lone host is named twice.
        settings.Host = string.Join(',', hosts.Count == 1 ? [hosts[0], hosts[0]] : hosts);
        settings.TargetSessionAttributes ??= "primary";

        // By default it takes ten seconds to notice that a standby has been promoted.
        settings.HostRecheckSeconds = 1;
    }

    private static string WithPort(string host, string port)
    {
        // Npgsql's own form, in a "host" parameter.
        (host, port) = host.Split(':') is [var name, var own] ? (name, own) : (host, port);
        ushort number = NpgsqlConnection.DefaultPort;
        if (port.Length > 0 && (!ushort.TryParse(port, CultureInfo.InvariantCulture, out number) || number == 0))
        {
            throw new BadInputException($"The database's port is not a number from 1 to 65535. {PostgresUrl.Form}");
        }

        return host.Length == 0 ? $"{LocalHost()}:{number}"
            : host.Contains(':') && host[0] != '[' ? $"[{host}]:{number}"
            : $"{host}:{number}";
    }

    // libpq's default is chosen when it is built: the first folder by Linux distributions, the second by PostgreSQL itself.
    private static string LocalHost() =>
        OperatingSystem.IsWindows() ? "localhost"
        : Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql"
        : "/tmp";

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
