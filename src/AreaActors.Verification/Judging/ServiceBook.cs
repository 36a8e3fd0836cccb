using AreaActors.Files.Workloads;
using AreaActors.Planning;

namespace AreaActors.Verification.Judging;

/// <summary>What a request or fetch is owed, and when it was served. Times are seconds.</summary>
internal sealed class Debt(WorkloadRow row, FlightAccount? flight, BagVisit? bag)
{
    public double Made => Verifier.Seconds(row.TimeMs);

    /// <summary>Empty for a fetch.</summary>
    public string FlightName => row.Flight;

    /// <summary>No unload may begin earlier, and its figures count from here.</summary>
    public double Opens { get; set; } = Verifier.Seconds(Math.Max(row.TimeMs, row.NotBeforeMs ?? 0));

    public int Priority { get; set; } = row.Priority;

    public string Sequence => row.Sequence;

    public bool EvenIfHeld => row.EvenIfHeld;

    /// <summary>Empty for any.</summary>
    public string Output { get; set; } = row.Output;

    /// <summary>The flight asked for, or the one that a fetched bag goes back to if the fetch is cancelled.</summary>
    public FlightAccount? Flight => flight;

    /// <summary>Set for a fetch that was not refused.</summary>
    public BagVisit? Bag => bag;

    /// <summary>For a flight's request that names an output: the only deck whose bags it is owed.</summary>
    public int? Deck { get; init; }

    public int Owed { get; set; }

    /// <summary>When each of its bags left.</summary>
    public List<double> Served { get; } = [];

    /// <summary>The rows that left it owed fewer bags: when, and how many fewer.</summary>
    public List<(long TimeMs, int Bags)> Cuts => field ??= [];

    /// <summary>How many bags it is owed in all, the served ones included: at first, and after each cut.</summary>
    public IEnumerable<(long FromMs, int Bags)> OwedOverTime()
    {
        var bags = Owed + Served.Count + Cuts.Sum(cut => cut.Bags);
        yield return (row.TimeMs, bags);
        foreach (var cut in Cuts)
        {
            yield return (cut.TimeMs, bags -= cut.Bags);
        }
    }
}

internal sealed class FlightAccount
{
    /// <summary>Bags that requests could take, less those that requests are owed.</summary>
    public int Unpromised { get; set; }

    /// <summary>For each deck, the bags there that requests could take, less those owed to the requests that name its outputs.</summary>
    public Dictionary<int, int> UnclaimedOnDeck { get; } = [];

    /// <summary>Oldest first.</summary>
    public List<Debt> Requests { get; } = [];

    public void Count(int? deck, int change)
    {
        if (deck is { } known)
        {
            UnclaimedOnDeck[known] = UnclaimedOnDeck.GetValueOrDefault(known) + change;
        }
    }
}

/// <summary>Follows a workload to know what each request is owed at any time.</summary>
/// <param name="layout">The store.</param>
/// <param name="plan">Its floor.</param>
/// <param name="workload">The rows, in the order in which they take effect.</param>
/// <param name="bagOfRow">For each row, the latest arrival of the bag that it names.</param>
internal sealed class ServiceBook(Layout layout, FloorPlan plan, IReadOnlyList<WorkloadRow> workload, BagVisit?[] bagOfRow)
{
    private readonly Dictionary<string, FlightAccount> flights = [];

    // The bags that a flight's request could take: arrived, not fetched and not unloaded.
    private readonly Dictionary<BagVisit, FlightAccount> available = [];
    private readonly List<Debt> debts = [];
    private readonly Queue<(BagVisit Bag, WorkloadRow Row, long TimeMs)> relocations = new();

    // By id, since a bag that leaves while it is held comes back held.
    private readonly HashSet<string> held = [];
    private int rowsApplied;

    /// <summary>R1 comes first.</summary>
    public IReadOnlyList<Debt> Debts => debts;

