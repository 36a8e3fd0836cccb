using System.Runtime.InteropServices;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Plans;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>One fetch, or all of a flight's shares together.</summary>
/// <param name="Share">Its oldest share.</param>
internal record struct Need(Share Share)
{
    public int Owed { get; set; }

    /// <summary>The part of it for which no other area can stand in.</summary>
    public int LastResort { get; set; }

    /// <summary>Since when only newer needs have had bags on their way out.</summary>
    public long PassedSinceMs { get; set; }
}

/// <summary>What the area owes beyond its planned unloads, most urgent first. Counting takes one pass over the shares.</summary>
internal sealed class Needs(Draft draft)
{
    /// <summary>A need that newer ones have overtaken for this long goes first, whatever it costs.</summary>
    public const int LongestPassedOverMs = 120_000;

    private readonly AreaState state = draft.State;
    private readonly List<Need> needs = [];
    private readonly List<Need> flights = [];
    private readonly Dictionary<string, int> placeOfFlight = [];
    private Dictionary<long, long> passedSinceMsByRequest = [];
    private Dictionary<long, long> earlierPassedSinceMs = [];
    private int bagsWhenStranded;
    private long newestServed;

    public Demand Demand { get; } = new();

    public int Count => needs.Count;

    /// <summary>Shuttles that no sequence of moves gets to an output, until something changes.</summary>
    public HashSet<int> Stranded { get; } = [];

    /// <summary>Numbered as in the <see cref="Demand"/>.</summary>
    public Need this[int need] => needs[need];

    /// <summary>The stored bags that could be unloaded for a share.</summary>
    public IEnumerable<AreaBag> BagsFor(Share share) =>
        share.IsFetch
            ? FetchedBag(share) is { } bag
                ? [bag]
                : []
            : state.StoredOf(share.Flight).Where(share.Accepts);

    public IEnumerable<Share> SharesOf(Share need) => need.IsFetch ? [need] : state.Shares.Where(share => IsPartOf(share, need));

    /// <summary>Counts the needs anew, and gives back what the area has no bags for.</summary>
    public void Recount()
    {
        if (state.OnGrid + state.HandOvers.Incoming.Count != bagsWhenStranded)
        {
            bagsWhenStranded = state.OnGrid + state.HandOvers.Incoming.Count;
            Stranded.Clear();
        }

        Demand.Clear();
        Gather();
        var starvedBeforeMs = draft.NowMs - LongestPassedOverMs;
        if (AnyPassedSinceBefore(starvedBeforeMs))
        {
            Need[] sorted =
            [
                .. needs.OrderBy(need =>
                    need.PassedSinceMs < starvedBeforeMs ? (need.PassedSinceMs, need.Share.Request) : (starvedBeforeMs, 0)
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

    /// <summary>
    /// Gives back so many of a need, from its newest shares. A held flight's shares stay as the coordinator knows them.
    /// </summary>
    public void GiveBack(Share need, int count, bool cutOff, bool givenUp = false)
    {
        for (var i = state.Shares.Count - 1; i >= 0 && count > 0 && !state.IsHeld(need.Flight); i--)
        {
            var share = state.Shares[i];
            if (IsPartOf(share, need) && (!cutOff || share.CutOff == givenUp))
            {
                var returned = share.Clone();
                (returned.Count, returned.CutOff, returned.GivenUp) = (Math.Min(count, share.Count), cutOff, givenUp);
                count -= returned.Count;
                draft.Tell(new Note { Returned = returned });
            }
        }
    }

    /// <summary>Gives back whole the chosen shares of flights that are not held.</summary>
    public void GiveBackAll(Predicate<Share> isChosen, bool cutOff, bool givenUp)
    {
        foreach (var share in state.Shares.FindAll(isChosen))
        {
            if (share is { IsFetch: false, Cancelled: false } && !state.IsHeld(share.Flight))
            {
                var returned = share.Clone();
                (returned.CutOff, returned.GivenUp) = (cutOff, givenUp);
                draft.Tell(new Note { Returned = returned });
            }
        }
    }

    private static bool IsPartOf(Share share, Share need) =>
        !share.Cancelled && (need.IsFetch ? share.Request == need.Request : !share.IsFetch && share.Flight == need.Flight);

    private AreaBag? FetchedBag(Share fetch) =>
        state.Bags.GetValueOrDefault(fetch.Bag) is { Stage: AreaBag.Types.Kind.Stored } bag ? bag : null;

    /// <summary>Fetches and then flights, each by its oldest request.</summary>
    private void Gather()
    {
        needs.Clear();
        flights.Clear();
        placeOfFlight.Clear();
        (earlierPassedSinceMs, passedSinceMsByRequest) = (passedSinceMsByRequest, earlierPassedSinceMs);
        passedSinceMsByRequest.Clear();
        foreach (var share in state.Shares)
        {
            if (share.Cancelled || draft.SetAsideFlights.Contains(share.Flight))
            {
                continue;
            }

            var list = share.IsFetch ? needs : flights;
            if (share.IsFetch || placeOfFlight.TryAdd(share.Flight, flights.Count))
            {
                var passedSinceMs =
                    share.Request < newestServed
                        ? earlierPassedSinceMs.GetValueOrDefault(share.Request, draft.NowMs)
                        : draft.NowMs;
                list.Add(new Need(share) { PassedSinceMs = passedSinceMs });
            }

            ref var need = ref CollectionsMarshal.AsSpan(list)[share.IsFetch ? list.Count - 1 : placeOfFlight[share.Flight]];
            need.Owed += share.Count;
            need.LastResort += share.CutOff ? share.Count : 0;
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
        var share = need.Share;
        var bags =
            !share.IsFetch ? state.StoredOf(share.Flight)
            : FetchedBag(share) is { } fetched ? [fetched]
            : [];
        var (present, planned) = (0, 0);
        for (var i = 0; i < bags.Count; i++)
        {
            present += share.Accepts(bags[i]) ? 1 : 0;
            planned += share.Accepts(bags[i]) && draft.Of(bags[i]).Task == BagTask.Unload ? 1 : 0;
        }

        passedSinceMsByRequest[share.Request] = planned > 0 ? draft.NowMs : need.PassedSinceMs;
        newestServed = planned > 0 ? Math.Max(newestServed, share.Request) : newestServed;
        GiveBack(share, need.Owed - present, cutOff: false);
        Demand.AddNeed(Math.Min(need.Owed, present) - planned, isUrgent);
        for (var i = 0; i < bags.Count; i++)
        {
            if (share.Accepts(bags[i]) && draft.Of(bags[i]).Task == BagTask.Stay && !Stranded.Contains(bags[i].Shuttle))
            {
                Demand.Offer(bags[i].Shuttle);
            }
        }
    }
}
