using AreaActors.Domain.Coordination.Books;
using AreaActors.Domain.Protocol;
using AreaActors.Planning;
using AreaActors.Planning.Layouts;

namespace AreaActors.Domain.Coordination.Bags;

/// <summary>
/// Chooses the input for a bag that may come to any: first a deck, to keep them evenly filled, and then one of its inputs. Only
/// the next few inputs are compared for each bag, so the work does not grow with the deck. That is enough to keep queues and
/// areas even.
/// </summary>
internal sealed class InputChoice(Layout layout, Ledger ledger, Presence presence, IReadOnlyList<Quote?> quotes, int longestQueue)
{
    private const int InputsCompared = 8;

    /// <summary>An input this near a border stores on both sides.</summary>
    private const int NearBorder = 2;

    // Prices are in steps.
    private const double PerQueuedBag = 3;
    private const double PerFullArea = 40;
    private const double PerFullDeck = 20;
    private const double PerBagOfTheFlight = 0.1;
    private const double ForNoSpace = 1_000;
    private const double ForNotWorking = 1_000_000;

    private readonly PriorityQueue<int, (double Price, int Deck)> decksByPrice = new();

    /// <summary>Whether any caller has left the choice of input to the store. Only then do areas quote their inputs.</summary>
    public bool IsUsed { get; private set; }

    private (Entrance[] Inputs, int Areas, int Capacity)[] Decks =>
        field ??= [.. Enumerable.Range(0, layout.DeckCount).Select(Survey)];

    /// <summary>
    /// Chooses an input for a bag of the named flight, never on a draining deck. An input that is blocked, paused, away or full
    /// is chosen only if there is no other.
    /// </summary>
    public string Choose(string name)
    {
        IsUsed = true;
        var flight = ledger.Flights.GetValueOrDefault(name);
        decksByPrice.Clear();
        var open = Enumerable.Range(0, Decks.Length).Where(deck => !ledger.Decks.Draining.Contains(deck));
        var meanFill = open.Where(deck => !presence.IsOutOfService(Decks[deck].Inputs[0].Areas[0]))
            .Select(FillOf)
            .DefaultIfEmpty()
            .Average();
        decksByPrice.EnqueueRange(open.Select(deck => (deck, (PriceOf(deck, flight, meanFill), deck))));
        var best = (Price: double.MaxValue, Id: "");
        while (best.Price >= ForNoSpace && decksByPrice.TryDequeue(out var deck, out _))
        {
            var offer = ChooseAmong(Decks[deck].Inputs, flight?.StoredByArea);
            best = offer.Price < best.Price ? offer : best;
        }

        return best.Id;
    }

    private double FillOf(int deck) => (double)(ledger.Decks.Stored[deck] + ledger.Decks.Queued[deck]) / Decks[deck].Capacity;

    /// <summary>
    /// The price grows with the square root of the gap between the deck's fill and the mean. So a small gap already counts, and
    /// an empty deck draws only a few more bags to each queue.
    /// </summary>
    private double PriceOf(int deck, Flight? flight, double meanFill)
    {
        var ((inputs, areas, _), queued) = (Decks[deck], ledger.Decks.Queued[deck]);
        var surplus = FillOf(deck) - meanFill;
        return (PerFullDeck * Math.CopySign(Math.Sqrt(Math.Abs(surplus)), surplus))
            + (PerQueuedBag * queued / inputs.Length)
            + (PerBagOfTheFlight * (flight?.WaitingByDeck.GetValueOrDefault(deck) ?? 0) / areas);
    }

    private (double Price, string Id) ChooseAmong(Entrance[] inputs, SortedList<int, int>? stored)
    {
        var round = (ledger.Delivered + ledger.Stored + ledger.Queued) / Decks.Length;
        var first = (int)(round * InputsCompared % inputs.Length);
        var best = (Price: double.MaxValue, Id: "");
        for (var i = 0; i < inputs.Length && (i < InputsCompared || best.Price >= ForNotWorking); i++)
        {
            var (input, place, areas, steps, capacity) = inputs[(first + i) % inputs.Length];
            var (queue, space) = (ledger.QueueLengths[input.Id], areas.Sum(ledger.SpaceIn));
            var works = !presence.IsOutOfService(areas[0]) && !ledger.Notices.IsBlocked(input.Cell);

            // With no quote, a bag is taken to go the farther the fuller its areas are.
            var way =
                quotes[areas[0]]?.FromInputs is { } prices && place < prices.Count && prices[place] >= 0
                    ? prices[place] / 100.0
                    : steps + (PerFullArea * (1 - ((double)space / capacity)));
            var price =
                way
                + (PerQueuedBag * queue)
                + (PerBagOfTheFlight * areas.Average(area => stored?.GetValueOrDefault(area) ?? 0))
                + (space > queue ? 0 : ForNoSpace)
                + (works ? 0 : ForNotWorking)
                + (queue < longestQueue ? 0 : 2 * ForNotWorking);
            best = price < best.Price ? (price, input.Id) : best;
        }

        return best;
    }

    private (Entrance[], int, int) Survey(int deck)
    {
        var (first, last) = layout.AreasOfDeck(deck);
        var capacities = Enumerable
            .Range(first, last - first + 1)
            .ToDictionary(area => area, area => new AreaShape(layout, area).Capacity);
        var span = layout.DecksOrWhole[deck];

        Entrance At(Port input)
        {
            int[] columns =
            [
                input.Cell.X,
                Math.Max(span.FromX, input.Cell.X - NearBorder),
                Math.Min(span.ToX, input.Cell.X + NearBorder),
            ];
            int[] areas = [.. columns.Select(layout.AreaAt).Distinct()];
            return new(
                input,
                layout.InputsByArea[areas[0]].TakeWhile(other => other != input).Count(),
                areas,
                areas.SelectMany(area => layout.OutputsByArea[area]).Min(output => output.Cell.StepsTo(input.Cell)),
                Math.Max(1, areas.Sum(area => capacities[area]))
            );
        }

        return ([.. layout.InputsByDeck[deck].Select(At)], capacities.Count, Math.Max(1, capacities.Values.Sum()));
    }

    /// <summary>
    /// An input, its index among its area's inputs, the areas that it stores in, its steps to an output, and the capacity of
    /// those areas.
    /// </summary>
    private sealed record Entrance(Port Input, int Place, int[] Areas, int Steps, int Capacity);
}
