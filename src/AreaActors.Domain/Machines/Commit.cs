using AreaActors.Domain.Protocol;

namespace AreaActors.Domain.Machines;

/// <summary>How soon a host must call <see cref="Machine.TakeCommit"/>.</summary>
internal enum Urgency
{
    /// <summary>What is pending, if anything, can wait for the next write.</summary>
    None,

    /// <summary>Nobody waits, but acknowledgements and announcements are due. A host may linger briefly to save writes.</summary>
    Soon,

    /// <summary>An order, a note or a reply is waiting.</summary>
    Now,
}

/// <summary>A write and what follows from it. Nothing else in here may be acted on until the entry is in the journal.</summary>
/// <param name="Entry">Null if there is nothing to write.</param>
/// <param name="Packets">From the coordinator, each for the area that it names; from an area, for the coordinator.</param>
/// <param name="Release">Orders for the floor.</param>
/// <param name="Replies">Each with the caller that came with its input.</param>
internal sealed record Commit(
    JournalEntry? Entry,
    IReadOnlyList<Packet> Packets,
    FloorRelease? Release,
    IReadOnlyList<(object Caller, Reply Reply)> Replies
);
