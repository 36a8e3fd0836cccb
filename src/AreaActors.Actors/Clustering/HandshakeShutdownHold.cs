using Akka;
using Akka.Actor;
using Akka.Cluster;

namespace AreaActors.Actors.Clustering;

/// <summary>
/// Akka shuts a node down whenever a TLS handshake that it began fails, even if the peer merely died or hung in the middle.
/// One lost node could so take the others with it. That shutdown cannot be turned off or undone, so it is held in its first
/// phase, which does nothing, until the node really has to stop. The peer is still refused.
/// </summary>
internal sealed class HandshakeShutdownHold
{
    // The type is internal to Akka. AkkaInsidesTests fails if an upgrade renames it, or no longer shuts down.
    private const string HandshakeFailed = "TlsHandshakeFailureReason";

    private readonly TaskCompletionSource<Done> released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public HandshakeShutdownHold(ActorSystem system)
    {
        var shutdown = CoordinatedShutdown.Get(system);
        shutdown.AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "outlive-a-failed-handshake", () =>
        {
            IsHolding = shutdown.ShutdownReason?.GetType().Name == HandshakeFailed;
            return IsHolding ? released.Task : Task.FromResult(Done.Instance);
        });
        Cluster.Get(system).RegisterOnMemberRemoved(Release);
    }

    /// <summary>Whether a handshake has failed, and Akka's shutdown waits here.</summary>
    public bool IsHolding { get; private set; }

    public void Release() => released.TrySetResult(Done.Instance);
}