    /// <summary>The requests of each sequence that got any bag, oldest first.</summary>
    public IEnumerable<List<Debt>> Sequences =>
        debts
            .Where(debt => debt is { Sequence.Length: > 0, Served.Count: > 0 })
            .GroupBy(debt => debt.Sequence, (_, served) => served.ToList());

    public Debt? Find(long number) => number >= 1 && number <= debts.Count ? debts[(int)number - 1] : null;

    /// <summary>The debts that are left once every row has taken effect.</summary>
    public List<OpenDebt> Open() =>
        [
            .. from debt in debts.Index()
            where debt.Item.Owed > 0
            let bags = debt.Item.Bag is { } fetched
                ? [fetched]
                : available
                    .Keys.Where(bag => available[bag] == debt.Item.Flight && (debt.Item.Deck ?? bag.Deck) == bag.Deck)
                    .ToList()
            select new OpenDebt(debt.Index + 1, debt.Item.Owed, bags.FindAll(bag => !IsHeldFrom(debt.Item, bag)))
            {
                Output = debt.Item.Output,
                Sequence = debt.Item.Sequence,
                Opens = debt.Item.Opens,
            },
        ];

    public bool IsHeldFrom(Debt debt, BagVisit bag) => !debt.EvenIfHeld && held.Contains(bag.Id);

    /// <summary>A relocation counts from its record, which may be later than its row.</summary>
    public void Relocated(BagVisit bag, WorkloadRow row, long timeMs) => relocations.Enqueue((bag, row, timeMs));

    public void ApplyUpTo(double time)
    {
        for (; rowsApplied < workload.Count && Verifier.Seconds(workload[rowsApplied].TimeMs) <= time; rowsApplied++)
        {
            var row = workload[rowsApplied];
            while (
                relocations.TryPeek(out var next)
                && (next.TimeMs < row.TimeMs || (next.TimeMs == row.TimeMs && ReferenceEquals(next.Row, row)))
            )
            {
                ApplyRelocation();
            }

            Apply(row, bagOfRow[rowsApplied]);
        }

        while (relocations.TryPeek(out var next) && Verifier.Seconds(next.TimeMs) <= time)
        {
            ApplyRelocation();
        }
    }

    /// <summary>Counts a bag towards a debt, if the debt is owed such a bag.</summary>
    public bool TryServe(Debt debt, BagVisit bag, double time)
    {
        if (debt.Owed == 0 || (debt.Bag is null ? available.GetValueOrDefault(bag) != debt.Flight : debt.Bag != bag))
        {
            return false;
        }

        if (available.Remove(bag, out var flight))
        {
            flight.Count(bag.Deck, -1);
            flight.Count(debt.Deck, +1);
        }

        bag.IsTaken = true;
        debt.Owed--;
        debt.Served.Add(time);
        return true;
    }

    private void ApplyRelocation()
    {
        var (bag, row, _) = relocations.Dequeue();
        available.GetValueOrDefault(bag)?.Count(bag.Deck, -1);
        bag.Deck = plan.DeckOf(row.Cell);
        available.GetValueOrDefault(bag)?.Count(bag.Deck, +1);
    }

    private int? DeckOf(string output) =>
        layout.Decks.Count > 1 && output.Length > 0 ? plan.DeckOf(layout.OutputsById[output].Cell) : null;

