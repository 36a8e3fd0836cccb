using Akka.Event;
using Akka.Persistence;
using AreaActors.Domain.Protocol;
using Snapshot = AreaActors.Domain.Protocol.Snapshot;

namespace AreaActors.Actors.Machines;

// Recovery, and the snapshots that bound it.
internal sealed partial class MachineActor
{
    // About the size of an event. A large state is saved less often, so snapshots never write much more than the journal does.
    private const int BytesPerEvent = 50;

    private long replayed;
    private long lastSnapshot;
    private int eventsSinceSnapshot;
    private int eventsInSnapshot;
    private bool sawForeignEntry;

    public override Recovery Recovery => new(new SnapshotSelectionCriteria(ownWrites.LastUsableSnapshot));

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer offer:
                Restore(offer.Metadata.SequenceNr, (Snapshot)offer.Snapshot);
                break;
            case JournalEntry entry:
                Replay(entry);
                break;
            case RecoveryCompleted when failure is null:
                Activate();
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) =>
        failure ??= new MachineFailure(
            reason.GetBaseException() is InvalidDataException || message is JournalEntry
                ? FailureKind.History
                : FailureKind.Journal,
            reason
        );

    private void Restore(long number, Snapshot snapshot)
    {
        (replayed, lastSnapshot, sawForeignEntry) = (number, number, ownWrites.IsForeign(number, null));
        eventsInSnapshot = snapshot.CalculateSize() / BytesPerEvent;
        ownWrites.SawSnapshot(number);
        try
        {
            machine.Restore(snapshot);
        }
        catch (Exception problem)
        {
            ownWrites.LastUsableSnapshot = number - 1;
            Fail(FailureKind.Machine, problem);
        }
    }

    private void Replay(JournalEntry entry)
    {
        CheckNothingIsMissing(++replayed);
        sawForeignEntry |= ownWrites.IsForeign(replayed, entry);
        eventsSinceSnapshot += entry.Events.Count;
        machine.Replay(entry);
    }

    private void CheckNothingIsMissing(long expected)
    {
        if (LastSequenceNr != expected)
        {
            throw new InvalidDataException(
                $"Entries of {id} before number {LastSequenceNr} are missing, and no sound snapshot covers them. Restore a backup."
            );
        }
    }

    private void Activate()
    {
        if (!ownWrites.MayActivate(sawForeignEntry, host.Settings.StandBack))
        {
            Fail(FailureKind.Superseded, new InvalidOperationException($"Another owner has written to the journal of {id}."));
            return;
        }

        try
        {
            machine.Activate(host.NowMs);
            if (ownWrites.FindLoss(id, replayed) is { } evidence)
            {
                machine.Halt(evidence);
            }

            Arrived();
        }
        catch (Exception problem)
        {
            Fail(FailureKind.Machine, problem);
        }
    }

    private Snapshot? SnapshotIfDue(JournalEntry entry)
    {
        eventsSinceSnapshot += entry.Events.Count;
        if (eventsSinceSnapshot < Math.Max(host.Settings.EventsPerSnapshot, eventsInSnapshot))
        {
            return null;
        }

        var snapshot = machine.TakeSnapshot();
        (eventsSinceSnapshot, eventsInSnapshot) = (0, snapshot.CalculateSize() / BytesPerEvent);
        return snapshot;
    }

    private void Save(Snapshot? snapshot)
    {
        if (snapshot is not null)
        {
            SaveSnapshot(snapshot);
        }
    }

    private void TakeSnapshotNews(object message)
    {
        switch (message)
        {
            case SaveSnapshotSuccess saved:
                // The one before stays, in case this one is damaged later.
                if (lastSnapshot > 1 && !host.Settings.KeepsOldSnapshots)
                {
                    DeleteSnapshots(new SnapshotSelectionCriteria(lastSnapshot - 1));
                }

                (lastSnapshot, ownWrites.LastUsableSnapshot) = (saved.Metadata.SequenceNr, long.MaxValue);
                break;
            case SaveSnapshotFailure or DeleteSnapshotsFailure:
                Log.Warning("Snapshots of {0} could not be renewed, so its next recovery may be slower: {1}", id, message);
                break;
        }
    }
}
