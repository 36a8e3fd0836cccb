using AreaActors.Domain;
using AreaActors.Planning;
using AreaActors.Planning.Moves;

namespace AreaActors.Simulation.Conformance;

/// <summary>An order of the conformance check, and what the floor has said of it.</summary>
internal sealed class WatchedOrder(Layout layout, int area, FloorOrder order)
{
    /// <summary>Real shuttles are a little quicker than their data sheet, and their reports are stamped late.</summary>
    private const double LeastShareOfTime = 0.5;

    private FloorReport? first;

    public int Area => area;

    public FloorOrder Order => order;

    /// <summary>If set, the store goes away for so long by the wall's clock at the first last report, which is lost.</summary>
    public TimeSpan? Outage { get; set; }

    /// <summary>The first last report that the floor sent, even if it was lost.</summary>
    public FloorReport? Ending { get; private set; }

    /// <summary>Whether a last report has reached the store.</summary>
    public bool IsOver { get; set; }

    /// <summary>Whether it has been sent again after it was settled.</summary>
    public bool IsSentLate { get; set; }

    /// <summary>How long it takes by the layout.</summary>
    public double ShortestMs =>
        1000
        * order.Action switch
        {
            FloorAction.Move => new Kinematics(layout, order.From, order.To).Seconds,
            FloorAction.Load => layout.LoadSeconds,
            FloorAction.Unload => layout.UnloadSeconds,
            _ => 0,
        };

    public static bool IsLast(FloorReport report) => report.Outcome is not (FloorOutcome.Started or FloorOutcome.Passed);

    /// <param name="report">One of this order.</param>
    /// <param name="nowMs">The store's clock.</param>
    /// <param name="slackMs">How far the floor's clock may be off.</param>
    public Breach? Take(FloorReport report, long nowMs, long slackMs)
    {
        var earlier = Ending ?? first;
        (first, Ending) = (first ?? report, Ending ?? (IsLast(report) ? report : null));
        if (earlier is not null && earlier.StartedMs != report.StartedMs)
        {
            return new Breach(
                IsSentLate ? FloorRule.IgnoreSettled : FloorRule.OnlyOnce,
                $"{this} came again, and was reported as begun both at {earlier.StartedMs} ms and at {report.StartedMs} ms."
            );
        }

        return Untruth(report, nowMs, slackMs) is { } untruth ? new Breach(FloorRule.TrueReports, $"{this} {untruth}.") : null;
    }

    public override string ToString() =>
        $"Order {order.Id} of area {layout.Areas[area].Id} ("
        + order.Action switch
        {
            FloorAction.Move => $"move {order.Bag} from {order.From} to {order.To})",
            FloorAction.Load or FloorAction.Unload => $"{$"{order.Action}".ToLowerInvariant()} {order.Bag} at {order.Port})",
            _ => $"{$"{order.Action}".ToLowerInvariant()} {order.From})",
        };

    private string? Untruth(FloorReport report, long nowMs, long slackMs) =>
        report switch
        {
            _ when order.From.StepsTo(report.Cell) + report.Cell.StepsTo(order.To) > order.From.StepsTo(order.To) =>
                $"was reported on {report.Cell}, which is not on its way",
            { Outcome: FloorOutcome.Finished } when report.Cell != order.To => $"was reported finished on {report.Cell}",
            { Outcome: FloorOutcome.Refused } when report.Cell != order.From => $"was reported refused, yet on {report.Cell}",
            _ when IsLast(report) && (Ending!.Outcome, Ending.Cell) != (report.Outcome, report.Cell) =>
                $"ended both as {Ending.Outcome} on {Ending.Cell} and as {report.Outcome} on {report.Cell}",
            _ when report.StartedMs < order.ReleasedMs - slackMs
                    || report.StartedMs > report.TimeMs
                    || report.TimeMs > nowMs + slackMs =>
                $"was released at {order.ReleasedMs} ms, and at {nowMs} ms was reported from {report.StartedMs} ms to {report.TimeMs} ms",
            { Outcome: FloorOutcome.Finished } when report.TimeMs - report.StartedMs < ShortestMs * LeastShareOfTime =>
                $"takes {ShortestMs:F0} ms by the layout, and was reported finished after {report.TimeMs - report.StartedMs} ms",
            _ => null,
        };
}
