using AreaActors.Domain;

namespace AreaActors.Simulation;

/// <summary>The emulator's memory of one area's orders, which keeps it from carrying any out twice.</summary>
internal sealed class AreaFloor
{
    private readonly Dictionary<long, FloorReport?> latestByOrder = [];
    private readonly Queue<long> byAge = new();
    private long settledBelow;

    public IFloorListener? Listener { get; set; }

    /// <summary>The reports being gathered for the listener.</summary>
    public List<FloorReport>? Batch { get; set; }

    /// <returns>False for an order seen before, with its latest report if it still needs one.</returns>
    public bool TryAccept(long order, out FloorReport? latest)
    {
        if (latestByOrder.TryGetValue(order, out latest) || order < settledBelow)
        {
            return false;
        }

        latestByOrder[order] = null;
        byAge.Enqueue(order);
        return true;
    }

    public void Remember(FloorReport report)
    {
        if (latestByOrder.TryGetValue(report.Order, out var latest) && (latest is null || latest.Outcome is FloorOutcome.Started or FloorOutcome.Passed))
        {
            latestByOrder[report.Order] = report;
        }
    }

    public void ForgetBelow(long order)
    {
        settledBelow = Math.Max(settledBelow, order);
        while (byAge.TryPeek(out var oldest) && oldest < settledBelow)
        {
            latestByOrder.Remove(byAge.Dequeue());
        }
    }
}
