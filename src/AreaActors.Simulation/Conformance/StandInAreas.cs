using System.Diagnostics;
using AreaActors.Actors;
using AreaActors.Actors.Hosting;
using AreaActors.Domain;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Simulation.Conformance;

/// <summary>
/// What a floor sees of a store during the conformance check: a clock and open orders. It judges each report as it comes, from an
/// <see cref="IFloor"/> or through the floor's HTTP routes.
/// </summary>
internal sealed class StandInAreas : IAreaAccess
{
    private const double MostSpeed = 100;

    private static readonly Refusal Away = new(
        RefusalKind.Unavailable,
        "The store is away, as part of the check. Try again shortly."
    );

    private readonly Lock gate = new();
    private readonly Stopwatch running = Stopwatch.StartNew();
    private readonly List<WatchedOrder> orders = [];
    private readonly Signal released = new();
    private readonly TaskCompletionSource polled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TimeSpan awayUntil;
    private volatile Breach? breach;

    public StandInAreas(Layout layout, double speed) =>
        (Layout, Speed) = speed is >= 1 and <= MostSpeed
            ? (layout, speed)
            : throw new BadInputException($"The speed is {speed}. Give a number from 1 to {MostSpeed}.");

    public Layout Layout { get; }

    public double Speed { get; }

    public long NowMs => (long)(running.Elapsed.TotalMilliseconds * Speed);

    public bool IsAway => running.Elapsed < awayUntil;

    /// <summary>The first that a report has shown.</summary>
    public Breach? Breach => breach;

    /// <summary>Completes when a controller first asks for orders.</summary>
    public Task Polled => polled.Task;

    /// <summary>Numbers the orders and opens them together. Moves form one convoy.</summary>
    public WatchedOrder[] Open(IEnumerable<FloorOrder> drafts, TimeSpan? outage)
    {
        lock (gate)
        {
            var (before, nowMs) = (orders.Count, NowMs);
            foreach (var draft in drafts)
            {
                var area = Layout.AreaAt(draft.From.X);
                var id = orders.Count(known => known.Area == area) + 1;
                var convoy = draft.Action == FloorAction.Move ? id - (orders.Count - before) : 0;
                orders.Add(
                    new WatchedOrder(Layout, area, draft with { Id = id, ReleasedMs = nowMs, Convoy = convoy })
                    {
                        Outage = outage,
                    }
                );
            }

            released.Raise();
            return [.. orders.Skip(before)];
        }
    }

    /// <summary>The area's open orders.</summary>
    public FloorRelease ReleaseOf(int area)
    {
        lock (gate)
        {
            var all = orders.FindAll(watched => watched.Area == area);
            FloorOrder[] open = [.. all.Where(watched => !watched.IsOver).Select(watched => watched.Order)];
            return new FloorRelease(Layout.Areas[area].Id, open, open.Length > 0 ? open[0].Id : all.Count + 1);
        }
    }

    /// <returns>False if the store is away, and has lost the reports.</returns>
    public bool Hear(int area, IReadOnlyList<FloorReport> reports)
    {
        lock (gate)
        {
            var (isLost, ended) = (IsAway, new List<WatchedOrder>());
            foreach (var report in reports)
            {
                if (orders.Find(known => known.Area == area && known.Order.Id == report.Order) is not { } watched)
                {
                    breach ??= new(FloorRule.TrueReports, $"Area {Layout.Areas[area].Id} never released order {report.Order}.");
                    continue;
                }

                breach ??= watched.Take(report, NowMs, slackMs: (long)(1000 * Speed));
                if (WatchedOrder.IsLast(report))
                {
                    ended.Add(watched);
                }
            }

            if (ended.Find(watched => watched.Outage is not null) is { Outage: { } outage } cause)
            {
                (isLost, awayUntil, cause.Outage) = (true, running.Elapsed + outage, null);
            }

            ended.ForEach(watched => watched.IsOver |= !isLost);
            return !isLost;
        }
    }

    Task<StoreResult<Reply>> IAreaAccess.AskAreaAsync(int area, Query query, CancellationToken cancellation)
    {
        polled.TrySetResult();
        var open = new Reply { Orders = { ReleaseOf(area).Orders.Select(Stored) } };
        return Task.FromResult<StoreResult<Reply>>(IsAway ? new(Away) : new(open));
    }

    Task<Refusal?> IAreaAccess.ReportAsync(int area, IReadOnlyList<FloorReport> reports, CancellationToken cancellation) =>
        Task.FromResult(Hear(area, reports) ? null : Away);

    Task IAreaAccess.NextReleaseAsync() => released.Next;

    private static Order Stored(FloorOrder order) =>
        new()
        {
            Id = order.Id,
            Action = (Order.Types.Kind)order.Action,
            X = order.From.X,
            Y = order.From.Y,
            ToX = order.To.X,
            ToY = order.To.Y,
            ReleasedMs = order.ReleasedMs,
            Bag = order.Bag,
            Convoy = order.Convoy,
            Port = order.Port,
            Request = order.Request,
        };
}
