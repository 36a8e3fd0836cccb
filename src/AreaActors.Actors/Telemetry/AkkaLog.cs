using System.Security.Authentication;
using System.Text.RegularExpressions;
using Akka.Actor;
using Akka.Event;
using Akka.Hosting.Logging;
using AreaActors.Actors.Databases;
using Microsoft.Extensions.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace AreaActors.Actors.Telemetry;

/// <summary>
/// Passes Akka's logs to the host. What Akka says of every lost node, and what it has said in the last minute, goes to the
/// debug level: the store's own lines tell that story. Only a fault in a program keeps its stack trace.
/// </summary>
internal sealed partial class AkkaLog : LoggerFactoryLogger
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMinutes(1);

    private readonly HashSet<string> said = [];
    private readonly ILogger logger = Context
        .System.Settings.Setup.Get<LoggerFactorySetup>()
        .Value.LoggerFactory.CreateLogger<ActorSystem>();

    private DateTime forgottenAt;

    protected override void Log(LogEvent log, ActorPath path)
    {
        if ((log.Timestamp - forgottenAt).Duration() > RepeatAfter)
        {
            forgottenAt = log.Timestamp;
            said.Clear();
        }

        var cause = log.Cause?.GetBaseException();
        var text = $"{FirstLine(log.Message?.ToString())} {FirstLine(cause?.Message)}".Trim();
        var level =
            log is not (Warning or Error) || PartOfFailover().IsMatch(text) || !said.Add(Incidentals().Replace(text, ""))
                ? LogLevel.Debug
            : log is Error ? LogLevel.Error
            : LogLevel.Warning;
        var isFault = log is Error && cause is SystemException && !IsFromOutside(cause);
        var trace = isFault || level == LogLevel.Debug ? log.Cause : null;

        // When a plugin cannot be made, the exception quotes its settings, and with them the database's password.
        logger.AkkaSaid(level, trace?.ToString().Contains("connection-string") is true ? cause : trace, text);
    }

    private static string? FirstLine(string? text) => text?.Split('\n', 2)[0].Trim();

    private static bool IsFromOutside(Exception cause) =>
        Database.IsOutage(cause) || cause is AuthenticationException or OperationCanceledException;

    [GeneratedRegex(
        "Tried to associate with unreachable|Association with remote system .* has failed|AssociationError|Disassociated"
            + "|irrecoverably failed|quarantined|Ignoring stale ACK|No response from remote|Connection (refused|reset)"
            + "|Rejected incoming connection|TLS handshake failed.*(Channel is closed|Failed to write)"
            + "|Marking node|has been downed|Couldn't join seed nodes|heartbeat was delayed|heartbeat interval is growing"
            + "|Trying to register to coordinator|No coordinator found to register|Requested shard homes|during hand off"
            + "|The ShardCoordinator was unable|Graceful shutdown of shard region|flushing might not have been successful"
    )]
    private static partial Regex PartOfFailover();

    // Client ports and channel ids differ from one repeat to the next.
    [GeneratedRegex(@":\d{5}\b|Id=\w+")]
    private static partial Regex Incidentals();
}
