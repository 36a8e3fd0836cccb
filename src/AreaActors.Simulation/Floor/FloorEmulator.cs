using AreaActors.Domain;
using AreaActors.Domain.Machines;
using AreaActors.Files.Traces;
using AreaActors.Planning;
using AreaActors.Planning.Moves;

namespace AreaActors.Simulation.Floor;

/// <summary>
/// Shuttles that do as they are told, at the speed that the layout allows. It has no clock or thread: its host asks for
/// <see cref="NextReportMs"/> and calls <see cref="ReportUpTo"/>. It does not look for collisions, which is the verifier's job.
/// </summary>
internal sealed class FloorEmulator(Layout layout) : IFloor
{
    /// <summary>Reports leave on the ticks of a control cycle, as a real controller's do. They carry exact times.</summary>
    public const int CycleMs = 10;

    /// <summary>How long the floor takes to notice a shuttle that does not start.</summary>
    private const int NoticeMs = 2000;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, AreaFloor> areas = [];
    private readonly ReportAgenda agenda = new();
    private readonly HashSet<Cell> blocked = [];

    /// <summary>
    /// Refuses only what no store releases, and takes an order that it did not see released to have started on time. So a new
    /// emulator carries on where a dead one stopped, as hardware would. Without latency, that goes for every order.
    /// </summary>
    public bool FollowsJournal { get; init; }

    /// <summary>If set, gets everything that the shuttles do, as soon as it is settled.</summary>
    public List<TraceRecord>? Trace { get; init; }

    /// <summary>If set, is asked once about each move, load and unload.</summary>
    public Func<FloorOrder, Mishap>? Mishaps { get; set; }

    public IReadOnlySet<Cell> Blocked => blocked;

    /// <summary>When each bag's latest load began that never finished.</summary>
    public Dictionary<string, long> UnfinishedLoadsMs { get; } = [];

    /// <summary>How many orders it keeps in mind, so as not to carry one out twice.</summary>
    public int OrdersRemembered => areas.Values.Sum(area => area.Count);

    /// <summary>When a bag last began to load or unload.</summary>
    public long LastPortUseMs { get; private set; }

    /// <summary>The floor's time at which the next report leaves, or <see cref="Machine.Never"/>.</summary>
    public long NextReportMs
    {
        get
        {
            lock (gate)
            {
                return agenda.NextMs;
            }
        }
    }

    public void Release(FloorRelease release, IFloorListener listener)
    {
        var nowMs = listener.NowMs;
        lock (gate)
        {
            var area = areas.TryGetValue(release.Area, out var known) ? known : areas[release.Area] = new AreaFloor(areas.Count);
            area.ListenTo(listener, nowMs);
            area.ForgetSettled(release);
            var ahead = (Convoy: 0L, Steps: 0, Slowdown: 1.0);
            for (var i = 0; i < release.Orders.Count; i++)
            {
                var order = release.Orders[i];
                var startMs = StartMs(order, area, nowMs);
                if (!area.TryAccept(order.Id, out var latest))
                {
                    if (latest is { } repeated)
                    {
                        Schedule(area, repeated, nowMs);
                    }
                }
                else if (order.Action == FloorAction.Move)
                {
                    ahead = Drive(area, order, startMs, order.Convoy == ahead.Convoy ? ahead : (order.Convoy, int.MaxValue, 1));
                }
                else
                {
                    Work(area, order, startMs);
                }
            }
        }
    }

    /// <summary>Gives each area's listener the reports that are due, together.</summary>
    public void ReportUpTo(long nowMs)
    {
        var batches = new List<(AreaFloor Area, List<FloorReport> Reports)>();
        lock (gate)
        {
            while (agenda.NextMs <= nowMs && agenda.NextMs != Machine.Never)
            {
                foreach (var (number, report) in agenda.TakeNext())
                {
                    var area = areas.GetAt(number).Value;
                    area.Remember(report);
                    if (area.Batch is null)
                    {
                        area.Batch = batches.Count;
                        batches.Add((area, []));
                    }

                    batches[area.Batch.Value].Reports.Add(report.ToReport());
                }
            }

            batches.ForEach(static batch => batch.Area.Batch = null);
        }

        foreach (var (area, reports) in batches)
        {
            area.Listener!.Report(reports);
        }
    }

    /// <summary>
    /// In a simulation the whole round trip lies before the reports, so that a row takes effect on the floor at its own time.
    /// </summary>
    private int ReportDelayMs => FollowsJournal ? layout.LatencyMs : 2 * layout.LatencyMs;

    private long StartMs(FloorOrder order, AreaFloor area, long nowMs) =>
        !FollowsJournal ? nowMs
        : layout.LatencyMs == 0 || order.ReleasedMs < area.ListeningSinceMs ? order.ReleasedMs + layout.LatencyMs
        : Math.Max(nowMs, order.ReleasedMs) + layout.LatencyMs;

