namespace AreaActors.Actors.Machines;

/// <summary>How actors pace their writes and restarts.</summary>
internal sealed record ActorSettings
{
    /// <summary>How long acknowledgements and announcements wait for a write to ride on. Null for as long as it takes.</summary>
    public TimeSpan? Linger { get; init; } = TimeSpan.FromMilliseconds(25);

    /// <summary>The fewest events between snapshots, which is about the most that a recovery replays.</summary>
    public int EventsPerSnapshot { get; init; } = 5000;

    /// <summary>Whether old snapshots are left to the pruner, which keeps some for exports.</summary>
    public bool KeepsOldSnapshots { get; init; }

    /// <summary>
    /// Whether a journal can change under its owner, by another node or by a failover of the database. The owner then checks
    /// where the journal ends before it answers or sends anything that it has no entry to write for.
    /// </summary>
    public bool ChecksJournalEnd { get; init; }

    /// <summary>What showed, when the database was opened, that it has lost entries. Every machine then halts.</summary>
    public string? LossAtOpening { get; init; }

    /// <summary>The machine's clocks.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    public TimeSpan ShortestBackOff { get; init; } = TimeSpan.FromMilliseconds(200);

    public TimeSpan LongestBackOff { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long a superseded owner keeps out of the journal: longer than a downed node takes to stop.</summary>
    public TimeSpan StandBack { get; init; } = TimeSpan.FromSeconds(20);
}
