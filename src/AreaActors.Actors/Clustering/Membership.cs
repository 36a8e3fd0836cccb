using System.Diagnostics;
using Akka.Actor;
using AreaActors.Actors.Databases;
using AreaActors.Actors.Telemetry;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Clustering;

/// <summary>
/// Keeps this node in the <see cref="Roster"/>, and Akka's cluster in step with it. It runs on a thread of its own, so that a
/// node whose actors are busy still beats. While the database is away it decides nothing, and nobody could be served anyway.
/// </summary>
internal sealed class Membership : IAsyncDisposable
{
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan WarnEvery = TimeSpan.FromSeconds(15);

    // A node that has just joined the last member needs a beat or two to say so.
    private static readonly TimeSpan FoundingDelay = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stop = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ClusterSettings settings;
    private readonly ClusterView view;
    private readonly Roster roster;
    private readonly Arbiter arbiter;
    private readonly RosterLog log;
    private readonly Vitals vitals;
    private readonly ILogger logger;
    private readonly Task running;
    private IReadOnlyList<RosterRow> nodes = [];
    private TimeSpan clusterSeenAt;
    private TimeSpan warnedAt;
    private bool hasWarnedOfRoster;

    public Membership(
        ActorSystem system,
        ClusterSettings settings,
        PostgresDatabase database,
        Vitals vitals,
        ServiceWatch service,
        ILogger logger
    )
    {
        (this.settings, this.vitals, this.logger) = (settings, vitals, logger);
        view = new ClusterView(system, settings);
        roster = new Roster(database, view.Uid, ClusterSettings.NodeName(settings.Self));
        arbiter = new Arbiter(view.Uid, PortProbe.Try);
        log = new RosterLog(logger, service);
        running = vitals.Watch("membership of the cluster", Sql.OffPool(Run));
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        roster.Dispose();
        stop.Dispose();
    }

    private bool Run()
    {
        var isIn = true;
        do
        {
            Try(() => isIn = Beat());
        } while (isIn && !stop.Token.WaitHandle.WaitOne(Pace) && !view.HasEnded);

        Try(roster.Leave);
        vitals.Fail(Vitals.NoLongerAMember);
        return true;
    }

    private void Try(Action step)
    {
        try
        {
            step();
            hasWarnedOfRoster = false;
        }
        catch (Exception problem) when (Database.IsOutage(problem))
        {
            arbiter.Interrupt();
            if (!hasWarnedOfRoster && IsWarningDue())
            {
                hasWarnedOfRoster = true;
                logger.RosterFailed(Roster.Table, problem.Message);
            }
        }
    }

    /// <summary>False once this node has been evicted.</summary>
    private bool Beat()
    {
        var (standing, unheard) = (view.Standing, view.Unheard(nodes));
        var rows = roster.Beat(standing, unheard);
        if (rows.FirstOrDefault(row => row.Uid == view.Uid) is var own and not { Departure: null })
        {
            var reason = RosterLog.Reason(own?.Departure);
            vitals.Fail($"This node is no longer a member of its cluster: {reason}. Start it again to rejoin.");
            view.DownSelf();
            return false;
        }

        log.Write(rows, unheard);
        view.Follow(rows);
        nodes = [.. rows.Where(row => row.Departure is null)];
        foreach (var (row, departure) in arbiter.Judge(nodes, clock.Elapsed))
        {
            roster.TryEvict(row, departure);
        }

        if (standing == NodeStanding.Outside)
        {
            Enter();
        }
        else
        {
            warnedAt = clock.Elapsed;
        }

        return true;
    }

    // Left to itself, Akka would found a second cluster whenever the first seed restarted and could not reach the others in time.
    private void Enter()
    {
        var members = nodes.Where(row => row.Uid != view.Uid && row.Standing != NodeStanding.Outside).ToList();
        clusterSeenAt = members.Count > 0 ? clock.Elapsed : clusterSeenAt;
        var hasWaited = nodes.Count == 1 || clock.Elapsed - clusterSeenAt >= FoundingDelay;
        if (settings.Seeds.Contains(settings.Self) && hasWaited && roster.TryFound())
        {
            view.Found();
            return;
        }

        // A row with no session may come from a backup, and name a node of another store.
        view.JoinThrough(members.Where(row => row.HasSession).Select(row => row.Node));
        if (IsWarningDue())
        {
            logger.StillJoining(string.Join(", ", settings.Seeds.Select(ClusterSettings.NodeName)));
        }
    }

    private bool IsWarningDue()
    {
        var isDue = clock.Elapsed - warnedAt >= WarnEvery;
        warnedAt = isDue ? clock.Elapsed : warnedAt;
        return isDue;
    }
}
