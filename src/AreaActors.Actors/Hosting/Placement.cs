using Akka.Actor;
using AreaActors.Actors.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Actors.Hosting;

/// <summary>Runs the machines' actors, and gets messages to them wherever they are. Any message may be lost.</summary>
internal interface IPlacement
{
    /// <summary>Completes when one of this node's top actors stops, which nothing restarts.</summary>
    Task Ended { get; }

    void Tell(MachineId id, Mail mail);

    /// <summary>Gives a <see cref="Reply"/> or <see cref="Away"/>, or throws <see cref="AskTimeoutException"/>.</summary>
    Task<object> AskAsync(MachineId id, Mail mail, TimeSpan timeout, CancellationToken cancellation);

    /// <summary>Each area's node, or null for one that has none just now.</summary>
    Task<IReadOnlyList<string?>> LocateAreasAsync(CancellationToken cancellation);

    /// <summary>Stops this node's actors, for an actor system that goes on without them.</summary>
    Task StopAsync();

    protected static async Task StopAll(IEnumerable<IActorRef> actors) =>
        await ((Task)Task.WhenAll(actors.Select(actor => actor.GracefulStop(TimeSpan.FromSeconds(5))))).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
}

/// <summary>All the machines on this node.</summary>
internal sealed class LocalPlacement(ActorSystem system, IMachineHost host, Layout layout) : IPlacement
{
    private readonly Dictionary<MachineId, IActorRef> actors = MachineId
        .All(layout)
        .ToDictionary(id => id, id => system.ActorOf(MachineActor.Supervised(id, host), $"area-actors-{id}"));

    public Task Ended => field ??= Task.WhenAny(actors.Values.Select(actor => actor.WatchAsync()));

    public void Tell(MachineId id, Mail mail) => actors[id].Tell(mail, ActorRefs.NoSender);

    public Task<object> AskAsync(MachineId id, Mail mail, TimeSpan timeout, CancellationToken cancellation) =>
        actors[id].Ask<object>(mail, timeout, cancellation);

    public Task<IReadOnlyList<string?>> LocateAreasAsync(CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<string?>>([.. layout.Areas.Select(_ => "local")]);

    public Task StopAsync() => IPlacement.StopAll(actors.Values);
}
