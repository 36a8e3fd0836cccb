using Akka.Actor;
using AreaActors.Domain.Machines;

namespace AreaActors.Actors.Machines;

/// <summary>
/// What surrounds the machines' actors: a live node, a simulation or a test. Actors call it from their own threads.
/// </summary>
internal interface IMachineHost
{
    long NowMs { get; }

    ActorSettings Settings { get; }

    /// <summary>Null where the host sends <see cref="MachineActor.Wake"/> itself.</summary>
    TimeSpan? Until(long floorMs);

    Machine Create(MachineId id);

    /// <summary>The machine's activation is journalled: it is the owner now.</summary>
    void Activated(MachineId id, IActorRef actor);

    /// <summary>Sends the packets and releases the orders of a commit whose entry, if it has one, is journalled.</summary>
    void Act(MachineId id, Commit commit);

    /// <summary>All that follows from some messages has been done, but for what may wait.</summary>
    void Finished(MachineId id, Round round);

    /// <summary>The actor has stopped, with its reason unless it was told to.</summary>
    void Stopped(MachineId id, IActorRef actor, MachineFailure? failure);
}

/// <summary>One round of deciding, and of writing if there was anything to write.</summary>
/// <param name="Messages">How many inputs and wake-ups it took in.</param>
/// <param name="WakeAtMs">When the machine next wants to decide.</param>
/// <param name="Planning">The time spent deciding.</param>
/// <param name="Writing">The time spent waiting for the journal, or null if nothing was written.</param>
internal readonly record struct Round(int Messages, long WakeAtMs, TimeSpan Planning, TimeSpan? Writing);

/// <summary>Why an actor stopped.</summary>
internal enum FailureKind
{
    /// <summary>The journal could not be read or written.</summary>
    Journal,

    /// <summary>The journal was read, and is damaged or incomplete.</summary>
    History,

    /// <summary>The machine threw.</summary>
    Machine,

    /// <summary>Another owner has written to its journal.</summary>
    Superseded,
}

internal sealed record MachineFailure(FailureKind Kind, Exception Cause);
