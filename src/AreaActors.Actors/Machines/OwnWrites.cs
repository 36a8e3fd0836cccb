using System.Diagnostics;
using AreaActors.Domain.Protocol;

namespace AreaActors.Actors.Machines;

/// <summary>
/// What one owner remembers over the restarts of its actor: where its own writes ended. An owner that has been fenced out
/// restarts like any whose write failed, and without this it would activate again and fence its successor out in turn.
/// </summary>
internal sealed class OwnWrites
{
    private const int AttemptsKept = 64;

    private readonly Queue<JournalEntry> unconfirmed = new();

    // While a standby is away every attempt lands and reports failure, and in time there are more than are kept above.
    private readonly Dictionary<long, JournalEntry> landed = [];
    private long confirmed;
    private long reached;
    private long? supersededAt;

    /// <summary>What showed a loss when the database was opened. It is kept until this owner has journalled it.</summary>
    public string? LossAtOpening { get; set; }

    /// <summary>Recovery uses no snapshot after this number. It is lowered when a machine cannot restore one.</summary>
    public long LastUsableSnapshot { get; set; } = long.MaxValue;

    /// <summary>A write that reports failure may yet be in the journal.</summary>
    public void Attempt(JournalEntry entry)
    {
        unconfirmed.Enqueue(entry);
        if (unconfirmed.Count > AttemptsKept)
        {
            unconfirmed.Dequeue();
        }
    }

    public void Confirm(long number)
    {
        (confirmed, reached, LossAtOpening) = (number, number, null);
        unconfirmed.Clear();
        landed.Clear();
    }

    /// <summary>A snapshot is saved only once its entry is confirmed, so it shows how far the journal had come.</summary>
    public void SawSnapshot(long number) => reached = Math.Max(reached, number);

    /// <summary>What shows that a journal which ends at this number has lost confirmed entries, or null.</summary>
    public string? FindLoss(MachineId id, long lastNumber) =>
        lastNumber < reached ? $"The journal of {id} ends at entry {lastNumber}, and had reached {reached}." : LossAtOpening;

    /// <summary>Whether a recovered entry is another owner's, written after this one's last.</summary>
    public bool IsForeign(long number, JournalEntry? entry)
    {
        if (confirmed == 0 || number <= confirmed)
        {
            return false;
        }

        if (entry is not null && unconfirmed.Contains(entry))
        {
            landed[number] = entry;
        }

        return !landed.TryGetValue(number, out var own) || !own.Equals(entry);
    }

    /// <summary>
    /// Whether to activate after a recovery. An owner whose node outlives the wait is the rightful one after all: what it
    /// saw was the last write of a node that has since been downed.
    /// </summary>
    public bool MayActivate(bool sawForeignEntry, TimeSpan standBack)
    {
        if (sawForeignEntry && Stopwatch.GetElapsedTime(supersededAt ??= Stopwatch.GetTimestamp()) < standBack)
        {
            return false;
        }

        (supersededAt, confirmed) = (null, sawForeignEntry ? 0 : confirmed);
        return true;
    }
}
