using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using Cause = AreaActors.Domain.Protocol.DeadEnd.Types.Kind;

namespace AreaActors.Domain.Coordination.Shares;

/// <summary>
/// The bags that their areas could not take nearer to an output. This is the store's one memory of what leads nowhere. It only
/// grows, until the deck's epoch ends or the flight is owed nothing more. It is not stored: after a restart, every bag is tried
/// again.
/// </summary>
internal sealed class DeadEnds(Layout layout, Ledger ledger)
{
    private readonly Dictionary<string, Dictionary<(string Bag, string Output), DeadEnd>> byFlight = [];

    public bool AreInFlight(string flight) => byFlight.Count > 0 && byFlight.ContainsKey(flight);

    public void Add(DeadEnd deadEnd)
    {
        var flight = ledger.Bags[deadEnd.Bag].Facts.Flight;
        byFlight.TryAdd(flight, []);
        var key = (deadEnd.Bag, deadEnd.Way.Output);
        if (deadEnd.Cause != Cause.TooEarly || !byFlight[flight].ContainsKey(key))
        {
            byFlight[flight][key] = deadEnd;
        }
    }

    /// <summary>The stored bags that could serve a request, but for their dead ends.</summary>
    public IEnumerable<(LedgerBag Bag, DeadEnd DeadEnd)> Of(LedgerRequest request)
    {
        if (!AreInFlight(request.Flight))
        {
            return [];
        }

        var known = byFlight[request.Flight];
        IEnumerable<DeadEnd> found =
            !request.IsFetch ? known.Values.Where(deadEnd => deadEnd.Way.Output == request.Output)
            : known.TryGetValue((request.Bag, request.Output), out var one) ? [one]
            : [];
        var isDue = ledger.IsDue(request);
        return from deadEnd in found
               let bag = ledger.Bags.GetValueOrDefault(deadEnd.Bag)
               where bag is not null && request.Accepts(bag) && !(isDue && deadEnd.Cause == Cause.TooEarly)
               select (bag, deadEnd);
    }

    /// <summary>Says why the request gets none of its bags that have dead ends, or why it does not get this one.</summary>
    public string? Explain(LedgerRequest request, LedgerBag? only = null) =>
        request.Debt > request.Shared
            ? Of(request)
                .Where(found => only is null || ReferenceEquals(found.Bag, only))
                .Select(found => Sentence(request, found.DeadEnd))
                .FirstOrDefault()
            : null;

    /// <summary>Says why a bag that is owed does not leave.</summary>
    public string? Explain(LedgerBag bag) =>
        AreInFlight(bag.Facts.Flight)
            ? ledger
                .Flights.GetValueOrDefault(bag.Facts.Flight)
                ?.Open.Select(request => Explain(request, bag))
                .OfType<string>()
                .FirstOrDefault()
            : null;

    public void ForgetFlight(string flight) => _ = byFlight.Count > 0 && byFlight.Remove(flight);

    /// <summary>Forgets the chosen dead ends of one bag.</summary>
    public void ForgetBag(LedgerBag bag, Predicate<DeadEnd> isChosen)
    {
        if (AreInFlight(bag.Facts.Flight))
        {
            Forget(bag.Facts.Flight, deadEnd => deadEnd.Bag == bag.Facts.Id && isChosen(deadEnd));
        }
    }

    public void ForgetDeck(int deck, string? exceptBag)
    {
        foreach (var flight in byFlight.Keys)
        {
            Forget(flight, deadEnd => layout.DeckOf(layout.AreaAt(deadEnd.X)) == deck && deadEnd.Bag != exceptBag);
        }
    }

    private static string Sentence(LedgerRequest request, DeadEnd deadEnd)
    {
        var why = deadEnd.Cause switch
        {
            Cause.Blocked => "its cell is blocked",
            Cause.Relocating => "it is being relocated",
            Cause.Overdue => "its cell is on the way of an order that the floor has not reported over",
            Cause.PlannerFailed => "the planner of its area has failed",
            Cause.ShutIn => "there are too few free cells to get it past the others",
            Cause.TooEarly => "there is no space to bring it nearer before its turn",
            _ => $"it is cut off from {(request.Output.Length > 0 ? $"output {request.Output}" : "every output")}",
        };
        return $"Bag {deadEnd.Bag} on {deadEnd.Cell} is owed to R{request.Id}, but {why}.";
    }

    private void Forget(string flight, Predicate<DeadEnd> isChosen)
    {
        var known = byFlight[flight];
        foreach (var (key, _) in known.Where(entry => isChosen(entry.Value)))
        {
            known.Remove(key);
        }

        _ = known.Count == 0 && byFlight.Remove(flight);
    }
}
