using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Telemetry;

/// <summary>What a node says about itself.</summary>
internal static partial class StoreLog
{
    public const string Category = "AreaActors.Store";

    [LoggerMessage(1, LogLevel.Information, "Opened {Database} with the layout {Layout}, of {Areas} areas, for {Floor}")]
    public static partial void Opened(this ILogger logger, string database, string layout, int areas, string floor);

    [LoggerMessage(
        31,
        LogLevel.Warning,
        "Made a new, empty store in {Database} with the layout {Layout}, of {Areas} areas, for {Floor}"
    )]
    public static partial void MadeNew(this ILogger logger, string database, string layout, int areas, string floor);

    [LoggerMessage(32, LogLevel.Warning, "Events cannot be read from the database, and their readers wait: {Reason}")]
    public static partial void EventsUnreadable(this ILogger logger, string reason);

    [LoggerMessage(2, LogLevel.Information, "This node now runs {Machine}")]
    public static partial void Activated(this ILogger logger, string machine);

    [LoggerMessage(
        3,
        LogLevel.Warning,
        "The journal of {Machine} failed, and it will recover once the database is back: {Reason}"
    )]
    public static partial void JournalFailed(this ILogger logger, string machine, string reason);

    [LoggerMessage(4, LogLevel.Warning, "Another node has taken over {Machine}, so this one stands back")]
    public static partial void Superseded(this ILogger logger, string machine);

    [LoggerMessage(5, LogLevel.Error, "A fault stopped {Machine}, which restarts from its journal")]
    public static partial void MachineFailed(this ILogger logger, Exception cause, string machine);

    [LoggerMessage(6, LogLevel.Error, "The floor did not take the orders of area {Area}, which will be sent again")]
    public static partial void FloorFailed(this ILogger logger, Exception cause, string area);

    [LoggerMessage(7, LogLevel.Error, "{Database} is away, and calls are refused until it is back: {Reason}")]
    public static partial void DatabaseAway(this ILogger logger, string database, string reason);

    [LoggerMessage(8, LogLevel.Information, "{Database} is back")]
    public static partial void DatabaseBack(this ILogger logger, string database);

    [LoggerMessage(
        30,
        LogLevel.Warning,
        "The clock of the machine that holds {Database} has moved by {Seconds} s against this node's. "
            + "The floor's clock runs on as it was"
    )]
    public static partial void ClockStepped(this ILogger logger, string database, double seconds);

    [LoggerMessage(9, LogLevel.Warning, "Old history could not be pruned this time: {Reason}")]
    public static partial void PruningFailed(this ILogger logger, string reason);

    [LoggerMessage(10, LogLevel.Information, "Node {Node} is {Status}")]
    public static partial void NodeChanged(this ILogger logger, string node, string status);

    [LoggerMessage(
        11,
        LogLevel.Warning,
        "This node has yet to join a cluster through {Seeds}. Check that they run, are written as they name themselves, and trust its certificate"
    )]
    public static partial void StillJoining(this ILogger logger, string seeds);

    [LoggerMessage(12, LogLevel.Critical, "{Reason}")]
    public static partial void NodeFailed(this ILogger logger, string reason);

    [LoggerMessage(
        13,
        LogLevel.Error,
        "A report on order {Order} of {Machine} was dropped: it is dated {TimeMs}, and the floor's clock reads {NowMs}. "
            + "Stamp reports with the listener's NowMs"
    )]
    public static partial void ReportFromFuture(this ILogger logger, long order, string machine, long timeMs, long nowMs);

    [LoggerMessage(20, LogLevel.Warning, "Node {Node} is lost, and its work moves to the others: {Reason}")]
    public static partial void NodeLost(this ILogger logger, string node, string reason);

    [LoggerMessage(21, LogLevel.Information, "Service is back, {Seconds} s after the loss was logged")]
    public static partial void ServiceBack(this ILogger logger, double seconds);

    [LoggerMessage(22, LogLevel.Warning, "This node cannot use the table {Table}, so no node can be replaced: {Reason}")]
    public static partial void RosterFailed(this ILogger logger, string table, string reason);

    [LoggerMessage(23, LogLevel.Error, "A fault stopped this node's {Work}")]
    public static partial void WorkFailed(this ILogger logger, Exception cause, string work);

    [LoggerMessage(EventId = 24, Message = "Akka: {Text}")]
    public static partial void AkkaSaid(this ILogger logger, LogLevel level, Exception? cause, string text);
}
