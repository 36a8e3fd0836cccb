using System.Runtime.InteropServices;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>One fetch, or all of a flight's shares that are alike.</summary>
/// <param name="Share">Its oldest share.</param>
internal record struct Need(Share Share)
{
    public int Owed { get; set; }

    /// <summary>The part of it for which no other area can stand in.</summary>
    public int LastResort { get; set; }

    /// <summary>Since when only newer needs have had bags on their way out.</summary>
    public long PassedSinceMs { get; set; }
}

/// <summary>
/// What the area owes beyond its planned unloads. First come those passed over for too long, then higher priorities, then fetches,
/// and then flights, each by its oldest request. Counting takes one pass over the shares.
/// </summary>
internal sealed class Needs(Draft draft)
{
    /// <summary>A need that newer ones have overtaken for this long goes first, whatever it costs.</summary>
    public const int LongestPassedOverMs = 120_000;

    private readonly AreaState state = draft.State;
    private readonly List<Need> needs = [];
    private readonly List<Need> flights = [];
    private readonly List<Share> justGivenUp = [];
    private readonly Dictionary<(string Flight, string Output, int Priority), int> placeOfFlight = [];
    private readonly Dictionary<string, int> unplannedByFlight = [];
    private readonly Dictionary<string, HashSet<int>> strandedByOutput = [];
    private Dictionary<long, long> passedSinceMsByRequest = [];
    private Dictionary<long, long> earlierPassedSinceMs = [];
    private int bagsWhenStranded;
    private long newestServed;

    public Demand Demand { get; } = new();

    public int Count => needs.Count;

    /// <summary>Whether any need has an output, a priority or a sequence.</summary>
    public bool HaveTerms { get; private set; }

    public bool AnyIsStranded => strandedByOutput.Count > 0 && strandedByOutput.Values.Any(stranded => stranded.Count > 0);

    /// <summary>Numbered as in the <see cref="Demand"/>.</summary>
    public Need this[int need] => needs[need];

    /// <summary>Shuttles that no sequence of moves gets to a share's output, until something changes.</summary>
    public HashSet<int> StrandedFor(Share share) =>
        strandedByOutput.TryGetValue(share.Output, out var stranded) ? stranded : strandedByOutput[share.Output] = [];

    public void ForgetStranded() => strandedByOutput.Clear();

    /// <summary>The stored bags that could be unloaded for a share.</summary>
    public IEnumerable<AreaBag> BagsFor(Share share) => StoredFor(share).Where(share.Accepts);

    public IEnumerable<Share> SharesOf(Share need) => need.IsFetch ? [need] : state.Shares.Where(share => IsPartOf(share, need));

    /// <summary>The requests that wait for a need. One that was just given up still does, while its share goes round.</summary>
    public IEnumerable<long> RequestsOf(Share need) => SharesOf(need).Concat(justGivenUp.Where(need.IsLike)).Select(share => share.Request).Distinct();

    /// <summary>Counts the needs anew, and gives back what the area has no bags for.</summary>
    public void Recount()
    {
        if (state.OnGrid + state.HandOvers.Incoming.Count != bagsWhenStranded)
        {
            bagsWhenStranded = state.OnGrid + state.HandOvers.Incoming.Count;
            ForgetStranded();
        }

        Demand.Clear();
        justGivenUp.Clear();
        Gather();
        var starvedBeforeMs = draft.NowMs - LongestPassedOverMs;
        if (HaveTerms || AnyPassedSinceBefore(starvedBeforeMs))
        {
            Need[] sorted =
            [
                .. needs.OrderBy(need =>
                    need.PassedSinceMs < starvedBeforeMs
                        ? (need.PassedSinceMs, need.Share.Request)
                        : (starvedBeforeMs, -(long)need.Share.Priority)
                ),
            ];
            sorted.CopyTo(CollectionsMarshal.AsSpan(needs));
        }

        newestServed = 0;
        foreach (var need in needs)
        {
            Add(need, isUrgent: need.Share.IsFetch || need.PassedSinceMs < starvedBeforeMs);
        }
    }

    /// <summary>Where the run of needs ends that a strategy may choose among together with this one.</summary>
    public int EndOfBatch(int first)
    {
        var (share, end) = (needs[first].Share, HaveTerms ? first + 1 : needs.Count);
        while (
            end < needs.Count
            && needs[end].Share is var next
            && !(share.TakesTurns || next.TakesTurns)
            && (share.Output, share.Priority) == (next.Output, next.Priority)
        )
        {
            end++;
        }

        return end;
    }

    /// <summary>Shows the strategy a batch alone. A flight's bags can serve several needs, but only one in each batch.</summary>
    public void Open(int first, int end)
    {
        Demand.OpenOnly(first, end);
        for (var need = first; need < end && HaveTerms; need++)
        {
            Offer(need);
        }
    }

    /// <summary>
    /// Gives back so many of a need, from its newest shares. A locked flight's shares stay as the coordinator knows them.
    /// </summary>
    public void GiveBack(Share need, int count, bool cutOff, bool givenUp = false)
    {
        for (var i = state.Shares.Count - 1; i >= 0 && count > 0 && !state.IsLocked(need.Flight); i--)
        {
            var share = state.Shares[i];
            if (IsPartOf(share, need) && (!cutOff || share.LastResort == givenUp))
            {
                var returned = new ReturnedShare { Request = share.Request, Count = Math.Min(count, share.Count) };
                (returned.CutOff, returned.GivenUp) = (cutOff, givenUp);
                count -= returned.Count;
                justGivenUp.AddRange(givenUp ? [share.Clone()] : []);
                draft.Tell(new Note { Returned = returned });
            }
        }
    }