    private void Apply(WorkloadRow row, BagVisit? bag)
    {
        bag?.IsTaken |= row.Kind == RowKind.Remove;
        switch (row.Kind)
        {
            case RowKind.Hold or RowKind.Release when bag is { IsTaken: false }:
                _ = row.Kind == RowKind.Hold ? held.Add(bag.Id) : held.Remove(bag.Id);
                break;
            case RowKind.Remove
                when bag is not null && TakeFromFlight(bag) is null && debts.FindLast(debt => debt.Bag == bag) is { } fetch:
                Cut(fetch, fetch.Owed);
                break;
            case RowKind.Arrive or RowKind.Adopt:
                bag!.Deck = plan.DeckOf(bag.Input?.Cell ?? row.Cell);
                AddToFlight(bag, row.Flight);
                break;
            case RowKind.Rebook when bag is not null:
                Rebook(bag, row.Flight);
                break;
            case RowKind.Request:
                var (flight, deck) = (Account(row.Flight), DeckOf(row.Output));
                var onItsDeck = deck is null ? int.MaxValue : Math.Max(0, flight.UnclaimedOnDeck.GetValueOrDefault(deck.Value));
                var request = new Debt(row, flight, null)
                {
                    Owed = Math.Min(row.Count ?? int.MaxValue, Math.Min(flight.Unpromised, onItsDeck)),
                    Deck = deck,
                };
                flight.Unpromised -= request.Owed;
                flight.Count(deck, -request.Owed);
                flight.Requests.Add(request);
                debts.Add(request);
                break;
            case RowKind.Fetch:
                debts.Add(
                    bag is not null && (DeckOf(row.Output) ?? bag.Deck) == bag.Deck && TakeFromFlight(bag) is { } former
                        ? new Debt(row, former, bag) { Owed = 1 }
                        : new Debt(row, null, null)
                );
                break;
            case RowKind.Redirect when Find(row.Request) is { } redirected:
                Redirect(redirected, row);
                break;
            case RowKind.Cancel when Find(row.Request) is { Owed: > 0, Flight: { } account } cancelled:
                var left = Math.Clamp((row.Count ?? 0) - cancelled.Served.Count, 0, cancelled.Owed);
                account.Unpromised += cancelled.Owed - left;
                account.Count(cancelled.Bag?.Deck ?? cancelled.Deck, cancelled.Owed - left);
                Cut(cancelled, cancelled.Owed - left);
                if (left == 0 && cancelled.Bag is { } released)
                {
                    available[released] = account;
                }

                break;
        }
    }

    private void Cut(Debt debt, int bags)
    {
        debt.Owed -= bags;
        debt.Cuts.Add((workload[rowsApplied].TimeMs, bags));
    }

    /// <summary>A row that names an output on another deck is refused as a whole.</summary>
    private void Redirect(Debt debt, WorkloadRow row)
    {
        if (DeckOf(row.Output) is not { } deck || deck == (debt.Bag?.Deck ?? debt.Deck))
        {
            debt.Output = row.Output.Length > 0 ? row.Output : debt.Output;
            debt.Priority = row.GivenPriority ?? debt.Priority;
            debt.Opens = row.NotBeforeMs is { } opensMs ? Verifier.Seconds(Math.Max(row.TimeMs, opensMs)) : debt.Opens;
        }
    }

    private FlightAccount Account(string flight) =>
        flights.TryGetValue(flight, out var account) ? account : flights[flight] = new FlightAccount();

    private void Rebook(BagVisit bag, string flight)
    {
        if (available.GetValueOrDefault(bag) != Account(flight) && TakeFromFlight(bag) is not null)
        {
            AddToFlight(bag, flight);
        }
    }

    private void AddToFlight(BagVisit bag, string name)
    {
        var flight = Account(name);
        (available[bag], bag.Flight) = (flight, name);
        flight.Unpromised++;
        flight.Count(bag.Deck, +1);
    }

    // Another bag of the flight stands in, or else the newest open request is owed one fewer: of those for its deck, if that is short.
    private FlightAccount? TakeFromFlight(BagVisit bag)
    {
        if (!available.Remove(bag, out var flight))
        {
            return null;
        }

        flight.Unpromised--;
        flight.Count(bag.Deck, -1);
        var isDeckShort = flight.UnclaimedOnDeck[bag.Deck] < 0;
        if (isDeckShort || flight.Unpromised < 0)
        {
            flight.Requests.RemoveAll(request => request.Owed == 0);
            var shortened = flight.Requests.FindLast(request => !isDeckShort || request.Deck == bag.Deck)!;
            Cut(shortened, 1);
            flight.Unpromised++;
            flight.Count(shortened.Deck, +1);
        }

        return flight;
    }
}
