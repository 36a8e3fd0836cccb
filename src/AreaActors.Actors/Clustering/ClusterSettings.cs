using System.Net;
using Akka.Actor;
using Akka.Remote.Transport.DotNetty;
using AreaActors.Actors.Hosting;
using AreaActors.Planning;

namespace AreaActors.Actors.Clustering;

/// <summary><see cref="StoreClusterOptions"/>, checked and with their certificates read.</summary>
/// <param name="Self">This node.</param>
/// <param name="Seeds">One or more.</param>
/// <param name="Tls">Null if the nodes talk unencrypted.</param>
internal sealed record ClusterSettings(Address Self, IReadOnlyList<Address> Seeds, DotNettySslSetup? Tls)
{
    /// <summary>Null for a store on one node.</summary>
    /// <exception cref="BadInputException">A setting is wrong.</exception>
    public static ClusterSettings? From(StoreClusterOptions options)
    {
        if (string.IsNullOrEmpty(options.Address))
        {
            return options.Seeds.Count == 0
                ? null
                : throw new BadInputException(
                    "Cluster seeds are given without this node's own address. Add --cluster HOST:PORT, or ShuttleStore:Cluster:Address."
                );
        }

        var tls = ClusterTls.From(options);
        var protocol = tls is null ? "akka.tcp" : "akka.ssl.tcp";
        var self = Parse(protocol, options.Address);
        Address[] seeds =
        [
            .. options
                .Seeds.SelectMany(seed => seed.Split(',', StringSplitOptions.RemoveEmptyEntries))
                .Select(seed => Parse(protocol, seed))
                .Distinct()
                .DefaultIfEmpty(self),
        ];
        if (
            tls is null
            && !options.AllowUnencrypted
            && seeds.Prepend(self).FirstOrDefault(address => !IsLoopback(address.Host!)) is { } exposed
        )
        {
            throw new BadInputException(
                $"The cluster address {NodeName(exposed)} is beyond loopback, so the nodes need mutual TLS. Set ShuttleStore:Cluster:CertificateFile, "
                    + "or ShuttleStore:Cluster:AllowUnencrypted on a network that only the nodes can reach."
            );
        }

        return new ClusterSettings(self, seeds, tls);
    }

    public static string NodeName(Address address) => $"{address.Host}:{address.Port}";

    /// <summary>The inverse of <see cref="NodeName"/>.</summary>
    public Address AddressOf(string node) => Parse(Self.Protocol, node);

    private static Address Parse(string protocol, string text)
    {
        if (
            !Uri.TryCreate($"tcp://{text.Trim()}", UriKind.Absolute, out var uri)
            || uri.Port < 1
            || uri.Host.Length == 0
            || uri.PathAndQuery != "/"
            || uri.UserInfo.Length > 0
        )
        {
            throw new BadInputException(
                $"The cluster address \"{text}\" cannot be read. Write it as HOST:PORT, such as node1:7100."
            );
        }

        if (
            IPAddress.TryParse(uri.DnsSafeHost, out var number)
            && (number.Equals(IPAddress.Any) || number.Equals(IPAddress.IPv6Any))
        )
        {
            throw new BadInputException(
                $"The cluster address {text} names no machine. Give the name or the address by which the other nodes reach it."
            );
        }

        return new Address(protocol, StoreSystem.Name, uri.Host, uri.Port);
    }

    private static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var number) && IPAddress.IsLoopback(number));
}
