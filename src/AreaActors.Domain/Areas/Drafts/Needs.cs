using System.Runtime.InteropServices;
using AreaActors.Domain.Areas.State;
using AreaActors.Domain.Machines;
using AreaActors.Domain.Protocol;
using AreaActors.Planning.Plans;
using AreaActors.Planning.Strategies;

namespace AreaActors.Domain.Areas.Drafts;

/// <summary>One fetch, or all of a flight's shares that are alike.</summary>
/// <param name="Share">Its oldest share.</param>
internal record struct Need(Share Share)
{
    public int Owed { get; set; }
}

/// <summary>
/// What the area owes beyond what it has planned. Higher priorities come first, then fetches, and then flights, each by its
/// oldest request. <see cref="Ageing"/> may put the oldest of all in front. Counting takes one pass over the shares.
/// </summary>
internal sealed class Needs(Draft draft)
{
    /// <summary>
    /// Of the fetches that name the same output and have the same priority, only this many of the oldest become needs. That is
    /// more than can be planned at once, and keeps a round cheap when thousands are open.
    /// </summary>
    private const int MostAlikeFetches = 16;

    private readonly AreaState state = draft.State;
    private readonly Ageing ageing = new(draft.Waits);
    private readonly List<Need> needs = [];
    private readonly List<Need> flights = [];
    private readonly Dictionary<(string Flight, Terms Terms), int> placeOfFlight = [];
    private readonly Dictionary<(string Output, int Priority, bool IsEarly, bool IsOpen), int> alikeFetches = [];
    private readonly Dictionary<string, int> unplannedByFlight = [];
    private readonly Dictionary<string, HashSet<int>> strandedByOutput = [];

    // The request that goes first because it has been passed over for too long, or 0.
    private long aged;

    public Demand Demand { get; } = new();

    public Exits Exits { get; } = new(draft);

    /// <summary>
    /// The shares of the bags from next door that are next in line for an exit. Needs that rank after such a share plan no bag
    /// for that exit.
    /// </summary>
    public List<(Share Share, Exit Exit)> Incoming { get; } = [];

    /// <summary>The first need that waited in the last round for lines or rooms to get out of its way.</summary>
    public Share? Hindered { get; set; }

    public int Count => needs.Count;

    /// <summary>Whether any need has terms.</summary>
    public bool HaveTerms { get; private set; }

    /// <summary>Whether bags may move for unopened requests: no request here has its turn or is about to open.</summary>
    public bool MayPrepare =>
        !state.Shares.Exists(share =>
            !share.IsEarly
            || (share.After == Share.NotOpen && share.Terms.NotBeforeMs - draft.NowMs < draft.Waits.QuietBeforeOpeningMs)
        );

    public bool AnyIsStranded => strandedByOutput.Count > 0 && strandedByOutput.Values.Any(stranded => stranded.Count > 0);

    /// <summary>Numbered as in the <see cref="Demand"/>.</summary>
    public Need this[int need] => needs[need];

    /// <summary>The shuttles that no sequence of moves has got to their exit for a share, in this round.</summary>
    public HashSet<int> StrandedFor(Share share) =>
        strandedByOutput.TryGetValue(share.Output, out var stranded) ? stranded : strandedByOutput[share.Output] = [];

    /// <summary>The stored bags that could be unloaded for a share.</summary>
    public IEnumerable<AreaBag> BagsFor(Share share) => StoredFor(share).Where(share.Accepts);

    /// <summary>
    /// A need's bags that the plan leaves standing, with where each would leave the area. A bag that is cut off from the output
    /// is left out.
    /// </summary>
    public IEnumerable<(AreaBag Bag, int Cell, Side Exit)> UnplannedBagsWithExits(int need)
    {
        foreach (var bag in BagsFor(needs[need].Share))
        {
            var cell = draft.Of(bag).Task == BagTask.Stay ? draft.CellOf(bag) : 0;
            if (Exits.From(cell, needs[need].Share.Output) is { } exit)
            {
                yield return (bag, cell, exit);
            }
        }
    }

    /// <summary>Counts the needs anew, and gives back what the area has no bags for.</summary>
    public void Recount()
    {
        Demand.Clear();
        Incoming.Clear();
        foreach (var stranded in strandedByOutput.Values)
        {
            stranded.Clear();
        }

        Gather();
        if (HaveTerms || aged != 0)
        {
            Need[] sorted = [.. needs.OrderBy(need => need.Share.Request == aged ? long.MinValue : need.Share.LessUrgent)];
            sorted.CopyTo(CollectionsMarshal.AsSpan(needs));
        }

        var (oldestUnserved, newestServed) = (long.MaxValue, 0L);
        foreach (var need in needs)
        {
            var isServed = Add(need) > 0;
            newestServed = isServed ? Math.Max(newestServed, need.Share.Request) : newestServed;
            oldestUnserved = isServed || need.Share.IsEarly ? oldestUnserved : Math.Min(oldestUnserved, need.Share.Request);
        }

        aged = ageing.GoesFirst(oldestUnserved < newestServed ? oldestUnserved : null, draft.NowMs) ? oldestUnserved : 0;
    }

    /// <summary>
    /// The index just past the batch that begins at the given need. A batch is a run of needs with the same terms, among which
    /// the strategy may choose freely.
    /// </summary>
    public int EndOfBatch(int first)
    {
        var (share, end) = (needs[first].Share, HaveTerms ? first + 1 : needs.Count);
        while (end < needs.Count && !share.TakesTurns && share.Terms.Equals(needs[end].Share.Terms))
        {
            end++;
        }

        return end;
    }

