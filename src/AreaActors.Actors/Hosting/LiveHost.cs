using System.Collections.Concurrent;
using Akka.Actor;
using AreaActors.Actors.Clock;
using AreaActors.Actors.Machines;
using AreaActors.Actors.Telemetry;
using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Microsoft.Extensions.Logging;

namespace AreaActors.Actors.Hosting;

/// <summary>Connects the actors on a live node to each other, to the floor and its clock, and to logs and metrics.</summary>
internal sealed class LiveHost(
    StoreSettings store,
    ActorSettings settings,
    FloorClock clock,
    IFloor floor,
    StoreMetrics metrics,
    ILoggerFactory logs
) : IMachineHost
{
    /// <summary>The most reports in one message, which keeps it within a network frame.</summary>
    public const int ReportsPerMessage = 1000;

    /// <summary>By the wall's clock, how far a controller's clock may be ahead of the store's.</summary>
    private const double ClockSlackMs = 1000;

    private readonly ILogger logger = logs.CreateLogger(StoreLog.Category);
    private readonly ActivityLog activity = new(logs, store.Layout);
    private readonly TaskCompletionSource<IPlacement> placed = new();
    private readonly TaskCompletionSource allActive = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<MachineId, IActorRef> active = new();
    private readonly ConcurrentDictionary<int, Listener> listeners = new();
    private volatile string? writeProblem;

    public long NowMs => clock.NowMs;

    public ActorSettings Settings => settings;

    /// <summary>The actors start as it is made, so one of them may have to wait a moment for it.</summary>
    public IPlacement Placement
    {
        get => placed.Task.Result;
        set => placed.SetResult(value);
    }

    /// <summary>The machines that this node owns just now.</summary>
    public IReadOnlyDictionary<MachineId, IActorRef> Active => active;

    /// <summary>Completes once this node owns every machine, and fails if one finds its history damaged first.</summary>
    public Task AllActive => allActive.Task;

    /// <summary>Why the journal last failed on this node, unless a write has succeeded since.</summary>
    public string? WriteProblem => writeProblem;

    public Signal Released { get; } = new();

    public Signal Announced { get; } = new();

    public TimeSpan? Until(long floorMs) => clock.Until(floorMs);

    public Machine Create(MachineId id) => id.Create(store.Layout, store.Machines);

    public void Activated(MachineId id, IActorRef actor)
    {
        active[id] = actor;
        logger.Activated(NameOf(id));
        if (active.Count > store.Layout.Areas.Count)
        {
            allActive.TrySetResult();
        }
    }

    public void Act(MachineId id, Commit commit)
    {
        foreach (var packet in commit.Packets)
        {
            Placement.Tell(id.IsCoordinator ? new MachineId(packet.Area) : MachineId.Coordinator, new Mail { Packet = packet });
        }

        if (commit.Release is { } release)
        {
            Release(id, release);
        }

        if (commit.Entry is { } entry)
        {
            writeProblem = null;
            activity.Write(id, entry);
            metrics.Count(entry);
            if (id.IsCoordinator)
            {
                Announced.Raise();
            }
        }
    }

    public void Finished(MachineId id, Round round) => metrics.Time(id, round);

    public void Stopped(MachineId id, IActorRef actor, MachineFailure? failure)
    {
        active.TryRemove(KeyValuePair.Create(id, actor));
        if (failure is null)
        {
            return;
        }

        var reason = failure.Cause.GetBaseException().Message;
        metrics.CountRestart(failure.Kind);
        switch (failure.Kind)
        {
            case FailureKind.Journal:
                // In an outage every machine fails at every try, and the first to do so has said it all.
                if (Interlocked.Exchange(ref writeProblem, reason) is null)
                {
                    logger.JournalFailed(NameOf(id), reason);
                }

                break;
            case FailureKind.Superseded:
                logger.Superseded(NameOf(id));
                break;
            case FailureKind.History when !allActive.Task.IsCompleted && Placement is LocalPlacement:
                allActive.TrySetException(
                    new BadInputException($"{store.Database.Name}: {NameOf(id)} cannot be recovered. {reason}", failure.Cause)
                );
                break;
            default:
                logger.MachineFailed(failure.Cause, NameOf(id));
                break;
        }
    }

    private string NameOf(MachineId id) => id.IsCoordinator ? "the coordinator" : $"area {store.Layout.Areas[id.Area].Id}";

    private void Release(MachineId id, FloorRelease release)
    {
        try
        {
            floor.Release(
                release,
                listeners.GetOrAdd(id.Area, static (area, host) => new Listener(host, new MachineId(area)), this)
            );
        }
        catch (Exception problem)
        {
            // The floor is the host's code. Its orders are journalled, and come again until they are reported over.
            logger.FloorFailed(problem, release.Area);
        }

        if (release.Orders.Count > 0)
        {
            Released.Raise();
        }
    }

    /// <summary>
    /// A machine's time never goes back, so one report from the far future would stop its timers and its unloading for good.
    /// </summary>
    private bool IsTimely(MachineId id, FloorReport report)
    {
        var nowMs = NowMs;
        var isTimely = report.TimeMs <= nowMs + (long)(ClockSlackMs * clock.Speed);
        if (!isTimely)
        {
            logger.ReportFromFuture(report.Order, NameOf(id), report.TimeMs, nowMs);
        }

        return isTimely;
    }

    /// <summary>It follows its area through restarts and from node to node.</summary>
    private sealed class Listener(LiveHost host, MachineId id) : IFloorListener
    {
        public long NowMs => host.NowMs;

        public void Report(IReadOnlyList<FloorReport> reports)
        {
            foreach (var page in reports.Where(report => host.IsTimely(id, report)).Chunk(ReportsPerMessage))
            {
                host.Placement.Tell(id, Mail.Of(page));
            }
        }
    }
}
