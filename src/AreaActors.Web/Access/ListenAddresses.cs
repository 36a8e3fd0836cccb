using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using AreaActors.Planning;
using AreaActors.Planning.Text;
using AreaActors.Web.Settings;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;

namespace AreaActors.Web.Access;

/// <summary>
/// Where the server will listen. Reading them refuses, before anything is opened, to go beyond loopback without keys.
/// </summary>
/// <param name="Urls">Those named by <c>Urls</c>. Empty when Kestrel's own section names the endpoints.</param>
/// <param name="InUse">Whichever of the two applies.</param>
internal sealed record ListenAddresses(IReadOnlyList<string> Urls, IReadOnlyList<string> InUse)
{
    public const string Default = "http://127.0.0.1:5080";

    public static ListenAddresses Read(IConfiguration settings, ServerOptions options, string usual = Default)
    {
        var urls = (settings["Urls"] ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string[] endpoints =
        [
            .. settings.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? ""),
        ];
        if (urls.Length + endpoints.Length == 0)
        {
            urls = [usual];
        }

        foreach (var url in urls.Concat(endpoints))
        {
            if (!IsLoopback(HostOf(url)))
            {
                RequireKeys(url, options);
            }
        }

        return new ListenAddresses(urls, urls.Length > 0 ? urls : endpoints);
    }

    /// <summary>Kestrel listens on every interface for any name but <c>localhost</c>, whatever the name resolves to.</summary>
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>The message for a failure to listen, or null for a failure of another kind.</summary>
    public BadInputException? Explain(Exception problem)
    {
        var where = string.Join(" and ", InUse);
        var isHttps = InUse.Any(url => url.StartsWith("https:", StringComparison.OrdinalIgnoreCase));
        return problem switch
        {
            IOException { InnerException: AddressInUseException } => new(
                $"Cannot listen on {where}: the port is already in use. Stop what uses it, or choose another with --urls.",
                problem
            ),
            SocketException => new($"Cannot listen on {where}: {problem.Message}. Choose another address with --urls.", problem),
            CryptographicException => new(
                $"The certificate under Kestrel:Certificates cannot be read: {problem.Message} Check its Path, and its Password or KeyPath.",
                problem
            ),
            InvalidOperationException when isHttps => new(
                $"Cannot listen on {where} without a certificate that can be read. Set Kestrel:Certificates:Default:Path and its Password or KeyPath.",
                problem
            ),
            _ => null,
        };
    }

    private static string HostOf(string url)
    {
        try
        {
            var address = BindingAddress.Parse(url);
            var isHost = address.Host is "*" or "+" || Uri.CheckHostName(address.Host) != UriHostNameType.Unknown;
            var isFreePortOnTwoSockets =
                address.Port == 0 && address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
            if (
                address.Scheme.ToUpperInvariant() is "HTTP" or "HTTPS"
                && address is { PathBase: "", Port: >= 0 and <= IPEndPoint.MaxPort }
                && isHost
                && !isFreePortOnTwoSockets
            )
            {
                return address.Host;
            }
        }
        catch (FormatException)
        {
            // Reported below, like every other address that cannot be used.
        }

        throw new BadInputException(
            $"Cannot listen on {Wording.Quote(url)}. Give --urls a scheme, a host and a port, such as {Default}."
        );
    }

    private static void RequireKeys(string url, ServerOptions options)
    {
        if (!options.CallerKeys().Any())
        {
            throw new BadInputException(
                $"{url} is beyond loopback, and anyone who reaches it could command the store. Set an API key in {ServerSettings.ApiKeyVariable}, or listen on {Default}."
            );
        }

        if (options is { Floor: FloorKind.External, FloorKey: null })
        {
            throw new BadInputException(
                $"{url} is beyond loopback, so the floor routes need a key of their own. Set {ServerSettings.FloorKeyVariable}."
            );
        }
    }
}
