using AreaActors.Domain.Machines;
using AreaActors.Planning;

namespace AreaActors.Domain.Coordination.Books;

/// <summary>
/// Which areas are away: those with work that have not answered for <see cref="MachineSettings.ResendsUntilAway"/> resends.
/// An area that is away may still be driving its shuttles, so this only steers work round it. It is not stored.
/// </summary>
internal sealed class Presence(Machine coordinator, Layout layout, Ledger ledger)
{
    private readonly int[] silentChecks = new int[layout.Areas.Count];

    private readonly HashSet<int> suspected = [];

    public SortedSet<int> Away { get; } = [];

    public long CheckAtMs { get; private set; } = Machine.Never;

    public bool IsAway(int area) => Away.Count > 0 && Away.Contains(area);

    /// <summary>Whether the area is away or paused. Either way, no work goes to it or through it.</summary>
    public bool IsOutOfService(int area) => IsAway(area) || (ledger.Paused.Count > 0 && ledger.Paused.Contains(area));

    public IEnumerable<int> OutOfService => Away.Count + ledger.Paused.Count == 0 ? [] : Away.Union(ledger.Paused);

    /// <summary>Names an area that is out of service, for a sentence.</summary>
    public string Describe(int area) => $"area {layout.Areas[area].Id}, which is {(IsAway(area) ? "away" : "paused")}";

    /// <summary>
    /// The unbroken run of working areas around an area. It stops before the nearest area that is out of service on each side, or
    /// at the deck's edge.
    /// </summary>
    public (int First, int Last) WorkingAround(int area)
    {
        var (first, last) = layout.AreasOfDeck(layout.DeckOf(area));
        foreach (var other in OutOfService)
        {
            first = other < area ? Math.Max(first, other + 1) : first;
            last = other > area ? Math.Min(last, other - 1) : last;
        }

        return (first, last);
    }

    /// <summary>Asks at once for a sign of life from the areas that an earlier coordinator had found to be away.</summary>
    public void Suspect(IEnumerable<int> areas)
    {
        foreach (var area in areas)
        {
            suspected.Add(area);
            coordinator.Links.AskForAnswer(area);
        }
    }

    /// <returns>Whether the area had been away, or was suspected to be.</returns>
    public bool Answered(int area)
    {
        silentChecks[area] = 0;
        return Away.Count + suspected.Count > 0 && (Away.Remove(area) | suspected.Remove(area));
    }

    /// <summary>Asks quiet areas for a sign of life, and gives those that have just been found to be away.</summary>
    public IReadOnlyList<int> Check()
    {
        if (coordinator.NowMs < CheckAtMs)
        {
            CheckAtMs = CheckAtMs == Machine.Never && IsAnythingAwaited() ? coordinator.NextResendMs : CheckAtMs;
            return [];
        }

        var (gone, limit) = (new List<int>(), coordinator.Settings.ResendsUntilAway);
        var inHandOvers = ledger.HandOvers.Parties().ToHashSet();
        for (var area = 0; area < silentChecks.Length; area++)
        {
            var isAwaited =
                ledger.HasWork(area)
                || inHandOvers.Contains(area)
                || coordinator.Links.IsUnanswered(area)
                || IsAway(area)
                || suspected.Contains(area);
            silentChecks[area] = isAwaited ? Math.Min(silentChecks[area] + 1, limit + 1) : 0;
            if (silentChecks[area] > limit / 2)
            {
                coordinator.Links.AskForAnswer(area);
            }

            if (silentChecks[area] > limit && Away.Add(area))
            {
                gone.Add(area);
            }
        }

        CheckAtMs = IsAnythingAwaited() ? coordinator.NextResendMs : Machine.Never;
        return gone;
    }

    private bool IsAnythingAwaited() =>
        ledger.Queued + ledger.OpenRequests.Count + ledger.HandOvers.Count + ledger.Pending.Count + Away.Count + suspected.Count
            > 0
        || coordinator.Links.HasUnansweredNotes;
}
