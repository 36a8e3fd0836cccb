using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Hosting.Logging;
using AreaActors.Actors.Clustering;
using AreaActors.Planning;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Hosting;

/// <summary>Makes an actor system of the store's own.</summary>
internal static class StoreSystem
{
    public const string Name = "area-actors";

    /// <param name="logs">Where Akka's logs go.</param>
    /// <param name="cluster">Null for a store on one node. The system listens, but has yet to join.</param>
    /// <param name="overrides">Settings that win over the usual ones.</param>
    /// <exception cref="BadInputException">The cluster address cannot be listened on.</exception>
    public static ActorSystem Create(ILoggerFactory logs, ClusterSettings? cluster, Config? overrides = null)
    {
        var config = Hocon.Embedded("system.conf");
        if (cluster is not null)
        {
            config = ConfigurationFactory
                .ParseString(
                    $$"""
                    akka.remote.dot-netty.tcp {
                      hostname = {{Hocon.Quoted(cluster.Self.Host!)}}
                      port = {{cluster.Self.Port}}
                      # Without this, Akka passes over the certificate in silence.
                      enable-ssl = {{(cluster.Tls is null ? "off" : "on")}}
                    }
                    """
                )
                .WithFallback(Hocon.Embedded("cluster.conf"))
                .WithFallback(config);
        }

        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(overrides?.WithFallback(config) ?? config),
            new LoggerFactorySetup(logs)
        );
        try
        {
            return ActorSystem.Create(Name, cluster?.Tls is { } tls ? setup.And(tls) : setup);
        }
        catch (Exception problem) when (cluster is not null && SocketErrorIn(problem) is { } socket)
        {
            throw new BadInputException(
                $"The cluster address {ClusterSettings.NodeName(cluster.Self)} cannot be listened on: {socket.Message}. "
                    + "Give an address of this machine, and a free port.",
                problem
            );
        }
    }

    private static SocketException? SocketErrorIn(Exception? problem) =>
        problem is null ? null : problem as SocketException ?? SocketErrorIn(problem.InnerException);
}
