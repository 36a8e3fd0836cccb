namespace AreaActors.SystemTests;

/// <summary>What a <see cref="FaultDrill"/> does to a cluster. Nodes and moments are chosen at random.</summary>
internal enum Fault
{
    Kill,

    /// <summary>Another node is killed the moment that a returning one has made all report ready.</summary>
    KillAtReadiness,

    /// <summary>Any node is killed while one joins and takes its share.</summary>
    KillWhileJoining,

    /// <summary>Any node is killed while one hands over after SIGTERM.</summary>
    KillWhileLeaving,

    /// <summary>SIGSTOP, until the others have taken over.</summary>
    Freeze,

    /// <summary>SIGSTOP for up to three seconds, which must cost the node nothing. Timed from its end.</summary>
    Pause,

    /// <summary>SIGTERM for the next node in turn.</summary>
    RollingRestart,

    /// <summary>A crash of PostgreSQL. This and the next two are timed from its return.</summary>
    DatabaseRestart,
    DatabaseRestartWhileJoining,
    KillWhileDatabaseIsAway,

    /// <summary>This and the next two need a <see cref="SplittableNetwork"/>.</summary>
    CutFromPeers,
    CutFromDatabase,
    CutFromBoth,
}
