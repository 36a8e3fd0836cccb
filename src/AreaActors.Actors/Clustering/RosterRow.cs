namespace AreaActors.Actors.Clustering;

/// <summary>One run of one node, as the <see cref="Roster"/> has it.</summary>
/// <param name="Uid">Akka's number for this run.</param>
/// <param name="Node">Its cluster address, as HOST:PORT.</param>
/// <param name="Standing">What it last said of itself.</param>
/// <param name="Beats">Changes with each of its heartbeats.</param>
/// <param name="Unheard">The uids of the nodes that it should hear from, and does not.</param>
/// <param name="HasSession">Whether its connection to the database is open.</param>
/// <param name="Departure">Why it is out of the cluster for good, or null while it is not.</param>
internal sealed record RosterRow(
    int Uid,
    string Node,
    NodeStanding Standing,
    long Beats,
    IReadOnlyList<int> Unheard,
    bool HasSession,
    Departure? Departure
);

/// <summary>How far a node is into Akka's cluster. The names are stored.</summary>
internal enum NodeStanding
{
    Outside,
    Joining,
    Up,
    Leaving,
}

/// <summary>How a node's run ended. The names are stored.</summary>
internal enum Departure
{
    /// <summary>It stopped by itself.</summary>
    Left,

    /// <summary>Its database session and its port are both closed.</summary>
    Died,

    /// <summary>Its heartbeats no longer reach the database.</summary>
    FellSilent,

    /// <summary>It reaches the database, but not the nodes that carry on.</summary>
    CutOff,
}
