using Akka.Persistence;

namespace AreaActors.Actors.Journal;

/// <summary>
/// Recovers an empty history and stops. A process's first recovery spends seconds on compiling the journal's queries, and
/// without this the first areas to move to a new node would stand still for that long.
/// </summary>
internal sealed class JournalWarmUp : UntypedPersistentActor
{
    public JournalWarmUp() => (JournalPluginId, SnapshotPluginId) = (JournalPlugins.Journal, JournalPlugins.Snapshots);

    public override string PersistenceId => "warm-up";

    protected override void OnReplaySuccess() => Context.Stop(Self);

    protected override void OnRecover(object message) { }

    protected override void OnCommand(object message) { }

    // The machines report the same trouble, if it lasts.
    protected override void OnRecoveryFailure(Exception reason, object? message = null) { }
}