    /// <summary>
    /// The share of a bag that has been handed on for a request follows it, by way of the coordinator. It stays if a call took
    /// that bag from the request, and another is planned in its place.
    /// </summary>
    public void LetShareFollow(HandOver crossed)
    {
        if (state.FindShare(crossed.Request) is { } share && SharesOf(share).Sum(part => part.Count) > PlannedFor(share))
        {
            GiveBack(share, 1, cutOff: false);
        }
    }

    /// <summary>Gives back whole the chosen shares of flights that are not locked.</summary>
    public void GiveBackAll(Predicate<Share> isChosen, bool cutOff, bool givenUp)
    {
        foreach (var share in state.Shares.FindAll(isChosen))
        {
            if (share is { IsFetch: false, Cancelled: false } && !state.IsLocked(share.Flight))
            {
                var returned = new ReturnedShare { Request = share.Request, Count = share.Count };
                (returned.CutOff, returned.GivenUp) = (cutOff, givenUp);
                draft.Tell(new Note { Returned = returned });
            }
        }
    }

    private static bool IsPartOf(Share share, Share need) => !share.Cancelled && share.IsLike(need);

    private int PlannedFor(Share need) => draft.IsDropped ? 0 : BagsFor(need).Count(bag => draft.Of(bag).Share?.IsLike(need) == true);

    private IReadOnlyList<AreaBag> StoredFor(Share share) =>
        !share.IsFetch ? state.StoredOf(share.Flight)
        : state.Bags.GetValueOrDefault(share.Bag) is { Stage: AreaBag.Types.Kind.Stored } bag ? [bag]
        : [];

    /// <summary>Fetches and then flights, each by its oldest request.</summary>
    private void Gather()
    {
        needs.Clear();
        flights.Clear();
        placeOfFlight.Clear();
        unplannedByFlight.Clear();
        (earlierPassedSinceMs, passedSinceMsByRequest, HaveTerms) = (passedSinceMsByRequest, earlierPassedSinceMs, false);
        passedSinceMsByRequest.Clear();
        foreach (var share in state.Shares)
        {
            if (share.Cancelled || draft.SetAsideFlights.Contains(share.Flight))
            {
                continue;
            }

            HaveTerms |= share.HasTerms;
            var (list, kind) = (share.IsFetch ? needs : flights, (share.Flight, share.Output, share.Priority));
            var standsAlone = share.IsFetch || share.TakesTurns;
            if (standsAlone || placeOfFlight.TryAdd(kind, flights.Count))
            {
                var isPassed = share.Request < newestServed && share.After == 0;
                list.Add(
                    new Need(share)
                    {
                        PassedSinceMs = isPassed
                            ? earlierPassedSinceMs.GetValueOrDefault(share.Request, draft.NowMs)
                            : draft.NowMs,
                    }
                );
            }

            ref var need = ref CollectionsMarshal.AsSpan(list)[standsAlone ? list.Count - 1 : placeOfFlight[kind]];
            need.Owed += share.Count;
            need.LastResort += share.LastResort ? share.Count : 0;
        }

        needs.AddRange(flights);
    }

    private bool AnyPassedSinceBefore(long timeMs)
    {
        foreach (var need in needs)
        {
            if (need.PassedSinceMs < timeMs)
            {
                return true;
            }
        }

        return false;
    }

    private void Add(Need need, bool isUrgent)
    {
        var (share, bags) = (need.Share, StoredFor(need.Share));
        var (unplanned, planned) = (0, 0);
        for (var i = 0; i < bags.Count; i++)
        {
            var plannedFor = draft.Of(bags[i]).Share;
            unplanned += share.Accepts(bags[i]) && plannedFor is null ? 1 : 0;
            planned += share.Accepts(bags[i]) && plannedFor?.IsLike(share) == true ? 1 : 0;
        }

        var sharesItsBags = HaveTerms && !share.IsFetch;
        unplanned = sharesItsBags ? unplannedByFlight.GetValueOrDefault(share.Flight, unplanned) : unplanned;
        var remaining = Math.Clamp(need.Owed - planned, 0, unplanned);
        if (sharesItsBags)
        {
            unplannedByFlight[share.Flight] = unplanned - remaining;
        }

        passedSinceMsByRequest[share.Request] = planned > 0 ? draft.NowMs : need.PassedSinceMs;
        newestServed = planned > 0 ? Math.Max(newestServed, share.Request) : newestServed;
        GiveBack(share, need.Owed - planned - remaining, cutOff: false);
        Demand.AddNeed(remaining, isUrgent);
        if (!HaveTerms)
        {
            Offer(Demand.Count - 1);
        }
    }

    private void Offer(int need)
    {
        var share = needs[need].Share;
        var (bags, stranded) = (
            StoredFor(share),
            strandedByOutput.Count > 0 ? strandedByOutput.GetValueOrDefault(share.Output) : null
        );
        for (var i = 0; i < bags.Count; i++)
        {
            if (share.Accepts(bags[i]) && draft.Of(bags[i]).Task == BagTask.Stay && stranded?.Contains(bags[i].Shuttle) != true)
            {
                Demand.Offer(bags[i].Shuttle, need);
            }
        }
    }
}