    /// <summary>The interlock: a follower goes no farther and no faster than the shuttle ahead.</summary>
    private (long Convoy, int Steps, double Slowdown) Drive(
        AreaFloor area,
        FloorOrder order,
        long startMs,
        (long Convoy, int Steps, double Slowdown) ahead
    )
    {
        var planned = order.From.StepsTo(order.To);
        if (TouchesBlock(area, order))
        {
            Schedule(area, new PendingReport(order.Id, FloorOutcome.Refused, order.From, startMs, startMs));
            return ahead with { Steps = 0 };
        }

        var mishap = Mishaps?.Invoke(order) ?? Mishap.None;
        var allowed = Math.Min(planned, ahead.Steps);
        var steps = Math.Min(allowed, mishap.StallsAfter ?? allowed);
        var slowdown = Math.Max(ahead.Slowdown, mishap.Slowdown);
        var (stop, endMs) = (order.From.Toward(order.To, steps), startMs + NoticeMs);
        if (steps > 0)
        {
            var motion = new Kinematics(layout, order.From, stop);
            var durationMs = Math.Ceiling(motion.Seconds * slowdown * 1000);
            endMs = startMs + (long)durationMs;
            for (var step = 1; step < steps && mishap.Reports(FloorOutcome.Passed); step++)
            {
                var passedMs = startMs + (long)Math.Ceiling(motion.SecondsToCover(step) / motion.Seconds * durationMs);
                var passed = order.From.Toward(stop, step);
                Schedule(area, new PendingReport(order.Id, FloorOutcome.Passed, passed, startMs, passedMs));
            }

            Trace?.Add(TraceRecord.Move(startMs, order.Bag, order.From, stop, endMs));
        }

        var outcome =
            steps < allowed ? FloorOutcome.Stalled
            : steps < planned ? FloorOutcome.HeldBack
            : FloorOutcome.Finished;
        if (mishap.Reports(outcome))
        {
            Schedule(area, new PendingReport(order.Id, outcome, stop, startMs, endMs));
        }

        return (ahead.Convoy, steps, slowdown);
    }

    private void Work(AreaFloor area, FloorOrder order, long startMs)
    {
        var report = new PendingReport(order.Id, FloorOutcome.Finished, order.From, startMs, startMs);
        if (order.Action == FloorAction.Block)
        {
            blocked.Add(order.From);
            area.SurelyBlocked.Add(order.From);
        }
        else if (order.Action == FloorAction.Unblock)
        {
            blocked.Remove(order.From);
            area.SurelyBlocked.Remove(order.From);
        }
        else if (TouchesBlock(area, order))
        {
            report = report with { Outcome = FloorOutcome.Refused };
        }
        else
        {
            UsePort(area, order, report);
            return;
        }

        Schedule(area, report);
    }

    /// <summary>A load or unload that jams leaves its bag where it was.</summary>
    private void UsePort(AreaFloor area, FloorOrder order, PendingReport report)
    {
        var (mishap, isLoad) = (Mishaps?.Invoke(order) ?? Mishap.None, order.Action == FloorAction.Load);
        if (!isLoad && mishap.Reports(FloorOutcome.Started))
        {
            Schedule(area, report with { Outcome = FloorOutcome.Started });
        }

        LastPortUseMs = report.StartedMs;
        report = report with
        {
            Outcome = mishap.StallsAfter is null ? FloorOutcome.Finished : FloorOutcome.Stalled,
            TimeMs = report.StartedMs + (long)Math.Ceiling((isLoad ? layout.LoadSeconds : layout.UnloadSeconds) * 1000),
        };
        if (report.Outcome == FloorOutcome.Finished)
        {
            Trace?.Add(
                isLoad
                    ? TraceRecord.Enter(report.StartedMs, order.Bag, order.Port)
                    : TraceRecord.Leave(report.TimeMs, order.Bag, order.Port, order.Request)
            );
        }

        if (isLoad && report.Outcome != FloorOutcome.Finished)
        {
            UnfinishedLoadsMs[order.Bag] = report.StartedMs;
        }

        if (mishap.Reports(report.Outcome))
        {
            Schedule(area, report);
        }
    }

    private bool TouchesBlock(AreaFloor area, FloorOrder order)
    {
        var closed = FollowsJournal ? area.SurelyBlocked : blocked;
        for (var step = 0; closed.Count > 0 && step <= order.From.StepsTo(order.To); step++)
        {
            if (closed.Contains(order.From.Toward(order.To, step)))
            {
                return true;
            }
        }

        return false;
    }

    private void Schedule(AreaFloor area, PendingReport report, long notBeforeMs = long.MinValue)
    {
        var timeMs = Math.Max(report.TimeMs, notBeforeMs) + ReportDelayMs;
        agenda.Add(timeMs + ((CycleMs - (timeMs % CycleMs)) % CycleMs), area.Number, report);
    }

    /// <summary>Adds to the trace what a person did, from any thread.</summary>
    public void Witness(TraceRecord byHand)
    {
        lock (gate)
        {
            Trace?.Add(byHand);
        }
    }
}
