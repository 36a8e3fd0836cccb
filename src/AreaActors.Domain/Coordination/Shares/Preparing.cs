using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Shares;

/// <summary>
/// Decides how many bags of each unopened request the areas may be given, earliest first. Such a share is one whose turn has not
/// come, so its bags travel to the output's area and are stored there. No more are sent than that area has space for.
/// </summary>
internal sealed class Preparing(Machine coordinator, Layout layout, Ledger ledger)
{
    /// <summary>The most bags prepared for one area at a time. Requests with no output get as many for each area.</summary>
    private const int MostBagsPerArea = 64;

    private const int IntervalMs = 1_000;
    private const int AnyArea = -1;

    private Dictionary<long, int> allowed = [];
    private (long Announcement, int Unopened) seen;
    private long nextAtMs;

    public long WakeAtMs => HasNews ? nextAtMs : Machine.Never;

    private bool HasNews => ledger.Unopened.Count > 0 && seen != (ledger.LastAnnouncement, ledger.Unopened.Count);

    /// <summary>How much of a request's debt the areas may hold as shares now.</summary>
    public int MostShared(LedgerRequest request) =>
        request.IsAhead ? Math.Min(request.Debt, allowed.GetValueOrDefault(request.Id)) : request.Debt;

    /// <param name="shareOut">Is given the flight of each request that may now have more shares.</param>
    public void Decide(Action<string> shareOut)
    {
        if (!HasNews || coordinator.NowMs < nextAtMs)
        {
            return;
        }

        var before = allowed;
        (seen, nextAtMs, allowed) = ((ledger.LastAnnouncement, ledger.Unopened.Count), coordinator.NowMs + IntervalMs, Allot());
        var raised = allowed.Where(now => now.Value > before.GetValueOrDefault(now.Key));
        raised.Select(now => ledger.Requests[now.Key].Flight).Distinct().ToList().ForEach(shareOut);
    }

    private Dictionary<long, int> Allot()
    {
        var (allotted, leftByArea) = (new Dictionary<long, int>(), new Dictionary<int, (int Bags, int Space)>());
        var mostInAll = MostBagsPerArea * layout.Areas.Count;
        foreach (var request in ledger.Unopened.Take(4 * mostInAll).Select(unopened => ledger.Requests[unopened.Id]))
        {
            var area = request.Output.Length > 0 ? layout.AreaAt(layout.OutputsById[request.Output].Cell.X) : AnyArea;

            // As much space as the reserve is left for the bags that come to the area's inputs.
            (int Bags, int Space) left = leftByArea.GetValueOrDefault(
                area,
                area == AnyArea ? (mostInAll, 0) : (MostBagsPerArea, Math.Max(0, ledger.SpaceIn(area) - layout.Reserve))
            );
            var there = area == AnyArea ? request.Debt : BagsIn(area, request);
            var bags = allotted[request.Id] = Math.Min(Math.Min(request.Debt, left.Bags), there + left.Space);
            leftByArea[area] = (left.Bags - bags, left.Space - Math.Max(0, bags - there));
        }

        return allotted;
    }

    /// <summary>How many of a request's bags stand in an area already, and so need no space there.</summary>
    private int BagsIn(int area, LedgerRequest request) =>
        request.Debt == 0 ? 0
        : request.IsFetch ? (ledger.Bags[request.Bag].Area == area ? 1 : 0)
        : ledger.Flights[request.Flight].StoredByArea.GetValueOrDefault(area);
}
