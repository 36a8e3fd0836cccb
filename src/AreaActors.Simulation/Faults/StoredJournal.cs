using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using Google.Protobuf;

namespace AreaActors.Simulation.Faults;

/// <summary>One machine's journal and latest snapshot, as the bytes that a database would hold.</summary>
internal sealed class StoredJournal(Func<Machine> create, Action<JournalEntry> stored)
{
    private readonly List<byte[]> entries = [];
    private (int Length, byte[] State)? snapshot;
    private byte[]? stateAtEnd;

    public int Length => entries.Count;

    /// <summary>The sequence number is the journal's unique key, so an owner that has missed an entry can add none.</summary>
    /// <param name="number">Counts from 1.</param>
    /// <param name="entry">What to store.</param>
    /// <param name="state">If known, the writer's state with this entry, which a recovery from here must give again.</param>
    public bool TryAppend(int number, JournalEntry entry, byte[]? state)
    {
        if (number != entries.Count + 1)
        {
            return false;
        }

        entries.Add(entry.ToByteArray());
        stateAtEnd = state;
        stored(entry);
        return true;
    }

    public void SaveSnapshot(int length, byte[] state) => snapshot = (length, state);

    public Machine Recover()
    {
        var machine = create();
        if (snapshot is { State: var state })
        {
            machine.Restore(Snapshot.Parser.ParseFrom(state));
        }

        for (var i = snapshot?.Length ?? 0; i < entries.Count; i++)
        {
            machine.Replay(JournalEntry.Parser.ParseFrom(entries[i]));
        }

        if (stateAtEnd is not null && !machine.TakeSnapshot().ToByteArray().AsSpan().SequenceEqual(stateAtEnd))
        {
            throw new BrokenPromiseException(
                $"The state that {machine.PersistenceId} recovered is not the one that it had at write {entries.Count}."
            );
        }

        return machine;
    }
}