    /// <summary>
    /// Hides every need outside one batch from the strategy. A flight's bags can serve several needs, but only one in each batch.
    /// </summary>
    public void Open(int first, int end)
    {
        Demand.OpenOnly(first, end);
        for (var need = first; need < end && HaveTerms; need++)
        {
            Offer(need);
        }
    }

    /// <summary>Whether a need comes before a bag from next door, and still has a bag to plan for the same exit.</summary>
    public bool HasOwnBagBefore(Share incoming, Exit exit) =>
        Hindered is null
        && Enumerable
            .Range(0, Count)
            .Any(need =>
                Demand.Remaining(need) > 0
                && ComesBefore(need, incoming)
                && !state.IsLocked(needs[need].Share.Flight)
                && (exit.Side != Side.Here || MayLeaveBy(needs[need].Share, state.Shape.Outputs[exit.Output].Id))
                && UnplannedBagsWithExits(need).Any(found => found.Exit == exit.Side)
            );

    public bool YieldsToIncoming(int need, Exit exit) =>
        Incoming.Count > 0 && Incoming.Exists(next => next.Exit == exit && !ComesBefore(need, next.Share));

    public bool YieldsToHindered(int need) => Hindered is { } other && !needs[need].Share.IsLike(other) && !ComesBefore(need, other);

    public bool IsOwedMoreThanPlanned(Share need) =>
        state.Shares.Where(share => IsPartOf(share, need)).Sum(share => share.Count)
        > (draft.IsDropped ? 0 : BagsFor(need).Count(bag => draft.Of(bag).Share?.IsLike(need) == true));

    /// <summary>
    /// Gives a number of a need's bags back to the coordinator, taking them from its newest shares. A locked flight's shares stay
    /// as the coordinator knows them.
    /// </summary>
    public void GiveBack(Share need, int count)
    {
        for (var i = state.Shares.Count - 1; i >= 0 && count > 0 && !state.IsLocked(need.Flight); i--)
        {
            if (state.Shares[i] is var share && IsPartOf(share, need))
            {
                var returned = new ReturnedShare { Request = share.Request, Count = Math.Min(count, share.Count) };
                count -= returned.Count;
                draft.Tell(new Note { Returned = returned });
            }
        }
    }

    /// <summary>Gives back each chosen share in full, unless its flight is locked. The plan must have been dropped.</summary>
    public void GiveBackAll(Predicate<Share> isChosen)
    {
        foreach (var share in state.Shares.FindAll(share => isChosen(share) && !share.Cancelled && !state.IsLocked(share.Flight)))
        {
            draft.Tell(new Note { Returned = new ReturnedShare { Request = share.Request, Count = share.Count } });
        }
    }

    private static bool IsPartOf(Share share, Share need) => !share.Cancelled && share.IsLike(need);

    private static bool MayLeaveBy(Share share, string output) => share.Output.Length == 0 || share.Output == output;

    private bool ComesBefore(int need, Share other) =>
        needs[need].Share.Request == aged || needs[need].Share.Rank.CompareTo(other.Rank) < 0;

    private IReadOnlyList<AreaBag> StoredFor(Share share) =>
        !share.IsFetch ? state.StoredOf(share.Flight)
        : state.Bags.GetValueOrDefault(share.Bag) is { Stage: AreaBag.Types.Kind.Stored } bag ? [bag]
        : [];

    /// <summary>Lists the needs: first the fetches and then the flights, each in the order of their oldest requests.</summary>
    private void Gather()
    {
        needs.Clear();
        flights.Clear();
        placeOfFlight.Clear();
        alikeFetches.Clear();
        unplannedByFlight.Clear();
        HaveTerms = false;
        foreach (var share in state.Shares)
        {
            if (share.Cancelled || draft.SetAsideFlights.Contains(share.Flight) || IsBehindEnoughAlike(share))
            {
                continue;
            }

            HaveTerms |= share.HasTerms;
            var (list, kind) = (share.IsFetch ? needs : flights, (share.Flight, share.Terms));
            var standsAlone = share.IsFetch || share.TakesTurns;
            if (standsAlone || placeOfFlight.TryAdd(kind, flights.Count))
            {
                list.Add(new Need(share));
            }

            CollectionsMarshal.AsSpan(list)[standsAlone ? list.Count - 1 : placeOfFlight[kind]].Owed += share.Count;
        }

        needs.AddRange(flights);
    }

    private bool IsBehindEnoughAlike(Share share) =>
        share is { IsFetch: true, Output.Length: > 0 }
        && ++CollectionsMarshal.GetValueRefOrAddDefault(
            alikeFetches,
            (share.Output, share.Priority, share.IsEarly, share.After != Share.NotOpen),
            out _
        ) > MostAlikeFetches;

    /// <returns>How many bags are planned for the need.</returns>
    private int Add(Need need)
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

        GiveBack(share, need.Owed - planned - remaining);
        Demand.AddNeed(remaining, isUrgent: share.IsFetch || share.Request == aged);
        if (!HaveTerms)
        {
            Offer(Demand.Count - 1);
        }

        return planned;
    }

    private void Offer(int need)
    {
        var share = needs[need].Share;
        var bags = StoredFor(share);
        var stranded = strandedByOutput.Count > 0 ? strandedByOutput.GetValueOrDefault(share.Output) : null;
        for (var i = 0; i < bags.Count; i++)
        {
            if (share.Accepts(bags[i]) && draft.Of(bags[i]).Task == BagTask.Stay && stranded?.Contains(bags[i].Shuttle) != true)
            {
                Demand.Offer(bags[i].Shuttle, need);
            }
        }
    }
}
