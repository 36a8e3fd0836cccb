using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AreaActors.Domain;
using AreaActors.Planning;

namespace AreaActors.Simulation.Floor;

/// <summary>The emulator's memory of one area's orders, which keeps it from carrying any out twice.</summary>
internal sealed class AreaFloor(int number)
{
    private readonly Dictionary<long, PendingReport?> latestByOrder = [];
    private readonly HashSet<long> stillOpen = [];
    private long settledBelow;
    private long lastAccepted;

    /// <summary>Its place among the areas that the emulator has heard from.</summary>
    public int Number => number;

    /// <summary>How many orders it remembers.</summary>
    public int Count => latestByOrder.Count;

    /// <summary>
    /// The cells that its own orders have blocked. After a gap in those, as when it ran on another node, none is sure.
    /// </summary>
    public HashSet<Cell> SurelyBlocked { get; } = [];

    public IFloorListener? Listener { get; private set; }

    /// <summary>When its present listener first called. Older orders may have been given to another emulator.</summary>
    public long ListeningSinceMs { get; private set; }

    /// <summary>Its place among the batches of reports being gathered, if it has one.</summary>
    public int? Batch { get; set; }

    public void ListenTo(IFloorListener listener, long nowMs) =>
        (ListeningSinceMs, Listener) = (listener == Listener ? ListeningSinceMs : nowMs, listener);

    /// <returns>False for an order seen before, with its latest report if it still needs one.</returns>
    public bool TryAccept(long order, out PendingReport? latest)
    {
        if (latestByOrder.TryGetValue(order, out latest) || (order < settledBelow && !stillOpen.Contains(order)))
        {
            return false;
        }

        if (order != lastAccepted + 1)
        {
            SurelyBlocked.Clear();
        }

        latestByOrder[lastAccepted = order] = null;
        return true;
    }

    public void Remember(PendingReport report)
    {
        ref var latest = ref CollectionsMarshal.GetValueRefOrNullRef(latestByOrder, report.Order);
        if (!Unsafe.IsNullRef(ref latest) && latest is null or { Outcome: FloorOutcome.Started or FloorOutcome.Passed })
        {
            latest = report;
        }
    }

    public void ForgetSettled(FloorRelease release)
    {
        var open = release.Open ?? [];
        var order = Math.Max(release.SettledBelow, open.Count > 0 ? open[^1] : 0);
        if (stillOpen.Count + open.Count > 0)
        {
            KeepOnly(open, order);
        }

        if (settledBelow < order)
        {
            // Ids may leap by billions, so this goes by the orders in memory and not by their numbers.
            foreach (var (id, _) in latestByOrder)
            {
                _ = id < order && !stillOpen.Contains(id) && latestByOrder.Remove(id);
            }
        }

        settledBelow = Math.Max(settledBelow, order);
    }

    private void KeepOnly(IReadOnlyList<long> open, long below)
    {
        foreach (var settled in stillOpen.Where(id => id < below).Except(open).ToList())
        {
            stillOpen.Remove(settled);
            latestByOrder.Remove(settled);
        }

        stillOpen.UnionWith(open.Where(id => id >= settledBelow));
    }
}
